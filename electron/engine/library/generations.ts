// A file in Cradle's home that must never be lost. Each change writes a new, numbered file, so an
// interrupted write harms nothing, and the earlier files are the backups.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as v from 'valibot';
import { CradleError, toFault } from '../../../shared/errors.ts';
import { groupBy } from '../../../shared/lists.ts';
import { cradleHome } from '../home.ts';
import { readAt, withSource } from '../storage/byte-source.ts';
import { openVolume } from '../storage/disk.ts';
import { removeFiles, replaceFile, setAside, temporaryFiles } from '../storage/durable.ts';
import { ensureFolder } from '../storage/folder.ts';
import { withLock } from '../storage/lock.ts';
import { decodeVersioned } from '../storage/versioned.ts';
import type { Volume } from '../storage/volume.ts';

export interface StoredFile<Value> {
  /** The files are called `name-NUMBER-DAY.json`. */
  name: string;
  version: number;
  schema: v.GenericSchema<unknown, Value>;
  empty: Value;
}

interface Loaded<Value> {
  value: Value;
  /** The names of newer files that could not be read, so that `value` is a backup or empty. */
  damaged: string[];
}

const fileName = /^([a-z]+)-(\d{8})-(\d{4}-\d\d-\d\d)\.json$/;
const keptChanges = 5;
const keptDays = 14;
const maxWaitMs = 30_000;

export function storeFolder(): string {
  return join(cradleHome(), 'library');
}

/** Throws if a newer Cradle wrote it, or the disk fails. */
export async function load<Value>(file: StoredFile<Value>): Promise<Loaded<Value>> {
  const volume = await openIfThere();
  return volume ? loadFrom(volume, file) : { value: file.empty, damaged: [] };
}

/** Differs after every change. */
export async function latestName(file: StoredFile<unknown>): Promise<string | undefined> {
  const volume = await openIfThere();
  return volume && (await namesOf(volume, file))[0];
}

let lastChange: Promise<unknown> = Promise.resolve();

/** Stores what `change` makes of the present value, which no other Cradle changes meanwhile. */
export function update<Value>(
  file: StoredFile<Value>,
  change: (value: Value) => Value,
): Promise<Value> {
  const done = lastChange.then(() => whenFree((volume) => write(volume, file, change)));
  lastChange = done.catch(() => undefined);
  return done;
}

async function whenFree<Result>(work: (volume: Volume) => Promise<Result>): Promise<Result> {
  const path = storeFolder();
  await ensureFolder(path);
  const volume = await openVolume(path);
  for (const start = Date.now(); ; await sleep(50)) {
    try {
      return await withLock(volume, () => work(volume));
    } catch (error) {
      // The lock's own messages speak of a player.
      const fault = toFault(error);
      if (fault.path !== volume.root) throw error;
      if (fault.code === 'busy' && Date.now() - start < maxWaitMs) continue;
      throw new CradleError(fault.code, 'Cradle cannot write to its own folder.', { path });
    }
  }
}

async function write<Value>(
  volume: Volume,
  file: StoredFile<Value>,
  change: (value: Value) => Value,
): Promise<Value> {
  const { value, damaged } = await loadFrom(volume, file);
  const before = JSON.stringify({ version: file.version, ...value });
  const changed = change(structuredClone(value));
  const text = JSON.stringify({ version: file.version, ...changed });
  if (text === before) return changed;
  const names = await namesOf(volume, file);
  const number = String(Number(fileName.exec(names[0] ?? '')?.[2] ?? 0) + 1).padStart(8, '0');
  const name = `${file.name}-${number}-${new Date().toISOString().slice(0, 10)}.json`;
  for (const path of damaged) await setAside(volume, path, await bytesOf(volume, path));
  await replaceFile(volume, name, Buffer.from(text));
  const spare = [...outdated([name, ...names]), ...(await temporaryFiles(volume))];
  // The change is stored, and the next one tries this again.
  await removeFiles(volume, spare).catch(() => undefined);
  return changed;
}

/** All but the last few changes and the last of each recent day. `names` begin with the newest. */
function outdated(names: string[]): string[] {
  const days = [...groupBy(names, (name) => fileName.exec(name)?.[3]).values()];
  const lastOfDays = days.slice(0, keptDays).map(([last]) => last);
  return names.slice(keptChanges).filter((name) => !lastOfDays.includes(name));
}

async function loadFrom<Value>(volume: Volume, file: StoredFile<Value>): Promise<Loaded<Value>> {
  const damaged: string[] = [];
  for (const name of await namesOf(volume, file)) {
    const bytes = await bytesOf(volume, name);
    try {
      // An empty file is a write that was cut before it counted.
      if (bytes.length > 0)
        return { value: decodeVersioned(bytes, file.schema, file.version), damaged };
    } catch (error) {
      const { code, message } = toFault(error);
      const about = { path: join(volume.root, name), remedy: 'Update Cradle.' };
      if (code !== 'damaged') throw new CradleError(code, message, about);
      damaged.push(name);
    }
  }
  return { value: file.empty, damaged };
}

/** The newest first. */
async function namesOf(volume: Volume, file: StoredFile<unknown>): Promise<string[]> {
  const names = (await volume.list('')).map(({ name }) => name);
  return names
    .filter((name) => fileName.exec(name)?.[1] === file.name)
    .sort()
    .reverse();
}

function bytesOf(volume: Volume, name: string): Promise<Uint8Array> {
  return withSource(volume.open(name), (source) => readAt(source, 0, source.size));
}

async function openIfThere(): Promise<Volume | undefined> {
  return openVolume(storeFolder()).catch((error: unknown) => {
    if (toFault(error).code !== 'not-found') throw error;
    return undefined;
  });
}
