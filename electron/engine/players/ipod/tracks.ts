// Between a database's records and Cradle's tracks.

import { isDeepStrictEqual } from 'node:util';
import { storedText } from '../../../../shared/formats/ipod/texts.ts';
import {
  clockText,
  mediaTypes,
  soundCheckOf,
  toIpodTime,
  type TrackChanges,
  type TrackRecord,
} from '../../../../shared/formats/ipod/tracks.ts';
import type { Track } from '../../../../shared/model.ts';
import { stemOf } from '../../../../shared/names.ts';
import { isFinished, type Heard, type Play } from '../../../../shared/plays.ts';
import { sortKey, type Category } from '../../../../shared/tags.ts';

export type Place = Pick<Track, 'id' | 'path' | 'bytes' | 'fileMissing'>;

const variousArtists = 'Various Artists';
const ratingPerStar = 20;

/** A track as the database alone describes it. */
export function trackOf(record: TrackRecord, place: Place): Track {
  const category = categoryOf(record);
  const hasDate = category === 'podcast' && record.releasedAt > 0;
  const { titleSort, artistSort, albumSort, albumArtistSort, composer, comment } = record;
  const heard = heardOf(record);
  const { id, path, bytes, fileMissing } = place;
  return {
    id,
    path,
    bytes,
    title: record.title || stemOf(path),
    artist: record.artist,
    album: record.album,
    albumArtist: record.albumArtist || (record.isCompilation ? variousArtists : ''),
    genre: record.genre,
    year: record.year,
    trackNumber: record.trackNumber,
    discNumber: record.discNumber,
    rating: Math.min(5, Math.round(record.rating / ratingPerStar)),
    durationMs: record.durationMs,
    category,
    playCount: record.plays,
    ...(fileMissing && { fileMissing }),
    ...(heard && { heard }),
    ...(hasDate && { date: clockText(record.releasedAt).slice(0, 10) }),
    ...nonEmpty({ titleSort, artistSort, albumSort, albumArtistSort, composer, comment }),
  };
}

export function nonEmpty<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value)) as Partial<Fields>;
}

function categoryOf({ mediaType }: TrackRecord): Category {
  if (mediaType & mediaTypes.podcast) return 'podcast';
  return mediaType & mediaTypes.audiobook ? 'audiobook' : 'music';
}

/** An iPod counts a play when a track reaches its end. */
function heardOf({ plays, bookmarkMs, lastPlayedAt, durationMs }: TrackRecord): Heard | undefined {
  if (plays + bookmarkMs + lastPlayedAt === 0) return undefined;
  const isAtEnd = isFinished(bookmarkMs, durationMs);
  return {
    finished: plays > 0 || isAtEnd,
    positionMs: isAtEnd ? 0 : bookmarkMs,
    ...(lastPlayedAt > 0 && { lastPlayedAt: Date.parse(clockText(lastPlayedAt)) }),
  };
}

/** An iPod keeps only the time of each track's last play. */
export function lastPlays(tracks: Track[]): Play[] {
  return tracks
    .flatMap(({ heard, playCount, path, title, artist, album, trackNumber, durationMs }) => {
      const startedAt = heard?.lastPlayedAt;
      if (!startedAt || !playCount) return [];
      const stamp = `${toIpodTime(new Date(startedAt))}:${Math.round(durationMs / 1000)}`;
      const tags = { title, artist, album, trackNumber, durationMs };
      return { stamp, path, startedAt, listened: true, ...tags };
    })
    .sort((a, b) => a.startedAt - b.startedAt);
}

const sortedNames = ['title', 'artist', 'album', 'albumArtist'] as const;
const textFields = [...sortedNames, 'genre', 'composer', 'comment'] as const;
const sortFields = ['titleSort', 'artistSort', 'albumSort', 'albumArtistSort'] as const;
const numberFields = ['year', 'trackNumber', 'discNumber'] as const;
const heldFields = [
  ...textFields,
  ...sortFields,
  ...numberFields,
  'rating',
  'category',
  'date',
] as const;
export type HeldField = (typeof heldFields)[number];
const nameSortedBy = new Map(sortFields.map((field: HeldField, at) => [field, sortedNames[at]]));

/** A field as the database would hold it. An iPod sorts by names as they stand, "The" and all. */
function heldValue(track: Track, field: HeldField): string | number {
  if (field === 'date') return track.category === 'podcast' ? dayOf(track.date) : '';
  const name = nameSortedBy.get(field);
  let value = track[field] ?? '';
  if (name && !value && sortKey(track[name]) !== track[name]) value = sortKey(track[name]);
  return typeof value === 'string' ? storedText(value) : value;
}

/** Empty for a date that an iPod's clock does not have. */
function dayOf(date = ''): string {
  const day = date.length === 7 ? `${date}-01` : date.slice(0, 10);
  const time = day ? timeOfDay(day) : 0;
  return time > 0 && time < 2 ** 32 ? clockText(time).slice(0, 10) : '';
}

/** The fields in which the database would tell two tracks apart. */
export function differences(a: Track, b: Track): HeldField[] {
  const isSame = (field: HeldField): boolean => a[field] === b[field];
  if (heldFields.every(isSame)) return [];
  return heldFields.filter((field) => heldValue(a, field) !== heldValue(b, field));
}

/** What makes a record say what `track` does in `fields`. */
export function changesFor(track: Track, fields: readonly HeldField[] = heldFields): TrackChanges {
  const changes: TrackChanges = {};
  for (const field of fields) {
    const value = heldValue(track, field);
    if (field === 'rating') changes.rating = track.rating * ratingPerStar;
    else if (field === 'category') Object.assign(changes, flagsOf(track));
    else if (field === 'date') changes.releasedAt = timeOfDay(String(value));
    else Object.assign(changes, { [field]: value });
  }
  if (fields.includes('albumArtist')) {
    changes.isCompilation = Number(track.albumArtist === variousArtists);
  }
  if (fields.includes('composer')) changes.composerSort = '';
  return changes;
}

/** Noon is the same day in every time zone. */
function timeOfDay(day: string): number {
  const noon = new Date(`${day}T12:00:00`);
  return Number.isNaN(noon.getTime()) ? 0 : toIpodTime(noon);
}

function flagsOf({ category, heard, playCount }: Track): TrackChanges {
  const isSpoken = category === 'podcast' || category === 'audiobook';
  return {
    mediaType: isSpoken ? mediaTypes[category] : mediaTypes.music,
    skipsWhenShuffling: Number(isSpoken),
    remembersPosition: Number(isSpoken),
    isPodcast: Number(category === 'podcast'),
    playedMark: category === 'podcast' && !heard && !playCount ? 2 : 1,
  };
}

/** A track that comes back from the bin, or from another player, brings its plays. */
export function listeningOf({ playCount = 0, heard }: Track): TrackChanges {
  const lastPlayedAt = heard?.lastPlayedAt ? toIpodTime(new Date(heard.lastPlayedAt)) : 0;
  return { plays: playCount, bookmarkMs: heard?.positionMs ?? 0, lastPlayedAt };
}

/** 0 for a track without a gain. */
export function soundCheckFor({ albumGain, trackGain }: Track): number {
  const gain = albumGain ?? trackGain;
  return gain === undefined ? 0 : soundCheckOf(gain);
}

/** What only the iPod can tell. */
const ownFields = [
  'id',
  'path',
  'bytes',
  'playCount',
  'heard',
  'fileMissing',
  'ratingPending',
] as const;

/** `remembered` with the database's values in `fields`, and its plays. */
export function updated(remembered: Track, listed: Track, fields: HeldField[]): Track {
  const { id, path, bytes, playCount, heard } = listed;
  const isSame = (field: keyof Track): boolean =>
    isDeepStrictEqual(remembered[field], listed[field]);
  // A second copy of every track would cost a large iPod much memory.
  if (fields.length === 0 && ownFields.every(isSame)) return remembered;
  const { heard: _heard, ratingPending: _pending, fileMissing: _missing, ...kept } = remembered;
  const changed = Object.fromEntries(fields.map((field) => [field, listed[field]]));
  const durationMs = remembered.durationMs || listed.durationMs;
  return { ...kept, ...changed, id, path, bytes, durationMs, playCount, ...(heard && { heard }) };
}
