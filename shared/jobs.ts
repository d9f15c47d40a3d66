import type { Fault } from './errors.ts';
import type { VolumeName } from './pair.ts';
import type { Request } from './requests.ts';

/** What a job does to one track. */
export interface Change {
  action: 'add' | 'update' | 'rewrite' | 'remove' | 'export';
  /** The track's id on the player. */
  track: string;
  title: string;
  artist: string;
  album: string;
  albumArtist: string;
  /** Its path on the player. */
  path: string;
  /** On a paired player. `path` starts at that volume's root. */
  volume?: VolumeName;
  /** The file on the computer that is read, or for an export written. */
  file?: string;
  /** The id in the catalogue of what is read. */
  source?: string;
  /** The fill brings it, not the choice. */
  byFill?: boolean;
  bytes: number;
  /** Why it is converted, such as "FLAC to MP3 at 192 kbit/s". */
  conversion?: string;
  /** Why, as a sentence. For an update, what changes. */
  reason: string;
  /** On a removal: Cradle knows of no other copy. */
  onlyCopy?: boolean;
  /** The audio that is removed or replaced goes to the bin. */
  toBin?: boolean;
}

export interface ListChange {
  name: string;
  action: 'create' | 'change' | 'delete';
}

/** Stars that a sync carries from one side to the other. */
export interface RatingChange {
  track: string;
  title: string;
  rating: number;
  to: 'player' | 'library';
  /** Set when both sides had changed: the library's stars, which give way to the player's. */
  overrules?: number;
}

export interface Finding {
  kind:
    | 'damaged-index'
    | 'entry-without-file'
    | 'file-without-entry'
    | 'cut-track'
    | 'leftover'
    | 'dead-playlist-line'
    | 'wrong-key'
    | 'wrong-copy'
    | 'wrong-cover';
  /** From the player's root. */
  path: string;
  message: string;
  /** What a repair does about it. Absent when it can do nothing. */
  repair?: string;
}

/** The preview of a job: what `--dry-run` prints and what the run then does. */
export interface Plan {
  request: Request;
  changes: Change[];
  /** Names of the folders and playlists that are made, changed or deleted. */
  lists: string[];
  /** What happens to each of those. */
  listChanges: ListChange[];
  ratings: RatingChange[];
  /** The catalogue's ids of the albums that fill the room which a sync's choice leaves. */
  filled: string[];
  findings: Finding[];
  /** Files that are on the player already. No failure. */
  present: string[];
  /** What will not be taken, and why. */
  skipped: Fault[];
  notices: string[];
  /** What the job adds, less what it frees. */
  bytesNeeded: number;
  freeBytesAfter: number;
  /** How much more room it would take for everything to fit. What does not fit is in `skipped`. */
  overBytes: number;
  /** How much that is. */
  leftOut?: { albums: number; tracks: number };
  /** Running it would write nothing. */
  idle: boolean;
}

export function emptyPlan(request: Request, freeBytes: number): Plan {
  return {
    request,
    changes: [],
    lists: [],
    listChanges: [],
    ratings: [],
    filled: [],
    findings: [],
    present: [],
    skipped: [],
    notices: [],
    overBytes: 0,
    bytesNeeded: 0,
    freeBytesAfter: freeBytes,
    idle: false,
  };
}

export function emptyOutcome({ present, skipped, notices }: Plan): Outcome {
  return { status: 'done', changes: [], present, skipped: [...skipped], notices: [...notices] };
}

export interface Progress {
  phase: 'opening' | 'reading' | 'converting' | 'copying' | 'finishing';
  /** The track or file at hand. */
  item: string;
  done: number;
  /** 0 while unknown. */
  total: number;
  bytesDone: number;
  bytesTotal: number;
}

export interface Outcome {
  /** `interrupted`: the player failed or left. Running the request again finishes it. */
  status: 'done' | 'cancelled' | 'interrupted';
  /** The changes that took effect. */
  changes: Change[];
  present: string[];
  /** The plan's skipped files, and those that failed on the way. */
  skipped: Fault[];
  notices: string[];
  /** What interrupted it. */
  fault?: Fault;
  /** The request that takes an edit back. Its own outcome's `undo` is the redo. */
  undo?: Request;
}

/** An index of a player as it once stood, kept on the computer. */
export interface Backup {
  id: string;
  /** ISO 8601. */
  savedAt: string;
  tracks: number;
  lists: number;
  /** The whole index as another program left it, and not one of Cradle's lists of it. */
  original?: true;
}
