// What the first stage finds when it holds a catalogue against a player.

import type { Fault } from '../../../shared/errors.ts';
import type { RatingChange } from '../../../shared/jobs.ts';
import type { Track } from '../../../shared/model.ts';
import type { PlayerReport } from '../library/store.ts';
import type { KnownLibrary } from '../storage/state-schema.ts';
import type { Catalogue, LibraryCatalogue } from './catalogue.ts';

/** The track on the player that stands for a track of the catalogue. */
export interface Match {
  track: Track;
  /** The track follows this file. Other files that match it are duplicates of this one. */
  isSource: boolean;
  /** What is new in the file since the track was made. */
  change?: 'tags' | 'audio';
}

export interface Comparison<Music extends Catalogue = Catalogue> {
  catalogue: Music;
  /** The player's tracks, with what was learnt of their identities and their files' places. */
  tracks: Track[];
  /** By id in the catalogue. */
  matches: Map<string, Match>;
  /** The tracks of those matches. */
  matched: Set<Track>;
  /** From the id of a duplicate to that of the first file with its audio and tags. */
  duplicates: Map<string, string>;
  /** By id in the catalogue: files that are only the beginning of a track on the player. */
  cutShort: Map<string, { track: Track; fault: Fault }>;
}

/** One of `SyncChoice.only`, and where it leads. */
export interface ChosenPath {
  name: string;
  /** Absolute, and through no link as far as it exists. */
  path: string;
}

export interface LibraryComparison extends Comparison<LibraryCatalogue> {
  library: KnownLibrary;
  only: ChosenPath[];
  /** Stars given on the player. `catalogue` already includes them. */
  ratings: RatingChange[];
  /** The same, and new plays, for the library's store. */
  report?: PlayerReport;
  /** Ids of the player's tracks whose file is still on the computer, unchanged. */
  haveCopy: Set<string>;
  /** Why the library's stored stars and playlists are missing from `catalogue`. */
  storeFault?: Fault;
  notices: string[];
}
