// What the fourth stage gives to the run.

import type { Outcome, Plan } from '../../../shared/jobs.ts';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import type { Origin, Track, TrackList } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import type { AudioLocation } from '../audio/location.ts';
import type { PlayerReport } from '../library/store.ts';
import type { SavedIndex } from '../players/backups.ts';
import type { OpenPlayer } from '../players/open.ts';
import type { State } from '../storage/state.ts';
import type { CatalogueTrack, LibraryCatalogue } from './catalogue.ts';

export interface Levelling extends Omit<NonNullable<Origin['level']>, 'gainDb'> {
  /** Whether the firmware is told the gain, or the audio itself is changed. */
  by: 'tags' | 'audio';
  /** In album mode, all the tracks that get one gain. */
  together?: CatalogueTrack[];
}

/** Where a cover and lyrics come from. `madeFrom` changes when they do, and is empty for none. */
export interface Extras {
  /** The file that has a picture inside, and a picture in the album's folder. */
  cover?: { madeFrom: string; inside?: CatalogueTrack; beside?: string };
  lyrics?: { madeFrom: string };
}

export interface ExtrasUpdate {
  track: Track;
  source: CatalogueTrack;
  extras: Extras;
}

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
  /** Set when it is made as loud as the others. */
  level?: Levelling;
  extras?: Extras;
  isFill: boolean;
  /** Why it is written, as a sentence. For an update, what changes. */
  reason: string;
  /** The audio that it replaces seems to be nowhere else, and so goes to the bin. */
  replacesOnlyCopy?: boolean;
  /** Its source is the very file that was on this player, and is put back byte for byte. */
  isVerbatim?: boolean;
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
  /** What changes, as a sentence. */
  reason: string;
}

export type Write = Transfer | Rewrite;

export interface Removal {
  track: Track;
  /** Why it goes, as a sentence. */
  reason: string;
  /** Cradle knows of no other copy. The run makes sure for itself. */
  onlyCopy: boolean;
  /** Where the catalogue has its audio now. */
  source?: AudioLocation;
  /** The user deletes it, so it goes even if the bin cannot take it, and can be brought back. */
  byUser?: boolean;
  /** An episode that has been heard is not kept. */
  skipsBin?: boolean;
  /** The id of the new track that takes its place. Without that one, it stays. */
  successor?: string;
}

/** What Cradle's state is to say once the whole job is done. */
export type SyncMemory = Pick<State, 'syncedLists' | 'choices' | 'formerAlbums' | 'refusals'>;

/** What the run does. */
export interface Effects {
  writes: Write[];
  /** Tracks that get a new file's tags, on a player that keeps tags in its index alone. */
  retags: Transfer[];
  removals: Removal[];
  /** Covers and lyrics that are out of date on the player. */
  extras?: ExtrasUpdate[];
  /** Ids of lists that go with the removals. */
  removedLists: string[];
  /** The writes fit only if each file that is replaced is deleted at once. */
  deletesAsItGoes: boolean;
  /** Stars and plays for the library's store. */
  report?: { catalogue: LibraryCatalogue; report: PlayerReport };
  /** The player's playlists that the library is to have too. */
  libraryEdits?: { catalogue: LibraryCatalogue; edits: LibraryEdit[] };
  /** The player's files are mended first, and then given back the names and lists of `restore`. */
  repair?: { restore?: SavedIndex; original?: string };
  /** By track id: the entry of the bin that is of no more use once that track has landed. */
  restored?: Map<string, string>;
}

/** How the player stands once the whole job is done. */
export interface StateAfter {
  /** Those that the job removes are still among them. */
  tracks: Track[];
  /** The editable lists, likewise. */
  lists: TrackList[];
  /** Names of the lists that come from playlist files, and are whole only when the job is. */
  playlistsUnderWay: string[];
  /** What Cradle's state is to say afterwards, even if the job is stopped. */
  remember: Partial<
    Pick<State, 'model' | 'settings' | 'libraries' | 'syncedLists' | 'choices' | 'gone'>
  >;
  sync?: SyncMemory;
  /** What the plan has left over, if a sync had to leave albums out. */
  roomBytes?: number;
}

/** What a planner has to tell, apart from the changes themselves. */
export type Remarks = Pick<Plan, 'findings' | 'ratings' | 'filled' | 'present'> &
  Pick<Plan, 'skipped' | 'notices' | 'overBytes' | 'leftOut'>;

/** What a planner decides. What it leaves out stays as it is. */
export interface Draft {
  effects?: Partial<Effects>;
  state?: Partial<StateAfter>;
  preview?: Partial<Remarks>;
  undo?: Request;
}

export interface Planned {
  effects: Effects;
  state: StateAfter;
  /** The preview. */
  plan: Plan;
  /** The request that takes the job back, where the plan can tell. */
  undo?: Request;
}

export interface Job extends Planned {
  opened: OpenPlayer;
  /** Tells whether the player is still as it was planned for. */
  revision: number;
  /** The player that a copy reads from. */
  sourcePlayer?: OpenPlayer;
  /** Keeps on the computer what the job has learnt, also when it is idle. Gives notices. */
  afterRun?(outcome: Outcome): Promise<string[]>;
}
