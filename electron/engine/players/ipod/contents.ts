// An iPod's database as Cradle's tracks and playlists. It opens no track's file.

import {
  listsIn,
  type Database,
  type ListRecord,
} from '../../../../shared/formats/ipod/database.ts';
import { idFrom, noId } from '../../../../shared/formats/ipod/chunks.ts';
import type { TrackRecord } from '../../../../shared/formats/ipod/tracks.ts';
import { withIds } from '../../../../shared/lists.ts';
import type { Track, TrackList } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import { withBrokenCopy } from '../../storage/stored-tracks.ts';
import type { OpenContext } from '../player.ts';
import { paths, type Files } from './device.ts';
import { differences, trackOf, updated, type HeldField, type Place } from './tracks.ts';

/** Removing a track deletes its file, so no record may lead to these. */
const notForTracks = /^ipod_control\/(itunes|device|artwork)\/|(^|\/)\.|\/\/|\/$|[\\\0]|^$/i;

export function pathOfLocation(location: string): string {
  return location.replace(/^:/, '').replaceAll(':', '/');
}

export function locationOf(path: string): string {
  return `:${path.replaceAll('/', ':')}`;
}

/**
 * The file of each record. Records that name the same file get the same place, and so are one
 * track: deleting one would take the music of both.
 */
export async function placesOf(
  records: TrackRecord[],
  files: Files,
  { onProgress }: OpenContext,
): Promise<Place[]> {
  const byPath = new Map<string, Place>();
  const ids = new Set([noId]);
  const places: Place[] = [];
  for (const record of records) {
    onProgress({ item: record.title, done: places.length, total: records.length });
    const named = pathOfLocation(record.location);
    const id = ids.has(record.lastingId) ? idFrom(`${named} ${record.id}`) : record.lastingId;
    const path = notForTracks.test(named) ? `${paths.music}/${id}` : named;
    const place = byPath.get(fold(path)) ?? (await placeOf(id, path, record.bytes, files));
    byPath.set(fold(path), place);
    ids.add(place.id);
    places.push(place);
  }
  return places;
}

async function placeOf(id: string, path: string, listed: number, files: Files): Promise<Place> {
  const found = await files.find(path);
  const bytes = found && (await files.volume.sizeOf(found));
  if (found && bytes) return { id, path: found, bytes };
  return { id, path: found ?? path, bytes: listed, fileMissing: true };
}

/** How Cradle's state on the iPod stands to its database. */
export type StateAge =
  /** Nothing has written the database since, so the state may hold edits that it has yet to get. */
  | 'current'
  | 'older'
  /** The state was kept for Rockbox, whose stars are to come over. */
  | 'other-firmware';

/** `listed` with what Cradle remembers beyond the database. */
export function withRemembered(
  listed: Track,
  { storedTracks }: OpenContext,
  age: StateAge,
  isRatedSince: boolean,
): Track {
  const { id, path, bytes, fileMissing } = listed;
  const remembered = storedTracks.recall(path, bytes);
  const before = remembered ?? storedTracks.lastAt(path);
  // iTunes may have given the name of a deleted file to another track.
  if (!before || (before.id !== id && (age !== 'other-firmware' || !remembered))) return listed;

  const bringsStars = age === 'other-firmware' && (before.id === id || listed.rating === 0);
  const takes = (field: HeldField): boolean =>
    field === 'rating' && (isRatedSince || bringsStars) ? isRatedSince : age !== 'current';
  const track = updated(before, listed, differences(before, listed).filter(takes));
  if (fileMissing || bytes < before.bytes) {
    return { ...track, origin: withBrokenCopy(track.origin), ...(fileMissing && { fileMissing }) };
  }
  if (remembered) return track;
  // Another program has written to the file, so it is no longer Cradle's to change.
  const { origin, fileIdentity: _outdated, ...rest } = track;
  return { ...rest, ...(origin && { origin: { ...origin, foreign: true, byHand: true } }) };
}

/** A track for each place, as its first record describes it. */
export function listedTracks(records: TrackRecord[], places: Place[]): Map<string, Track> {
  const tracks = new Map<string, Track>();
  records.forEach((record, at) => {
    const place = places[at];
    if (place && !tracks.has(place.id)) tracks.set(place.id, trackOf(record, place));
  });
  return tracks;
}

/** The other kinds follow from the tracks, or from these. */
export function shownLists(database: Database): ListRecord[] {
  return listsIn(database, ['plain', 'smart']);
}

/** A playlist that the user sees. One that the database does not hold yet has no key. */
export interface KeyedList {
  key?: string;
  list: TrackList;
}

/** `ids` has the track's id for each record, and `onTheGo` names records by their position. */
export function playlistsOf(database: Database, ids: string[], onTheGo: number[][]): KeyedList[] {
  const idOfRecord = new Map(database.tracks.map(({ id }, at) => [id, ids[at]]));
  const stored = shownLists(database);
  const names = new Set(stored.map(({ name }) => name));
  let number = 0;
  const nextName = (): string =>
    names.has(`On-The-Go ${++number}`) ? nextName() : `On-The-Go ${number}`;
  const lists = withIds([
    ...stored.map(({ name, kind, tracks }) => ({
      name,
      tracks: tracks.flatMap((id) => idOfRecord.get(id) ?? []),
      ...(kind === 'smart' && { isSmart: true }),
    })),
    ...onTheGo.map((list) => ({ name: nextName(), tracks: list.flatMap((at) => ids[at] ?? []) })),
  ]);
  return lists.map((list, at) => ({ key: stored[at]?.key, list }));
}
