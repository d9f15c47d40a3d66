import { CradleError, toFault, type Fault } from '../../../../shared/errors.ts';
import {
  decodeEntries,
  decodeIndex,
  indexName,
  maxDatabaseBytes,
  pathsName,
  type DatabaseEntry,
  type Dialect,
} from '../../../../shared/formats/rockbox/database.ts';
import { splitVolume } from '../../../../shared/formats/rockbox/text.ts';
import { groupBy } from '../../../../shared/lists.ts';
import { fold, within } from '../../../../shared/names.ts';
import { findEntry, locate, readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';
import type { Installation } from './installation.ts';

/** With neither `index` nor `fault`, Rockbox has not built a database yet. */
export interface DatabaseFiles {
  /** All files of the database. */
  paths: string[];
  index?: Dialect & { path: string; bytes: Uint8Array };
  fault?: Fault;
  /** The entries for this volume, by folded path from its root. */
  entries: Map<string, DatabaseEntry>;
  /** This volume's number, unless Rockbox starts from another one. */
  volumeNumber?: number;
  /** What the database writes in front of this volume's paths, if anything. */
  prefix?: string;
  /** A copy of the database as it was in memory, which Rockbox would load in place of the files. */
  snapshotPath?: string;
}

export async function readDatabase(
  volume: Volume,
  { databaseFolder, boots, root }: Installation,
): Promise<DatabaseFiles> {
  const folder = databaseFolder && (await locate(volume, databaseFolder));
  const listed = folder === undefined ? [] : await volume.list(folder);
  const files = listed.filter(({ name, kind }) => kind === 'file' && /\.tcd$/i.test(name));
  const pathOf = (name: string): string | undefined => {
    const entry = findEntry(files, name);
    return entry && within(folder ?? '', entry.name);
  };
  const database: DatabaseFiles = {
    paths: files.flatMap(({ name }) => pathOf(name) ?? []),
    entries: new Map(),
    volumeNumber: { memory: 0, card: 1, none: undefined }[boots],
    snapshotPath: pathOf('database_state.tcd'),
  };
  const [indexPath, pathsPath] = [pathOf(indexName), pathOf(pathsName)];
  if (!indexPath) return database;

  let all: DatabaseEntry[];
  let reading = indexPath;
  try {
    const bytes = await readWhole(volume, indexPath, maxDatabaseBytes);
    const index = decodeIndex(bytes);
    if (!pathsPath) throw new CradleError('damaged', `Its file ${pathsName} is missing.`);
    reading = pathsPath;
    all = decodeEntries(await readWhole(volume, pathsPath, maxDatabaseBytes), index);
    database.index = { version: index.version, order: index.order, path: indexPath, bytes };
  } catch (error) {
    const fault = toFault(error, reading);
    if (!['damaged', 'limit', 'unsupported'].includes(fault.code)) throw error;
    return { ...database, fault };
  }

  if (boots === 'card') database.volumeNumber = await numberOfCard(volume, all);
  // A later record for one path is the newer.
  for (const entry of all.toSorted((a, b) => a.number - b.number)) {
    const { prefix, volume: number, path } = splitVolume(entry.path);
    if (number === undefined) database.entries.set(fold(within(root, path)), entry);
    else if (number === database.volumeNumber) {
      database.entries.set(fold(path), entry);
      database.prefix = prefix;
    }
  }
  return database;
}

const sampledPaths = 16;

/** A card that Rockbox starts from is usually volume 1. It is the one whose files are here. */
async function numberOfCard(volume: Volume, entries: DatabaseEntry[]): Promise<number> {
  const places = entries.map(({ path }) => splitVolume(path));
  let best = { number: 1, share: 0.5 };
  for (const [number, group] of groupBy(places, (place) => place.volume)) {
    if (number === undefined) continue;
    const sample = group.slice(-sampledPaths);
    let found = 0;
    for (const { path } of sample) if (await locate(volume, path)) found++;
    const share = found / sample.length;
    if (share > best.share || (share === best.share && number === 1)) best = { number, share };
  }
  return best.number;
}
