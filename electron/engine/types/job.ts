// What the third stage gives to the run.

import type { Fault } from '../../../shared/errors.ts';
import type { Finding, Plan, RatingChange } from '../../../shared/jobs.ts';
import type { Origin, Track, TrackList } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import type { PlayerReport } from '../library/store.ts';
import type { SavedIndex } from '../players/backups.ts';
import type { OpenPlayer } from '../players/open.ts';
import type { State } from '../storage/state.ts';
import type { CatalogueTrack, LibraryCatalogue } from './catalogue.ts';

/** A track file to be written from a track of the catalogue. */
export interface Transfer {
  action: 'add' | 'update';
  /** Its `bytes` and `durationMs` are estimates. */
  track: Track & { origin: Origin };
  source: CatalogueTrack;
  /** Set when it is converted, to MP3 at this many kbit/s. */
  bitrate?: number;
  /** The track that an update replaces. */
  from?: Track;
  /** The one of the job's removals whose place it takes. */
  predecessor?: Track;
  /** A picture in its album's folder. */
  cover?: string;
  isFill: boolean;
  /**
   * What has to go to make room for it, once its audio is ready: the job's other removals, or
   * also the track that it replaces.
   */
  needsRoomOf?: 'removals' | 'replaced';
}

/** A track file to be written again from itself, with other tags or at another path. */
export interface Rewrite {
  action: 'rewrite';
  track: Track;
  from: Track;
}

export type Write = Transfer | Rewrite;

export interface Removal {
  track: Track;
  /** Cradle knows of no other copy. */
  onlyCopy: boolean;
  /** The id of the new track that takes its place. Without that one, it stays. */
  successor?: string;
}

export interface Export {
  track: Track;
  /** From the export's folder, with `/`. */
  path: string;
}

/** What Cradle's state is to say once the whole job is done. */
export type SyncMemory = Pick<State, 'syncedLists' | 'fill' | 'formerAlbums' | 'refusals'>;

/** What a planner decides, as plain data. */
export interface Steps {
  /** The tracks once every write has landed. Those in `removals` are still among them. */
  tracks: Track[];
  /** The editable lists, likewise. */
  lists: TrackList[];
  /** Names of the lists that come from playlist files, and are whole only when the job is. */
  playlistsUnderWay: string[];
  writes: Write[];
  /** Tracks that get a new file's tags, on a player that keeps tags in its index alone. */
  retags: Transfer[];
  removals: Removal[];
  /** Ids of lists that go with the removals. */
  removedLists: string[];
  /** The writes fit only if each file that is replaced is deleted at once. */
  deletesAsItGoes: boolean;
  /** What Cradle's state is to say afterwards. */
  remember: Partial<Pick<State, 'model' | 'settings' | 'libraries'>>;
  sync?: SyncMemory;
  /** Stars and plays for the library's store. */
  report?: { catalogue: LibraryCatalogue; report: PlayerReport };
  /** What the plan has left over, if a sync had to leave albums out. */
  roomBytes?: number;
  /** The player that a copy reads from. */
  sourcePlayer?: OpenPlayer;
  /** The player's files are mended first, and then given back the names and lists of `restore`. */
  repair?: { restore?: SavedIndex };
  exports: Export[];
  /** Written beside the exports. */
  playlistFile?: { name: string; text: string };
  undo?: Request;

  // The rest only goes into the preview.
  findings: Finding[];
  ratings: RatingChange[];
  filled: string[];
  present: string[];
  skipped: Fault[];
  notices: string[];
  overBytes: number;
  leftOut?: Plan['leftOut'];
}

export interface Job {
  opened: OpenPlayer;
  plan: Plan;
  steps: Steps;
  /** Tells whether the player is still as it was planned for. */
  revision: number;
}
