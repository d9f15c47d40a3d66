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
import { pathOn, volumeNames, type VolumeName } from '../../../../shared/pair.ts';
import { findEntry, locate, readWhole } from '../../storage/lookup.ts';
import type { Volume } from '../../storage/volume.ts';
import { readInstallation, type Installation } from './installation.ts';

/** With neither `index` nor `fault`, Rockbox has not built a database yet. */
export interface DatabaseFiles {
  /** All files of the database. */
  paths: string[];
  index?: Dialect & { path: string; bytes: Uint8Array };
  fault?: Fault;
  /** The entries for this player's files, by folded path. None for a card that is out. */
  entries: Map<string, DatabaseEntry>;
  /** This volume's number, unless Rockbox starts from another one. */
  volumeNumber?: number;
  /** What the database writes in front of this volume's paths, if anything. */
  prefix?: string;
  /** The installation that Rockbox starts from, which on a paired player may be the card's. */
  boot: Installation;
  /** What Rockbox writes in front of the paths of each volume of a pair. */
  volumePrefixes: Record<VolumeName, string>;
  /** The player's path for one of Rockbox's. Undefined if it names a volume that is not here. */
  pathOf(rockboxPath: string): string | undefined;
  /** A copy of the database as it was in memory, which Rockbox would load in place of the files. */
  snapshotPath?: string;
}

export async function readDatabase(volume: Volume, own: Installation): Promise<DatabaseFiles> {
  const boot = (await installationOnCard(volume)) ?? own;
  const { databaseFolder, boots, root } = boot;
  const folder = databaseFolder && (await locate(volume, databaseFolder));
  const listed = folder === undefined ? [] : await volume.list(folder);
  const files = listed.filter(({ name, kind }) => kind === 'file' && /\.tcd$/i.test(name));
  const fileNamed = (name: string): string | undefined => {
    const entry = findEntry(files, name);
    return entry && within(folder ?? '', entry.name);
  };
  const database: DatabaseFiles = {
    paths: files.flatMap(({ name }) => fileNamed(name) ?? []),
    entries: new Map(),
    volumeNumber: volume.parts ? 0 : { memory: 0, card: 1, none: undefined }[boots],
    snapshotPath: fileNamed('database_state.tcd'),
    boot,
    // Rockbox reads only the number, but counts a play only for the spelling of its database.
    volumePrefixes: { memory: '/<microSD0>', card: '/<microSD1>' },
    pathOf(rockboxPath) {
      const { volume: number, path } = splitVolume(rockboxPath);
      if (number === undefined) return within(root, path);
      if (number === database.volumeNumber) return path;
      return volume.parts?.card && number === 1 ? pathOn('card', path) : undefined;
    },
  };
  const [indexPath, pathsPath] = [fileNamed(indexName), fileNamed(pathsName)];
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

  if (boots === 'card' && !volume.parts) database.volumeNumber = await numberOfCard(volume, all);
  // A later record for one path is the newer.
  for (const entry of all.toSorted((a, b) => a.number - b.number)) {
    const { prefix, volume: number } = splitVolume(entry.path);
    const path = database.pathOf(entry.path);
    if (path !== undefined) database.entries.set(fold(path), entry);
    if (prefix && number === database.volumeNumber) database.prefix = prefix;
    if (number === 0 || number === 1) database.volumePrefixes[volumeNames[number]] = prefix;
  }
  return database;
}

async function installationOnCard({ parts }: Volume): Promise<Installation | undefined> {
  const found = parts?.card && (await readInstallation(parts.card));
  if (found?.boots !== 'card') return undefined;
  const { root, databaseFolder } = found;
  return { ...found, root: pathOn('card', root), databaseFolder: pathOn('card', databaseFolder) };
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
