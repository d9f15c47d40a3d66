// What a player is to hold, in the words of the command, the page and the engine alike.

import * as v from 'valibot';
import { bitrates } from './audio-format.ts';
import { levelModes } from './model.ts';
import { name, position, stars, text } from './request-fields.ts';
import { categories } from './tags.ts';

const texts = v.optional(v.array(text));

export const fillOrders = ['rated', 'newest', 'random', 'unheard', 'forgotten'] as const;
export type FillOrder = (typeof fillOrders)[number];

export const maxEpisodes = 9999;

/** The newest `count` episodes of each show, or the oldest `count` that have not been heard. */
export const episodeLimitSchema = v.object({
  order: v.picklist(['newest', 'oldest']),
  count: v.pipe(position, v.maxValue(maxEpisodes)),
});
export type EpisodeLimit = v.InferOutput<typeof episodeLimitSchema>;

/**
 * A sync as the command's flags describe it. Each field from `only` to `minRating` adds to the
 * choice. With none of them and no fill, the choice is the whole library.
 */
export const syncChoiceSchema = v.object({
  /** The music folder on the computer. */
  library: name,
  /** The library's other folders. */
  moreFolders: v.optional(v.array(name)),
  /** Folders, files and playlists, from a folder of the library, with `/`. */
  only: texts,
  /** Names of artists or album artists, in any letter case. */
  artists: texts,
  /** Names of albums, in any letter case. */
  albums: texts,
  /** Albums by their id in the catalogue, which tells two of one name apart. */
  albumIds: texts,
  genres: texts,
  minRating: v.optional(stars),
  /** What is left out, also of the fill: anything that `only` or `albumIds` could name. */
  except: texts,
  /** Fills the room that is left, in whole albums. */
  fill: v.optional(v.picklist(fillOrders)),
  episodes: v.optional(episodeLimitSchema),
  /** Marks the folders that `only` names, or else the library's own. */
  category: v.optional(v.picklist(categories)),
  /** Remove what an earlier sync put there and the choice no longer holds. */
  delete: v.boolean(),
  /** This and the next two stand in for the player's settings. */
  bitrate: v.optional(v.picklist<number[]>([...bitrates])),
  noSplit: v.optional(v.boolean()),
  level: v.optional(v.picklist(levelModes)),
});
export type SyncChoice = v.InferOutput<typeof syncChoiceSchema>;

export const syncRequestSchema = v.object({
  kind: v.literal('sync'),
  ...syncChoiceSchema.entries,
  /**
   * Takes the choice that is kept for this player and library, and not the one in the fields above.
   * `delete` then allows removals for this sync alone, where the choice itself does not.
   */
  kept: v.optional(v.boolean()),
  /** Draws another fill, in place of the one that is there. */
  refill: v.optional(v.boolean()),
});
export type SyncRequest = v.InferOutput<typeof syncRequestSchema>;

export function foldersOf({ library, moreFolders = [] }: SyncChoice): string[] {
  return [library, ...moreFolders];
}

/** The request that does the last sync again, given the player's `settings.sync`. */
export function repeatOf(last: SyncChoice): SyncRequest {
  return { kind: 'sync', ...last, kept: true, delete: false };
}

export const tickKinds = [
  ...(['artist', 'genre', 'album-name', 'rating', 'podcasts'] as const),
  ...(['show', 'album', 'track', 'playlist', 'path'] as const),
];

/**
 * Something in the library as it is today. `value` is a name, a number of stars, a path, or the
 * catalogue's id of an album, a track or a playlist. `podcasts` stands for every show.
 */
export const tickSchema = v.object({ kind: v.picklist(tickKinds), value: text });
export type Tick = v.InferOutput<typeof tickSchema>;

export function keyOf({ kind, value }: Tick): string {
  return `${kind} ${value}`;
}

/** All of a choice but its ticks. */
export const choiceOptionsSchema = v.object({
  /** The whole library is wanted. The ticks are kept for when it no longer is. */
  everything: v.boolean(),
  fill: v.optional(v.picklist(fillOrders)),
  episodes: v.optional(episodeLimitSchema),
  delete: v.boolean(),
});
export type ChoiceOptions = v.InferOutput<typeof choiceOptionsSchema>;
