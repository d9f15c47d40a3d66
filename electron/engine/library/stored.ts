// What Cradle stores for the user's music, since their files are only read. One store serves every
// library on the computer, and knows a track by its sound: docs/library.md.
import { join } from 'node:path';
import * as v from 'valibot';
import { smartRulesSchema } from '../../../shared/smart-playlist.ts';
import { tagsSchema } from '../../../shared/tags.ts';
import { cradleHome } from '../home.ts';
import { referenceSchema, type TrackReference } from '../match/references.ts';
import type { HomeFile } from '../storage/home-file.ts';

const [text, number, stars] = [v.string(), v.number(), tagsSchema.entries.rating];

const ratingSchema = v.object({
  stars,
  /** When Cradle first saw it, in milliseconds since 1970. Version 1 had none. */
  at: v.optional(number, 0),
  /** What the file's own tag said then. When that changes, the file is the newer. */
  ofFile: stars,
  /** Likewise for an iTunes XML in the library, where that said something else. */
  ofList: v.optional(stars),
});

/** `last` is what that player's counter last showed, for the copy that was made at `copiedAt`. */
const playsSchema = v.object({
  player: text,
  last: number,
  total: number,
  copiedAt: v.optional(number),
});

export const noteSchema = v.object({
  track: referenceSchema,
  rating: v.optional(ratingSchema),
  plays: v.optional(v.array(playsSchema)),
  lastPlayedAt: v.optional(number),
});

export const playlistSchema = v.object({
  id: text,
  name: text,
  /** Its library: where that was, and the identities of some of its tracks. */
  library: v.object({ root: text, sample: v.array(text) }),
  tracks: v.array(referenceSchema),
  smart: v.optional(smartRulesSchema),
  /** When it was last changed. Version 1 had none. */
  changedAt: v.optional(number, 0),
  /** The same of its earlier states, by which a merge tells which side has changed it. */
  earlier: v.optional(v.array(number), () => []),
});

const storedSchema = v.object({
  notes: v.array(noteSchema),
  playlists: v.array(playlistSchema),
  /** The ids of the playlists that were deleted on this computer. */
  deleted: v.optional(v.array(text), () => []),
});

export type { TrackReference };
/** The stars and plays of one track. */
export type Note = v.InferOutput<typeof noteSchema>;
export type Plays = v.InferOutput<typeof playsSchema>;
export type StoredPlaylist = v.InferOutput<typeof playlistSchema>;
export type Stored = v.InferOutput<typeof storedSchema>;

export const ratingsFile: HomeFile<Stored> = {
  name: 'library/ratings.json',
  kind: 'irreplaceable',
  holds: 'stars, plays and playlists',
  keepsBackups: true,
  version: 2,
  schema: storedSchema,
  empty: { notes: [], playlists: [], deleted: [] },
};

export function storeFolder(): string {
  return join(cradleHome(), 'library');
}
