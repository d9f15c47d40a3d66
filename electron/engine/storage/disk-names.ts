// On Linux a name is bytes, which need not be UTF-8: old disks and zips leave names in a code page.
// Cradle knows such a name by its reading in that code page, in ids, titles and messages alike.
// Only a call to the system that finds no such name looks for the bytes again.
import { existsSync, readdirSync, realpathSync, statSync, type Dirent, type Stats } from 'node:fs';
import { resolve } from 'node:path';
import { codePageOf, decodeAmong } from '../../../shared/formats/binary/code-pages.ts';
import { isUtf8 } from '../../../shared/formats/text/lines.ts';
import { freeName, isAscii } from '../../../shared/names.ts';
import { hasCode } from './system-error.ts';

export type DiskEntry = Pick<Dirent, 'name' | 'isFile' | 'isDirectory' | 'isSymbolicLink'>;

/** What Node puts in place of bytes that are not UTF-8. */
const replacement = '\ufffd';
const slash = Buffer.from('/');
const maxRemembered = 64;
/** By a folder's bytes, so that opening each of its files does not list it again. */
const remembered = new Map<string, { changed: string; names: Map<string, Buffer> }>();

/** Lists a folder. `listed` is what `readdir` gave for it, if the caller has asked already. */
export function listOnDisk(folder: string, listed?: DiskEntry[]): DiskEntry[] {
  const entries = listed ?? onDisk(folder, (path) => readdirSync(path, { withFileTypes: true }));
  if (process.platform !== 'linux' || !entries.some(({ name }) => name.includes(replacement))) {
    return entries;
  }
  const raw = onDisk(folder, (path) =>
    readdirSync(path, { withFileTypes: true, encoding: 'buffer' }),
  );
  const readings = readingsOf(raw.map(({ name }) => name));
  return raw.map((entry) => ({
    name: readings.get(entry.name) ?? entry.name.toString(),
    isFile: () => entry.isFile(),
    isDirectory: () => entry.isDirectory(),
    isSymbolicLink: () => entry.isSymbolicLink(),
  }));
}

/** Calls `use` with `path`, and if there is no such path, with the bytes that it stands for. */
export function onDisk<Result>(path: string, use: (path: string | Buffer) => Result): Result {
  try {
    return use(path);
  } catch (error) {
    return use(bytesAfter(error, path));
  }
}

export async function onDiskAsync<Result>(
  path: string,
  use: (path: string | Buffer) => Promise<Result>,
): Promise<Result> {
  try {
    return await use(path);
  } catch (error) {
    return use(bytesAfter(error, path));
  }
}

export function statOnDisk(path: string): Stats {
  return onDisk(path, (raw) => statSync(raw));
}

/** Undefined for whatever reason it cannot be reached, as on a share that has died. */
export function statsOf(path: string): Stats | undefined {
  try {
    return statOnDisk(path);
  } catch {
    return undefined;
  }
}

export function existsOnDisk(path: string): boolean {
  return existsSync(path) || (!isAscii(path) && statsOf(path) !== undefined);
}

/** A path from the command line has lost its odd bytes. This gives the reading that stands for them. */
export function withOddNamesRead(path: string): string {
  return path.includes(replacement) && existsOnDisk(path) ? realPathOnDisk(path) : path;
}

/** Like `realpathSync.native`. */
export function realPathOnDisk(path: string): string {
  const real = onDisk(path, (raw) => realpathSync.native(raw));
  if (process.platform !== 'linux' || !real.includes(replacement)) return real;
  const bytes = onDisk(path, (raw) => realpathSync.native(raw, 'buffer'));
  let [folder, readable] = [slash, ''];
  for (const part of bytes.toString('latin1').split('/').slice(1)) {
    const name = Buffer.from(part, 'latin1');
    const odd = isUtf8(name) ? [] : [...oddNamesIn(folder)];
    readable += `/${odd.find(([, raw]) => raw.equals(name))?.[0] ?? name.toString()}`;
    folder = Buffer.concat([folder, name, slash]);
  }
  return readable;
}

/** Throws `error` again unless `path` is the reading of other bytes. */
function bytesAfter(error: unknown, path: string): Buffer {
  if (
    process.platform !== 'linux' ||
    isAscii(path) ||
    !hasCode(error, ['ENOENT', 'ENAMETOOLONG'])
  ) {
    throw error;
  }
  const whole = resolve(path);
  let bytes = Buffer.alloc(0);
  for (const name of whole.split('/').slice(1)) {
    const folder = Buffer.concat([bytes, slash]);
    const raw = isAscii(name) ? undefined : rawName(name, oddNamesIn(folder));
    bytes = Buffer.concat([folder, raw ?? Buffer.from(name)]);
  }
  if (bytes.equals(Buffer.from(whole))) throw error;
  return bytes;
}

/** A name from the command line has lost its odd bytes, but may fit only one name on the disk. */
function rawName(name: string, odd: Map<string, Buffer>): Buffer | undefined {
  if (odd.has(name) || !name.includes(replacement)) return odd.get(name);
  const [only, other] = [...odd.values()].filter((raw) => raw.toString() === name);
  return other ? undefined : only;
}

/** The names in a folder that are not UTF-8, by their readings. None if it cannot be listed. */
function oddNamesIn(folder: Buffer): Map<string, Buffer> {
  try {
    const { ino, ctimeNs } = statSync(folder, { bigint: true });
    const [key, changed] = [folder.toString('latin1'), `${ino}:${ctimeNs}`];
    const known = remembered.get(key);
    if (known?.changed === changed) return known.names;
    const readings = readingsOf(readdirSync(folder, 'buffer'));
    const names = new Map([...readings].map(([raw, reading]) => [reading, raw]));
    if (remembered.size >= maxRemembered) remembered.clear();
    remembered.set(key, { changed, names });
    return names;
  } catch {
    return new Map();
  }
}

/** A reading for each of `names` that is not UTF-8. It differs from every other name in the folder. */
function readingsOf(names: Buffer[]): Map<Buffer, string> {
  const taken = new Set(names.filter(isUtf8).map(String));
  const odd = names
    .filter((name) => !isUtf8(name))
    .sort((a, b) => a.compare(b))
    .map((name) => {
      const extension = /\.\w{1,5}$/.exec(name.toString('latin1'))?.[0] ?? '';
      return { name, extension, stem: name.subarray(0, name.length - extension.length) };
    });
  const codePage = codePageOf(odd.map(({ stem }) => stem));
  return new Map(
    odd.map(({ name, stem, extension }) => {
      const free = freeName(decodeAmong(stem, codePage), (text) => taken.has(text + extension));
      taken.add(free + extension);
      return [name, free + extension];
    }),
  );
}
