// The part of the page's contract that concerns podcasts and audiobooks.

import * as v from 'valibot';
import type { EpisodeLimit } from './choice.ts';
import type { Fault } from './errors.ts';
import { takes, text } from './ipc-call.ts';
import type { Category } from './tags.ts';

export const episodeStatuses = ['new', 'begun', 'heard'] as const;
export type EpisodeStatus = (typeof episodeStatuses)[number];

export interface ShownEpisode {
  /** Its id in the library. */
  id: string;
  title: string;
  /** Such as `2026-03-05`. */
  date: string;
  durationMs: number;
  status: EpisodeStatus;
  /** The paths of the connected players that have it. */
  players: string[];
}

export interface ShownShow {
  name: string;
  /** The newest first. */
  episodes: ShownEpisode[];
  /** The paths of the connected players whose choice takes it. */
  players: string[];
}

export interface ShownBook {
  name: string;
  author: string;
  /** The id of its first chapter. */
  first: string;
  chapters: number;
  durationMs: number;
  /** How far it has been heard, and in which chapter that is. Absent where no player tells. */
  progress?: { heardMs: number; chapter: string };
}

export interface PodcastsView {
  shows: ShownShow[];
  books: ShownBook[];
  marks: { path: string; category: Category }[];
  /** For each connected player that could be read. */
  players: { path: string; episodes?: EpisodeLimit }[];
  faults: Fault[];
}

export const podcastCalls = {
  /** The library's shows and books, with what the connected players say of them. */
  listPodcasts: takes({ readsPlayers: v.boolean() }).gives<PodcastsView>(),
  markEpisodes: takes({ tracks: v.array(text), status: v.picklist(['new', 'heard']) }),
  /** Asks for a folder of the library, and marks it. */
  markFolder: takes({ category: v.picklist(['podcast', 'audiobook']) }),
  unmarkFolder: takes({ path: text }),
};
