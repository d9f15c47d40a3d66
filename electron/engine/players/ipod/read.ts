// Reads all that an iPod holds into one value. It writes nothing.

import * as v from 'valibot';
import { describeFault, type Fault } from '../../../../shared/errors.ts';
import { syncsByItself } from '../../../../shared/formats/ipod/device-info.ts';
import { decodeShuffleList, type ShuffleList } from '../../../../shared/formats/ipod/shuffle.ts';
import { withIds } from '../../../../shared/lists.ts';
import type { PlayerContents, Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import { countOf } from '../../../../shared/units.ts';
import type { OpenContext } from '../player.ts';
import { accessTo, refusalOf, type Access } from './access.ts';
import { listedTracks, placesOf, playlistsOf, withRemembered } from './contents.ts';
import { findDatabase, type DatabaseFile, type FoundDatabase } from './database-file.ts';
import { Files, paths, readDevice, unlessDamaged, type Device } from './device.ts';
import { changesFrom, onTheGoLists, readFeedback } from './feedback.ts';
import { readLooseTracks, unlistedFiles } from './loose-files.ts';
import { differences } from './tracks.ts';
import type { Listing } from './writer.ts';

const stateSchema = v.object({
  ipod: v.object({
    /** Of the database when the state was written. */
    digest: v.optional(v.string()),
    /** Of the database as Cradle's last commit left it. */
    ownDigest: v.optional(v.string()),
    guid: v.optional(v.pipe(v.string(), v.regex(/^[0-9A-F]{16}$/))),
    /** By track id: what Cradle made the track's cover from. */
    covers: v.record(v.string(), v.string()),
  }),
});
export type IpodState = v.InferOutput<typeof stateSchema>['ipod'];

export interface Reading {
  files: Files;
  device: Device;
  found: FoundDatabase;
  state?: IpodState;
  access: Access;
  /** Absent when there is no database to go by. */
  listing?: Listing;
  contents: PlayerContents;
  damage?: Fault;
  unsettled: boolean;
  notices: string[];
  /** What its owner should know before Cradle first writes to it. Empty once it has. */
  warnings: string[];
}

const repairRemedy = 'Check and repair the iPod.';
export const setUpRemedy = 'Set the iPod up once in iTunes or Finder, and plug it in again.';

export const untriedWarning =
  'Cradle has never been tried on a real iPod. Before it first changes this one, it saves the ' +
  'database on this computer, and you can put that back with “Restore an Earlier Index” or “cradle check --restore”.';
export const eraseWarning =
  'Once Cradle has changed an iPod, iTunes or Finder may say that they cannot read it, and offer ' +
  'to restore it. Do not let them, because that erases the iPod.';
const syncWarning =
  'iTunes or Finder is set to sync this iPod as soon as it is plugged in, which takes off what ' +
  'Cradle has added. Switch it to managing music manually there.';

export async function readIpod(context: OpenContext): Promise<Reading> {
  const { volume, storedTracks } = context;
  const files = new Files(volume);
  const device = await readDevice(files);
  const found = await findDatabase(files);
  const { file, loss } = found;
  const state = v.is(stateSchema, storedTracks.driverState)
    ? storedTracks.driverState.ipod
    : undefined;
  const readOnly = await refusalOf(volume.root, device);
  const access = readOnly || !file ? { readOnly } : await accessTo(file, device, state?.guid);
  const shuffle = await unlessDamaged(async () => {
    const bytes =
      device.model.database === 'other' ? await files.read(paths.shuffleList) : undefined;
    return bytes && decodeShuffleList(bytes);
  });

  const listed = file && (await readListing(file, loss, files, context, shuffle));
  const age = !state ? 'other-firmware' : state.digest === file?.digest ? 'current' : 'older';
  let isAhead = false;
  const tracks = [...(listed?.listing.tracks.values() ?? [])].map((track) => {
    const merged = withRemembered(track, context, age, listed?.rated.has(track.id) ?? false);
    isAhead ||= merged !== track && differences(merged, track).length > 0;
    return merged;
  });
  const playlists = listed?.listing.lists.map(({ list }) => list) ?? [];
  const loose = await looseTracks(found, tracks, files, context, shuffle);
  const all = [...tracks, ...loose];
  const contents = {
    tracks: all,
    folders: [],
    playlists: shuffle && tracks.length === 0 ? shuffleLists(shuffle, all) : playlists,
  };

  const damage = shuffle && access.readOnly ? undefined : damageOf(found, access, all);
  const canWrite = !access.readOnly && !damage;
  const isNew = canWrite && !(await files.find(paths.previousDatabase));
  const warnings = isNew ? [untriedWarning, eraseWarning] : [];
  if (isNew && syncsByItself(await files.head(paths.preferences))) warnings.push(syncWarning);
  const listing = listed?.listing;
  const hasNotes = (listing?.feedback.notes.length ?? 0) > 0;
  return {
    ...{ files, device, found, state, access, listing, contents, damage, warnings },
    unsettled: canWrite && (isAhead || hasNotes || loss !== undefined),
    notices: [...noticesOf(found, access, listing, tracks), ...warnings],
  };
}

/** `rated` has the ids of the tracks whose stars were changed on the iPod. */
async function readListing(
  file: DatabaseFile,
  loss: FoundDatabase['loss'],
  files: Files,
  context: OpenContext,
  shuffle?: ShuffleList,
): Promise<{ listing: Listing; rated: Set<string> }> {
  const { database } = file;
  const places = await placesOf(database.tracks, files, context);
  const ids = places.map(({ id }) => id);
  const positions = new Map(shuffle && places.map(({ path }, at) => [fold(path), at]));
  const shuffleOrder = shuffle?.paths.map((path) => positions.get(fold(path)) ?? -1);
  const feedback = await readFeedback(files, file, !loss, shuffleOrder);
  const news = changesFrom(feedback, database.tracks);
  const records = database.tracks.map((record, at) =>
    news.has(at) ? { ...record, ...news.get(at) } : record,
  );
  const tracks = listedTracks(records, places);
  const lists = playlistsOf(database, ids, onTheGoLists(feedback));
  const rated = new Set(ids.filter((_, at) => news.get(at)?.rating !== undefined));
  return { listing: { file, loss, feedback, ids, tracks, lists }, rated };
}

/** The tracks that the iPod has, or had until its database was lost, beyond those that it lists. */
async function looseTracks(
  { file, loss }: FoundDatabase,
  tracks: Track[],
  files: Files,
  context: OpenContext,
  shuffle?: ShuffleList,
): Promise<Track[]> {
  const ids = new Set(tracks.map(({ id }) => id));
  if (shuffle?.paths.length) {
    // Some programs write a shuffle's list of files and no database.
    const listed = new Set(tracks.map(({ path }) => path));
    const found = new Set<string>();
    for (const path of shuffle.paths) found.add((await files.find(path)) ?? '');
    return readLooseTracks(
      [...found].filter((path) => path && !listed.has(path)),
      ids,
      context,
    );
  }
  if (!loss) return [];
  const { storedTracks } = context;
  const unlisted = await unlistedFiles(files, tracks);
  const lost = file ? unlisted.filter((path) => storedTracks.lastAt(path)) : unlisted;
  return readLooseTracks(lost, ids, context);
}

function shuffleLists(
  { paths, playlists }: ShuffleList,
  tracks: Track[],
): PlayerContents['playlists'] {
  const ids = new Map(tracks.map(({ id, path }) => [fold(path), id]));
  return withIds(
    playlists.map((positions, at) => ({
      name: `Playlist ${at + 1}`,
      tracks: positions.flatMap((position) => ids.get(fold(paths[position] ?? '')) ?? []),
    })),
  );
}

function damageOf(
  { path, file, loss }: FoundDatabase,
  access: Access,
  tracks: Track[],
): Fault | undefined {
  if (!file) {
    if (tracks.length === 0 && !loss?.bytes) {
      return {
        code: 'blank',
        path,
        message: 'This iPod has no database yet.',
        remedy: setUpRemedy,
      };
    }
    return {
      code: loss?.fault.code ?? 'damaged',
      path,
      message: `The iPod’s database cannot be read. ${loss?.fault.message}`,
      remedy: `Its tracks are listed by their tags, so export them first. ${setUpRemedy}`,
    };
  }
  const about = { code: 'damaged', path, remedy: repairRemedy, fix: 'repair' } as const;
  if (loss?.bytes) {
    const message = `The iPod’s database is damaged. ${loss.fault.message} This is what Cradle’s last copy of it lists.`;
    return { ...about, message };
  }
  if (!access.isUnproven) return undefined;
  return {
    ...about,
    message: 'The database is not signed for this iPod, which may show no music.',
  };
}

function noticesOf(
  { path, file, loss }: FoundDatabase,
  { readOnly }: Access,
  listing: Listing | undefined,
  tracks: Track[],
): string[] {
  const missing = tracks.filter(({ fileMissing }) => fileMissing).length;
  const ignored = loss ? [] : (listing?.feedback.unusable ?? []);
  return [
    readOnly && describeFault(readOnly),
    file &&
      loss &&
      !loss.bytes &&
      `${path} is missing or empty. This is what Cradle’s last copy of it lists, and the next job puts that back.`,
    missing > 0 &&
      `The iPod lists ${countOf(missing, 'track')} whose file is missing.${readOnly ? '' : ` ${repairRemedy}`}`,
    ...ignored.map(({ path }) => `${path} does not fit the iPod’s database, so Cradle ignores it.`),
  ].filter((notice) => typeof notice === 'string');
}
