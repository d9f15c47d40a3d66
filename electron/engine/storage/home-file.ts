// The one way to load, save and version a file in Cradle's home.
import { readdirSync, readFileSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as v from 'valibot';
import { CradleError, toError, toFault, type Fault } from '../../../shared/errors.ts';
import { groupBy } from '../../../shared/lists.ts';
import { cradleHome } from '../home.ts';
import { openVolume } from './disk.ts';
import { ensureFolder } from './folder.ts';
import { whenReleased } from './held.ts';
import { withLock } from './lock.ts';
import { replaceHomeFile } from './new-file.ts';
import { hasCode, tolerate } from './system-error.ts';
import { decodeVersioned, type Migrations } from './versioned.ts';

export interface HomeFile<Value> {
  /** Its path from the home folder. It ends in `.json`. */
  name: string;
  /**
   * A cache only saves time, so no failure to read or write it is reported. An irreplaceable file
   * is flushed and changed under a lock; once damaged, it is kept and mentioned until deleted.
   */
  kind: 'cache' | 'irreplaceable';
  /** What it holds, for messages: "stars, plays and playlists". */
  holds?: string;
  /** Each change goes to a new `name-NUMBER-DAY.json`, and the earlier files are the backups. */
  keepsBackups?: boolean;
  version: number;
  /** Of the present version, without the `version` field. */
  schema: v.GenericSchema<unknown, Value>;
  migrations?: Migrations;
  empty: Value;
}

export interface Loaded<Value> {
  /** After a fault, the newest good backup or `empty`. */
  value: Value;
  /** What the user has to be told. Always empty for a cache. */
  faults: Fault[];
}

interface Found<Value> {
  value: Value;
  /** The files that are newer than `value` and cannot be understood. */
  damaged: string[];
  /** Damaged files that an earlier change moved out of the way. */
  setAside: string[];
}

const numberedName = /^(.+)-(\d{8})-(\d{4}-\d\d-\d\d)\.json$/;
const setAsideName = /^(.+\.json)\.damaged-[0-9a-z]+$/;
const keptChanges = 5;
const keptDays = 14;
const maxWaitMs = 30_000;

/** It never throws. */
export function loadHomeFile<Value>(file: HomeFile<Value>): Promise<Loaded<Value>> {
  return findWhenReleased(file).then(
    (found) => loadedFrom(file, found),
    (error: unknown) => unreadable(file, error),
  );
}

/** For the few small files that the window needs before it opens. */
export function loadHomeFileNow<Value>(file: HomeFile<Value>): Loaded<Value> {
  try {
    return loadedFrom(file, find(file));
  } catch (error) {
    return unreadable(file, error);
  }
}

/** Differs after every change to a file that keeps backups. It never throws. */
export function revisionOf(file: HomeFile<unknown>): string {
  try {
    const { current, setAside } = pathsOf(file);
    return [current[0], ...setAside].join();
  } catch {
    return '';
  }
}

/** Replaces the value. It fails as `updateHomeFile` does. */
export async function saveHomeFile<Value>(file: HomeFile<Value>, value: Value): Promise<void> {
  await updateHomeFile(file, () => value);
}

const lastChanges = new Map<string, Promise<unknown>>();

/**
 * Stores what `change` makes of the present value, which it may alter in place. A file that a newer
 * Cradle wrote, or that cannot be read just now, is never overwritten: unless it is a cache, this
 * throws then, and also when the home is full or read-only.
 */
export function updateHomeFile<Value>(
  file: HomeFile<Value>,
  change: (value: Value) => Value,
): Promise<Loaded<Value>> {
  const folder = dirname(pathOf(file));
  const update = (): Promise<Loaded<Value>> =>
    file.kind === 'cache'
      ? write(file, change).catch(() => ({
          value: change(structuredClone(file.empty)),
          faults: [],
        }))
      : whenFree(folder, () => write(file, change));
  const done = (lastChanges.get(folder) ?? Promise.resolve()).then(update);
  lastChanges.set(
    folder,
    done.catch(() => undefined),
  );
  return done;
}

/** A failure to write anything in the home, in words that do not send the user to the player. */
export function homeFault(error: unknown): Fault {
  const fault = toFault(error, cradleHome());
  const about = { code: fault.code, path: cradleHome() };
  if (fault.code === 'no-space') {
    const message = 'The disk that holds Cradle’s own folder is full.';
    return { ...about, message, remedy: 'Make room on this computer and try again.' };
  }
  if (!['read-only', 'unreadable', 'not-found', 'exists'].includes(fault.code)) return fault;
  const message = 'Cradle cannot write to its own folder.';
  const remedy = 'Make that folder writable and try again.';
  return { ...about, code: 'read-only', message, remedy };
}

function failInHome(error: unknown): never {
  throw toError(homeFault(error));
}

async function whenFree<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const volume = await ensureFolder(folder)
    .then(() => openVolume(folder))
    .catch(failInHome);
  for (const start = Date.now(); ; await sleep(50)) {
    let isLocked = false;
    try {
      return await withLock(volume, () => ((isLocked = true), work()));
    } catch (error) {
      if (isLocked) throw error;
      if (!hasCode(error, ['busy'])) failInHome(error);
      if (Date.now() - start < maxWaitMs) continue;
      const about = { path: folder, remedy: 'Try again when it has finished.' };
      throw new CradleError('busy', 'Another Cradle is writing to this folder.', about);
    }
  }
}

async function write<Value>(
  file: HomeFile<Value>,
  change: (value: Value) => Value,
): Promise<Loaded<Value>> {
  const found = await findWhenReleased(file);
  const encode = (value: Value): string => JSON.stringify({ version: file.version, ...value });
  const before = encode(found.value);
  const value = change(found.value);
  const text = encode(value);
  if (text === before) return loadedFrom(file, { ...found, value });

  const { current } = pathsOf(file);
  const path = file.keepsBackups ? nextPath(file, current[0]) : pathOf(file);
  const isCache = file.kind === 'cache';
  const setAside = [...found.setAside];
  const confirm = async (): Promise<void> => {
    for (const damaged of isCache ? [] : found.damaged) {
      const kept = `${damaged}.damaged-${Date.now().toString(36)}`;
      await whenReleased(damaged, () => rename(damaged, kept));
      setAside.push(kept);
    }
  };
  await replaceHomeFile(path, text, { flush: !isCache, confirm }).catch(failInHome);
  const good = current.filter((earlier) => !found.damaged.includes(earlier));
  // The change is stored, and the next one tries this again.
  for (const spare of outdated([path, ...good])) await rm(spare).catch(() => undefined);
  return loadedFrom(file, { value, damaged: [], setAside });
}

function nextPath(file: HomeFile<unknown>, latest = ''): string {
  const number = String(Number(numberedName.exec(latest)?.[2] ?? 0) + 1).padStart(8, '0');
  const day = new Date().toISOString().slice(0, 10);
  return pathOf(file).replace(/\.json$/, `-${number}-${day}.json`);
}

/** All but the last few changes and the last of each recent day. `paths` begin with the newest. */
function outdated(paths: string[]): string[] {
  const days = [...groupBy(paths, (path) => numberedName.exec(path)?.[3]).values()];
  const lastOfDays = days.slice(0, keptDays).map(([last]) => last);
  return paths.slice(keptChanges).filter((path) => !lastOfDays.includes(path));
}

function findWhenReleased<Value>(file: HomeFile<Value>): Promise<Found<Value>> {
  return whenReleased(pathOf(file), () => find(file), ['EBUSY']);
}

/** Throws if a newer Cradle wrote the file, or the disk fails. */
function find<Value>(file: HomeFile<Value>): Found<Value> {
  const { current, setAside } = pathsOf(file);
  const damaged: string[] = [];
  for (const path of current) {
    try {
      const value = decodeVersioned(readFileSync(path), file.schema, file.version, file.migrations);
      return { value, damaged, setAside };
    } catch (error) {
      if (hasCode(error, ['damaged'])) damaged.push(path);
      else if (hasCode(error, ['newer-version'])) {
        throw toError({ ...toFault(error, path), remedy: 'Update Cradle.' });
      } else if (!hasCode(error, ['ENOENT', 'ENOTDIR'])) throw error;
    }
  }
  return { value: structuredClone(file.empty), damaged, setAside };
}

/** `current` begins with the newest. */
function pathsOf(file: HomeFile<unknown>): { current: string[]; setAside: string[] } {
  const path = pathOf(file);
  if (file.kind === 'cache') return { current: [path], setAside: [] };
  const isOwn = (name = ''): boolean =>
    (file.keepsBackups ? `${numberedName.exec(name)?.[1]}.json` : name) === basename(path);
  const names = namesIn(dirname(path)).sort().reverse();
  const inFolder = (name: string): string => join(dirname(path), name);
  return {
    current: file.keepsBackups ? names.filter(isOwn).map(inFolder) : [path],
    setAside: names.filter((name) => isOwn(setAsideName.exec(name)?.[1])).map(inFolder),
  };
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    return tolerate(['ENOENT', 'ENOTDIR'], [])(error);
  }
}

function pathOf({ name }: HomeFile<unknown>): string {
  return resolve(cradleHome(), name);
}

function loadedFrom<Value>(file: HomeFile<Value>, found: Found<Value>): Loaded<Value> {
  const { value, damaged, setAside } = found;
  if (file.kind === 'cache') return { value, faults: [] };
  const what = file.holds ? `This file of Cradle’s ${file.holds}` : 'This file of Cradle’s';
  const loss = file.keepsBackups ? 'its last changes are' : 'what it held is';
  const message = `${what} is damaged, so ${loss} missing.`;
  const remedy = 'Check what is missing, then delete the file to end this notice.';
  const faults = [...damaged, ...setAside].map((path): Fault => {
    return { code: 'damaged', message, path, remedy };
  });
  return { value, faults };
}

function unreadable<Value>(file: HomeFile<Value>, error: unknown): Loaded<Value> {
  const fault = toFault(error);
  const faults = file.kind === 'cache' ? [] : [{ ...fault, path: fault.path ?? pathOf(file) }];
  return { value: structuredClone(file.empty), faults };
}
