import type { Fault } from '../../../shared/errors.ts';
import type { Change, Finding, Plan } from '../../../shared/jobs.ts';
import type { Track, TrackList } from '../../../shared/model.ts';
import type { Request, RequestOf } from '../../../shared/requests.ts';
import type { State } from '../storage/state.ts';
import type { Source } from './intake/sources.ts';

/** A track file to be written from a file on the computer. */
export interface Transfer {
  action: 'add' | 'update';
  /** Its `bytes` and `durationMs` are estimates. */
  track: Track;
  source: Source;
  /** Set when it is converted, to MP3 at this many kbit/s. */
  bitrate?: number;
  /** The length of the track that an update replaces. */
  replacesMs?: number;
}

/** A track file to be written again from itself, with other tags or at another path. */
export interface Rewrite {
  action: 'rewrite';
  track: Track;
  from: Track;
}

export type Write = Transfer | Rewrite;

export interface Export {
  track: Track;
  /** From the export's folder, with `/`. */
  path: string;
}

/** What a planner decides, as plain data. */
export interface Steps {
  /** The tracks once every write has landed. Those in `removals` are still among them. */
  tracks: Track[];
  /** The editable lists, likewise. */
  lists: TrackList[];
  /** Names of the lists that come from playlist files, and are whole only when the job is. */
  claimedLists: string[];
  writes: Write[];
  removals: Track[];
  /** Ids of lists that go with the removals. */
  removedLists: string[];
  /** The writes fit only once the files that they replace, and the removals, are gone. */
  tight: boolean;
  /** What Cradle's state is to say afterwards. */
  remember: Partial<Pick<State, 'model' | 'settings' | 'syncedLists'>>;
  exports: Export[];
  /** Written beside the exports. */
  playlistFile?: { name: string; text: string };
  undo?: Request;
  findings: Finding[];
  present: string[];
  skipped: Fault[];
  notices: string[];
  overBytes: number;
}

export interface Job {
  root: string;
  plan: Plan;
  steps: Steps;
  /** Tells whether the player is still as it was planned for. */
  revision: number;
}

export function isExport(request: Request): request is RequestOf<'export' | 'export-list'> {
  return request.kind === 'export' || request.kind === 'export-list';
}

export function isMending({ kind }: Request): boolean {
  return kind === 'repair' || kind === 'restore';
}

export function changeOf(action: Change['action'], track: Track): Change {
  const { id, title, artist, album, albumArtist, path, bytes } = track;
  return { action, track: id, title, artist, album, albumArtist, path, bytes };
}
