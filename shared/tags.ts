import * as v from 'valibot';
import { fold } from './names.ts';

export const categories = ['music', 'podcast', 'audiobook', 'recording'] as const;
export type Category = (typeof categories)[number];

/** Unknown text is empty and an unknown number is 0. An optional field is absent instead. */
export interface Tags {
  title: string;
  artist: string;
  album: string;
  /** "Various Artists" on a compilation that names none. */
  albumArtist: string;
  genre: string;
  year: number;
  trackNumber: number;
  discNumber: number;
  /** 0 (none) to 5 stars. */
  rating: number;
  /** The names to sort by, such as "Beatles, The". */
  titleSort?: string;
  artistSort?: string;
  albumSort?: string;
  albumArtistSort?: string;
  composer?: string;
  comment?: string;
  /** `2024-03` or `2024-03-05`, where the tags say more than the year. */
  date?: string;
  /** Of a record, from 1 for side A. `trackNumber` then counts within that side. */
  side?: number;
  /** Set by a flag that says so, not by the genre. */
  spokenWord?: 'podcast' | 'audiobook';
  /** ReplayGain: gains in dB, and peaks as a fraction of full scale. */
  trackGain?: number;
  trackPeak?: number;
  albumGain?: number;
  albumPeak?: number;

  // The rest is only ever read from a file. It is not in `tagsSchema`, so no player stores it.

  /** Where the file lists them one by one. Ask `artistsOf` and `genresOf`, not these. */
  artists?: string[];
  genres?: string[];
  /** `trackGain` and `trackPeak` come from iTunes' Sound Check, for want of ReplayGain. */
  isSoundCheck?: true;
}

export const noTags: Tags = {
  title: '',
  artist: '',
  album: '',
  albumArtist: '',
  genre: '',
  year: 0,
  trackNumber: 0,
  discNumber: 0,
  rating: 0,
};

/** How Cradle's own files store `Tags`. */
export const tagsSchema = v.object({
  title: v.string(),
  artist: v.string(),
  album: v.string(),
  albumArtist: v.string(),
  genre: v.string(),
  year: v.number(),
  trackNumber: v.number(),
  discNumber: v.number(),
  rating: v.picklist<number[]>([0, 1, 2, 3, 4, 5]),
  titleSort: v.optional(v.string()),
  artistSort: v.optional(v.string()),
  albumSort: v.optional(v.string()),
  albumArtistSort: v.optional(v.string()),
  composer: v.optional(v.string()),
  comment: v.optional(v.string()),
  date: v.optional(v.string()),
  side: v.optional(v.number()),
  spokenWord: v.optional(v.picklist(['podcast', 'audiobook'])),
  trackGain: v.optional(v.number()),
  trackPeak: v.optional(v.number()),
  albumGain: v.optional(v.number()),
  albumPeak: v.optional(v.number()),
});

export const tagFields = Object.keys(tagsSchema.entries) as (keyof typeof tagsSchema.entries)[];

/** Only the tags of a track, in a fixed order, and without optional ones that are undefined. */
export function pickTags(track: Tags): Tags {
  const tags: Partial<Record<keyof Tags, unknown>> = {};
  for (const field of tagFields) if (track[field] !== undefined) tags[field] = track[field];
  return tags as Tags;
}

export function sameTags(a: Tags, b: Tags): boolean {
  return tagFields.every((field) => a[field] === b[field]);
}

/** The tags without the gain and peak that only Sound Check gives. */
export function withoutSoundCheck(tags: Tags): Tags {
  if (!tags.isSoundCheck) return tags;
  const { isSoundCheck, trackGain, trackPeak, ...others } = tags;
  return others;
}

/** `tags` with `changes`. The file's own list of artists, or of genres, goes when another is named. */
export function overruled(tags: Tags, changes: Partial<Tags>): Tags {
  const changed = { ...tags, ...changes };
  if (changed.artist !== tags.artist) delete changed.artists;
  if (changed.genre !== tags.genre) delete changed.genres;
  if (changed.trackGain !== tags.trackGain) delete changed.isSoundCheck;
  return changed;
}

/** Equal for two artists, or two genres, whose names differ only in letter case. */
export function nameKey(name: string): string {
  return fold(name.trim());
}

/** Each artist of a track, once. Empty if it names none. */
export function artistsOf({ artist, artists }: Pick<Tags, 'artist' | 'artists'>): string[] {
  return namesIn(artists ?? [artist]);
}

/** Each genre of a track, once. Empty if it names none. */
export function genresOf({ genre, genres }: Pick<Tags, 'genre' | 'genres'>): string[] {
  return namesIn(genres ?? [genre]);
}

/** Taggers join names with ";" or " / ". A comma, "&" or a bare slash may be part of one: AC/DC. */
function namesIn(texts: string[]): string[] {
  const [only = ''] = texts;
  if (texts.length === 1 && !/[;/\\]/.test(only)) return only ? [only] : [];
  const names = new Map<string, string>();
  for (const name of texts.flatMap((text) => text.split(/;| \/ |\\\\/))) {
    const key = nameKey(name);
    if (key && !names.has(key)) names.set(key, name.trim());
  }
  return [...names.values()];
}

/** What a name is sorted by: its sort tag, or else itself without a leading "The". */
export function sortKey(name: string, sortName?: string): string {
  return sortName || name.replace(/^the\s+(?=\S)/i, '');
}

/** The sort key of whoever the album belongs to: its album artist, or else the track's artist. */
export function albumArtistSortKey(tags: Tags): string {
  const name = tags.albumArtist || tags.artist;
  const artistSort = name === tags.artist ? tags.artistSort : undefined;
  return sortKey(name, (tags.albumArtist && tags.albumArtistSort) || artistSort);
}

/** Whose album a track is on, or empty. */
export function albumOwnerOf({
  albumArtist,
  artist,
}: Pick<Tags, 'albumArtist' | 'artist'>): string {
  return albumArtist || artist;
}
