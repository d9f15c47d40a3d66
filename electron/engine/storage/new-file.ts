// The one way to write a file on the computer. It is written under a temporary name beside its
// place, and gets its real name only when it is whole.
import * as fs from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { CradleError } from '../../../shared/errors.ts';
import { folderOf, within } from '../../../shared/names.ts';
import { openVolume } from './disk.ts';
import { flushFiles } from './durable.ts';
import { ensureFolder } from './folder.ts';
import { whenReleased } from './held.ts';
import { hasCode, tolerate } from './system-error.ts';
import type { Chunks } from './volume.ts';

/** A function is given the open file, and may write anywhere in it. */
export type Content = string | Uint8Array | Chunks | ((file: fs.FileHandle) => Promise<void>);

export interface WriteOptions {
  /** False only for a file that can be made again, such as a cache. */
  flush?: boolean;
  mode?: number;
  /** Called just before the file gets its name. If it throws, nothing is changed. */
  confirm?(): Promise<void>;
}

/** The name tells which computer and process writes the file. Earlier releases left that out. */
const temporaryName = /^\.cradle-(?:([0-9a-f]{1,4})-(\d+)-[0-9a-z]+|[0-9a-z]{8})\.tmp$/;
const thisComputer = (crc32(hostname()) & 0xffff).toString(16);
/** No running job leaves its temporary file untouched for so long. */
const abandonedAfterMs = 3_600_000;
const sweepEveryMs = 10_000;
const sweptAt = new Map<string, number>();

/** Writes or replaces `path`, whole or not at all. Its folder must exist. */
export async function writeWhole(
  path: string,
  content: Content,
  options: WriteOptions = {},
): Promise<void> {
  await putInPlace(path, content, options);
  if (options.flush === false) return;
  // A folder that may be written to but not listed cannot be flushed.
  await flushNames(dirname(path), [basename(path)]).catch(
    tolerate(['EACCES', 'EPERM', 'unsafe-path'], undefined),
  );
}

/** Like `writeWhole`, and makes the folder. For JSON with a version, use home-file.ts. */
export async function replaceHomeFile(
  path: string,
  content: Content,
  options?: WriteOptions,
): Promise<void> {
  await ensureFolder(dirname(path));
  await writeWhole(path, content, options);
}

/**
 * Writes a file at `path` (with `/`) below `folder`, and returns where. It never overwrites and
 * never leaves the folder. Call `flushNames` after the last of a job's files.
 */
export async function writeNewFile(
  folder: string,
  path: string,
  content: Content,
  { flush = true } = {},
): Promise<string> {
  await ensureFolder(folder);
  const volume = await openVolume(folder);
  let parent = '';
  for (const name of path.split('/').slice(0, -1)) {
    parent = within(parent, name);
    await volume.makeFolder(parent);
  }
  const target = join(folder, path);
  const confirm = async (): Promise<void> => {
    // The volume refuses a path that leads outside it or through a link.
    await volume.sizeOf(path);
    await refuseToOverwrite(target);
  };
  await confirm();
  await putInPlace(target, content, { flush, confirm });
  return target;
}

export async function refuseToOverwrite(path: string, remedy?: string): Promise<void> {
  if (await fs.lstat(path).catch(tolerate(['ENOENT'], undefined))) {
    throw new CradleError('exists', 'A file of that name is already there.', { path, remedy });
  }
}

/** Makes the names of new files outlast a power cut. Once for all is far quicker than for each. */
export async function flushNames(folder: string, paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  const volume = await openVolume(folder);
  const parents = new Set(paths.map(folderOf));
  for (const parent of parents) {
    await volume.flushFolder(parent);
    parents.add(folderOf(parent));
  }
  // On Linux a renamed FAT entry is empty until the file itself is flushed.
  await flushFiles(volume, paths);
}

async function putInPlace(path: string, content: Content, options: WriteOptions): Promise<void> {
  const folder = dirname(path);
  await removeAbandoned(folder);
  const random = Math.random().toString(36).slice(2, 8);
  const temporary = join(folder, `.cradle-${thisComputer}-${process.pid}-${random}.tmp`);
  try {
    const file = await fs.open(temporary, 'wx', options.mode);
    try {
      await (typeof content === 'function' ? content(file) : fs.writeFile(file, content));
      if (options.flush !== false) await file.sync();
    } finally {
      await file.close();
    }
    await options.confirm?.();
    await whenReleased(path, () => fs.rename(temporary, path));
  } catch (error) {
    await fs.rm(temporary, { force: true }).catch(() => undefined);
    throw error;
  }
}

/** Removes the temporary files that a killed job left in `folder`. It never fails. */
export async function removeAbandoned(folder: string): Promise<void> {
  const now = Date.now();
  // A folder that gets thousands of files is not listed again for each.
  if (now - (sweptAt.get(folder) ?? 0) < sweepEveryMs) return;
  if (sweptAt.size > 1000) sweptAt.clear();
  sweptAt.set(folder, now);
  for (const name of await fs.readdir(folder).catch(() => [])) {
    const [match, computer, pid] = temporaryName.exec(name) ?? [];
    if (!match) continue;
    const path = join(folder, name);
    try {
      const isWriterGone = computer === thisComputer && !isRunning(Number(pid));
      if (isWriterGone || now - (await fs.lstat(path)).mtimeMs > abandonedAfterMs) {
        await fs.unlink(path);
      }
    } catch {
      // The next job tries again.
    }
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return hasCode(error, ['EPERM']);
  }
}
