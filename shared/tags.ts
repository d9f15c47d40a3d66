import * as v from 'valibot';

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

export const tagFields = Object.keys(tagsSchema.entries) as (keyof Tags)[];

/** Only the tags of a track, in a fixed order, and without optional ones that are undefined. */
export function pickTags(track: Tags): Tags {
  const tags: Partial<Record<keyof Tags, unknown>> = {};
  for (const field of tagFields) if (track[field] !== undefined) tags[field] = track[field];
  return tags as Tags;
}

export function sameTags(a: Tags, b: Tags): boolean {
  return tagFields.every((field) => a[field] === b[field]);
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
