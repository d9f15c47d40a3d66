// The last copies that jobs took off players. Each has a folder of its own in Cradle's home, named
// for its day and its id, with the track as an ordinary file and a record of where it stood.

import { createHash } from 'node:crypto';
import { existsSync, statfsSync } from 'node:fs';
import { readdir, readFile, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import pMap from 'p-map';
import * as v from 'valibot';
import { binDays, type BinContents, type BinTrack } from '../../../shared/bin.ts';
import { describeFault, toError, toFault, type Fault } from '../../../shared/errors.ts';
import { stemOf } from '../../../shared/names.ts';
import { cradleHome } from '../home.ts';
import { openFile, streamOf } from '../storage/byte-source.ts';
import { checksumOf } from '../storage/checksum.ts';
import { flushNames, removeAbandoned, writeNewFile } from '../storage/new-file.ts';
import { trackSchema } from '../storage/state-schema.ts';
import { tolerate } from '../storage/system-error.ts';
import { decodeVersioned } from '../storage/versioned.ts';
import type { Chunks } from '../storage/volume.ts';

const version = 1;
const recordName = 'track.json';
const folderName = /^(\d{4}-\d\d-\d\d) ([0-9a-f]{10})$/;
const systemFile = /^(\.|desktop\.ini$|thumbs\.db$)/i;
const dayMs = 86_400_000;

const recordSchema = v.object({
  removedAt: v.string(),
  reason: v.string(),
  player: v.object({ identity: v.string(), name: v.string() }),
  track: trackSchema,
  /** Its places in the player's lists, from 0. */
  lists: v.array(v.object({ name: v.string(), at: v.number() })),
  /** Set in place of a file, for a deletion that can be undone from the track's source. */
  source: v.optional(v.string()),
});
export type BinRecord = v.InferOutput<typeof recordSchema>;

export interface BinEntry {
  id: string;
  folder: string;
  /** The track's own file. Absent where `record.source` stands in for it. */
  file?: string;
  record?: BinRecord;
  /** Why there is no record. */
  fault?: Fault;
}

export function binFolder(): string {
  return join(cradleHome(), 'bin');
}

export function binFreeBytes(): number {
  let folder = binFolder();
  while (!existsSync(folder) && dirname(folder) !== folder) folder = dirname(folder);
  try {
    const { bavail, bsize } = statfsSync(folder);
    return bavail * bsize;
  } catch {
    // The run finds out.
    return Infinity;
  }
}

/** Takes tracks in for one job. */
export class BinWriter {
  private earlier?: Promise<string[]>;

  /** Returns the entry's id, once its file would outlast a power cut. */
  async add(record: BinRecord, file?: { name: string; chunks: Chunks }): Promise<string> {
    const earlier = await (this.earlier ??= sweep());
    const { player, track, removedAt } = record;
    // The id begins alike for the same track of the same player, so that a rerun finds its entry.
    const start = hashOf([player.identity, track.path, track.bytes]);
    const id = start + hashOf([removedAt, Math.random()]);
    const name = `${removedAt.slice(0, 10)} ${id}`;
    try {
      const text = JSON.stringify({ version, ...record });
      // A record without a file only serves Undo, so it need not outlast a power cut.
      await writeNewFile(binFolder(), `${name}/${recordName}`, text, { flush: Boolean(file) });
      if (!file) return id;
      await writeNewFile(binFolder(), `${name}/${file.name}`, file.chunks);
      await flushNames(binFolder(), [`${name}/${recordName}`, `${name}/${file.name}`]);
    } catch (error) {
      await removeFolder(name).catch(() => undefined);
      throw error;
    }
    const entry = await entryIn(name);
    for (const other of earlier.filter((one) => one.includes(` ${start}`))) {
      // If this fails, the bin only holds the track twice.
      if (await holdsSame(await entryIn(other), entry).catch(() => false))
        await removeFolder(other).catch(() => undefined);
    }
    return id;
  }
}

export async function listBin(): Promise<BinContents> {
  const entries = await pMap(await sweep(), entryIn, { concurrency: 16 });
  const tracks = await pMap(entries, binTrackOf, { concurrency: 16 });
  const remedy = 'The track itself is whole, but its stars and places in lists are not known.';
  return {
    tracks: tracks.flat().sort((a, b) => b.removedAt.localeCompare(a.removedAt)),
    notices: entries.flatMap(({ file, fault }) =>
      file && fault ? describeFault({ ...fault, remedy }) : [],
    ),
  };
}

/** The entries that `ids` name, and a fault for each id that names none. */
export async function findInBin(ids: string[]): Promise<{ entries: BinEntry[]; skipped: Fault[] }> {
  const folders = new Map((await folderNames()).map((name) => [idOf(name), name]));
  const unique = [...new Set(ids)];
  const names = unique.flatMap((id) => folders.get(id) ?? []);
  return {
    entries: await pMap(names, entryIn, { concurrency: 16 }),
    skipped: unique
      .filter((id) => !folders.has(id))
      .map((path) => ({ code: 'not-found', message: 'The bin has no track with this id.', path })),
  };
}

/** Deletes these tracks for good, or without `ids` all. Deletes nothing if one id names no track. */
export async function emptyBin(ids?: string[]): Promise<void> {
  const { entries, skipped } = await findInBin(ids ?? (await folderNames()).map(idOf));
  if (skipped[0]) throw toError(skipped[0]);
  for (const { folder } of entries) await removeFolder(basename(folder));
}

async function binTrackOf({ id, folder, file, record }: BinEntry): Promise<BinTrack[]> {
  const stats = file && (await stat(file).catch(() => undefined));
  if (!file || !stats) return [];
  const { title = stemOf(basename(file)), artist = '', album = '' } = record?.track ?? {};
  const {
    reason = 'It is not known why it was removed.',
    removedAt = new Date(basename(folder).slice(0, 10)).toISOString(),
    player = { identity: '', name: '' },
  } = record ?? {};
  return [{ id, title, artist, album, file, bytes: stats.size, reason, removedAt, player }];
}

async function entryIn(name: string): Promise<BinEntry> {
  const folder = join(binFolder(), name);
  const names = await readdir(folder).catch(tolerate(['ENOENT'], []));
  const own = names.find((one) => one !== recordName && !systemFile.test(one));
  const entry = { id: idOf(name), folder, file: own && join(folder, own) };
  const path = join(folder, recordName);
  try {
    return { ...entry, record: decodeVersioned(await readFile(path), recordSchema, version) };
  } catch (error) {
    return { ...entry, fault: toFault(error, path) };
  }
}

/** Deletes what has had its time and what a killed job left, and returns the other folders' names. */
async function sweep(now = Date.now()): Promise<string[]> {
  const kept: string[] = [];
  for (const name of await folderNames()) {
    const ageMs = now - Date.parse(name.slice(0, 10));
    // Its day may have begun up to a day before the track came.
    const isOver =
      ageMs > (binDays + 1) * dayMs || (ageMs < 2 * dayMs && (await isAbandoned(name)));
    if (isOver && (await entryIn(name)).fault?.code !== 'newer-version')
      await removeFolder(name).catch(() => undefined);
    else kept.push(name);
  }
  return kept;
}

async function isAbandoned(name: string): Promise<boolean> {
  const folder = join(binFolder(), name);
  const names = await readdir(folder).catch(() => []);
  if (!names.some((one) => one.endsWith('.tmp'))) return false;
  await removeAbandoned(folder);
  return (await readdir(folder).catch(() => [])).every((one) => one === recordName);
}

/** The same bytes, with the same stars, plays and places in lists. */
async function holdsSame(a: BinEntry, b: BinEntry): Promise<boolean> {
  const checksum = (path: string): Promise<number> => checksumOf(streamOf(() => openFile(path)));
  const factsOf = ({ record }: BinEntry): string =>
    JSON.stringify([record?.track.rating, record?.track.playCount, record?.lists]);
  if (!a.file || !b.file || factsOf(a) !== factsOf(b)) return false;
  return (await checksum(a.file)) === (await checksum(b.file));
}

async function folderNames(): Promise<string[]> {
  const names = await readdir(binFolder()).catch(tolerate(['ENOENT', 'ENOTDIR'], []));
  return names.filter((name) => folderName.test(name));
}

function removeFolder(name: string): Promise<void> {
  return rm(join(binFolder(), name), { recursive: true, force: true, maxRetries: 5 });
}

function idOf(name: string): string {
  return folderName.exec(name)?.[2] ?? '';
}

function hashOf(values: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(values)).digest('hex').slice(0, 5);
}
