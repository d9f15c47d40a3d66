// The contract between the page and the main process: every call and every event, once.

import * as v from 'valibot';
import type { AudioFormat } from './audio-format.ts';
import type { BinContents } from './bin.ts';
import { choiceCalls } from './choice-calls.ts';
import type { Fault } from './errors.ts';
import type { WrapContents } from './formats/mp3wrap/contents.ts';
import { takes, text, type Given } from './ipc-call.ts';
import type { Backup, Outcome, Plan, Progress } from './jobs.ts';
import { libraryCalls, type LibraryStatus } from './library-calls.ts';
import type { Meeting } from './meeting.ts';
import type { PlayerView } from './model.ts';
import type { LibraryUpdate } from './music-library.ts';
import { pairCalls } from './pair-calls.ts';
import { folderSettingsSchema, modelIds, type Model, type ModelId } from './player-models.ts';
import { playsCalls } from './plays-calls.ts';
import { podcastCalls } from './podcast-calls.ts';
import { requestSchema, type Request } from './requests.ts';
import { sessionCalls, type SessionJobKind } from './session-calls.ts';
import type { Tags } from './tags.ts';

export type Direction = 'undo' | 'redo';

/** A job on a player that Undo can take back, or Redo do again. */
export interface ListedStep {
  id: string;
  label: string;
  isUndone?: boolean;
}

/** A player that is there now. */
export interface PlayerEntry {
  path: string;
  /** Its volume label or folder name. */
  label: string;
  model: ModelId;
  /** Once it is read: with the name, capabilities and settings that its volume gives. */
  openedModel?: Model;
  kind: 'volume' | 'folder' | 'demo';
  ejecting: boolean;
  steps: ListedStep[];
  /** What its remembered sync would change. */
  changesWaiting: number;
  /** Audio files on it that it cannot see. */
  strays: string[];
  /** The jobs that were cut off from this very player, in the order that they would go on. */
  unfinished: { label: string; tracksDone?: number }[];
}

/** What the sidebar lists. */
export interface SidebarState {
  models: Model[];
  players: PlayerEntry[];
  /** As Node names it. */
  platform: string;
  /** Why players are not found by themselves on this computer. */
  noDetection?: Fault;
  library?: string;
  sessions: string[];
}

export type { LibraryStatus };

export interface ShownMeeting extends Meeting {
  /** How many ratings and playlists the library could take from the player. */
  toTake: { ratings: number; playlists: number };
  /** The library's folders that could not be reached. What they hold counts as only on the player. */
  away: string[];
}

/** How far a player has been compared with the open library. */
export interface ComparisonStatus {
  stage: 'due' | 'running' | 'done' | 'cancelled' | 'failed';
  progress?: Progress;
  fault?: Fault;
  /** The last result. An event leaves it out if it has not changed. */
  meeting?: ShownMeeting | null;
}

export interface TrackDetails {
  format: AudioFormat;
  /** Such as "Ogg Vorbis". */
  formatName: string;
  tags: Tags;
  /** Of a track in the library. */
  file?: string;
}

export type JobKind = Request['kind'] | 'wrap' | 'unwrap' | 'check-wrap' | SessionJobKind;

export interface JobState {
  id: string;
  kind: JobKind;
  player?: string;
  /** The other player, which a copy reads. */
  from?: string;
  stage: 'waiting' | 'planning' | 'asking' | 'running' | 'stopping';
  progress?: Progress;
  bytesNeeded?: number;
}

export interface JobResult extends Pick<JobState, 'id' | 'kind' | 'player'> {
  outcome: Omit<Outcome, 'undo'>;
  /** The same job is offered again once its player is back. */
  resumable?: boolean;
}

/** A plan that runs only if the user agrees. */
export interface Question {
  job: string;
  player: string;
  plan: Plan;
}

/** What the menu bar asks of the page. */
export type Command =
  | (
      | 'open-folder'
      | 'set-up'
      | 'choose-library'
      | 'read-library'
      | 'open-session'
      | 'demo-session'
      | 'find'
      | 'get-info'
    )
  | ('demo' | 'wrap' | 'append' | 'unwrap' | 'undo' | 'redo' | 'shortcuts' | PlayerCommand);

export type PlayerCommand =
  | ('add-files' | 'add-folder' | 'new-list' | 'sync' | 'export' | 'settings')
  | ('compare' | 'check' | 'restore' | 'report' | 'eject');

export interface Events {
  sidebar: SidebarState;
  /** `settled` names the jobs that have ended since the last such event. */
  player: {
    path: string;
    view?: PlayerView;
    fault?: Fault;
    progress?: Progress;
    settled: string[];
  };
  comparison: ComparisonStatus & { path: string };
  libraryStatus: LibraryStatus;
  library: LibraryUpdate;
  jobs: JobState[];
  questions: Question[];
  result: JobResult;
  fault: Fault;
  command: Command;
  /** From the command line or the file manager. */
  opened: { files: string[]; player?: string };
}

/** How loud the window listens, in percent. */
export const volumeSchema = v.pipe(v.number(), v.minValue(0), v.maxValue(100));

const model = v.picklist(modelIds);
const serial = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(0xffffffff));
const player = { player: text };

/** A call that opens a file dialog gives undefined, or nothing, when the user cancels it. */
export const calls = {
  /** The page is listening: main sends it the state of everything. */
  ready: takes({}).gives<{ volume: number }>(),
  rememberVolume: takes({ volume: volumeSchema }),
  /** For the menu bar: the kind of player in view, and the labels of the next steps. */
  focus: takes({ model: v.optional(model), undo: v.optional(text), redo: v.optional(text) }),
  chooseMusic: takes({ kind: v.picklist(['files', 'folders']) }).gives<string[]>(),
  /** Finds the sessions among files that the user has handed over. */
  sortDrop: takes({ paths: v.array(text) }).gives<{ sessions: string[]; music: string[] }>(),
  chooseDestination: takes({}).gives<string | undefined>(),

  /** A folder that is no player yet can be given to `setUp`. */
  openFolder: takes({}).gives<{ path: string; isPlayer: boolean } | undefined>(),
  /** On a player, it switches to another model or firmware, or changes the folder settings. */
  setUp: takes({
    path: text,
    model,
    serial: v.optional(serial),
    folderSettings: v.optional(folderSettingsSchema),
  }).gives<string[]>(),
  openDemo: takes({ model }).gives<string>(),
  refresh: takes(player),
  eject: takes(player).gives<'ejected' | 'closed' | 'kept'>(),
  listBackups: takes(player).gives<Backup[]>(),
  saveReport: takes(player).gives<string | undefined>(),

  /** Cancels the comparison with the library, or starts it again. Its course comes as events. */
  compare: takes({ ...player, isWanted: v.boolean() }),

  listBin: takes({}).gives<BinContents>(),
  emptyBin: takes({ ids: v.array(text) }),
  showInBin: takes({ id: text }),

  /** Queues a job. Its course comes as `jobs`, `questions`, `result` and `player` events. */
  submit: takes({ ...player, job: text, request: requestSchema }),
  answer: takes({ job: text, agreed: v.boolean() }),
  cancel: takes({ job: text }),
  undo: takes({ ...player, step: text }),
  redo: takes({ ...player, step: text }),
  resume: takes({ ...player, agreed: v.boolean() }),

  /** `source` is the path of a player or of the library. */
  trackDetails: takes({ source: text, track: text }).gives<TrackDetails>(),

  wrap: takes({ append: v.boolean() }),
  /** Without a path, the user is asked for one. */
  inspectWrap: takes({ path: v.optional(text) }).gives<WrapContents | undefined>(),
  unwrap: takes({ path: text }),

  ...choiceCalls,
  ...libraryCalls,
  ...pairCalls,
  ...playsCalls,
  ...podcastCalls,
  ...sessionCalls,
};

export type CallName = keyof typeof calls;
export type ArgumentsOf<Name extends CallName> = v.InferOutput<(typeof calls)[Name]['schema']>;
export type ResultOf<Name extends CallName> = Given<(typeof calls)[Name]>;

/** A thrown error loses its fields on the way between processes; a fault does not. */
export type Reply<Value> = { value: Value } | { fault: Fault };

/** The preload's whole offer to the page, as `window.cradle`. */
export interface Bridge<DroppedFile> {
  call<Name extends CallName>(name: Name, args: ArgumentsOf<Name>): Promise<Reply<ResultOf<Name>>>;
  /** Events come as JSON: the bridge copies one long string far faster than 20,000 objects. */
  listen(listener: (name: keyof Events, json: string) => void): void;
  /** The paths of really dropped files, which the page may name from then on. */
  pathsOf(files: DroppedFile[]): Promise<string[]>;
}

export const channels = { call: 'cradle:call', event: 'cradle:event', drop: 'cradle:drop' };

export const pageOrigin = 'cradle://app';

/** Where the page hears a track of a player, or of the music library. */
export function mediaUrl(source: string, track: string): string {
  return `${pageOrigin}/media?${trackQuery(source, track)}`;
}

/** A player reuses the ids of deleted tracks, so `album` keeps an old cover from showing. */
export function coverUrl(source: string, track: string, album: string): string {
  return `${pageOrigin}/cover?${trackQuery(source, track)}&album=${encoded(album)}`;
}

function trackQuery(source: string, track: string): string {
  return `source=${encoded(source)}&track=${encoded(track)}`;
}

/** `encodeURIComponent` throws on half a character, which a tag that was cut short may end in. */
function encoded(text: string): string {
  return encodeURIComponent(text.replace(/\p{Cs}/gu, '\ufffd'));
}
