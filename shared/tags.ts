import * as v from 'valibot';

export const categories = ['music', 'podcast', 'audiobook', 'recording'] as const;
export type Category = (typeof categories)[number];

/** Unknown text is empty and an unknown number is 0. */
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
});
