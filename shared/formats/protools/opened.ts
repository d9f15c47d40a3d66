import type { Fault } from '../../errors.ts';
import type { ByteOrder } from '../binary/reader.ts';
import type { Block } from './blocks.ts';
import type { Change } from './compare/changes.ts';
import type { AudioFile, Session, SessionPart } from './session.ts';

/** How a file on disk was recognised. `name` alone counts only where Pro Tools keeps the file. */
export type FoundBy = 'id' | 'name and length' | 'name';

export interface SoughtFile extends AudioFile {
  missing: boolean;
  foundAt?: string;
  foundBy?: FoundBy;
  /** For a file that was found: why it will not sound as it did in Pro Tools. */
  flaw?: 'empty' | 'unreadable' | 'cut short' | 'of another length';
  /** For a missing file: a different recording that has its name. */
  namesake?: string;
}

/** A session read from disk, with where each audio file is. */
export interface OpenedSession extends Session {
  audioFiles: SoughtFile[];
  /** Where audio was sought besides the project's folder. */
  audioFolders: string[];
  /** Folders that could not be searched to the end. */
  searchNotes: string[];
  path: string;
  /** The file's name. */
  name: string;
  size: number;
}

/** Whether a session failed to open for what is in its file, so that another version may help. */
export function isBeyondReading({ code }: Fault): boolean {
  return ['damaged', 'unsupported', 'limit', 'io'].includes(code);
}

/** One saved state of a project: the session, an earlier save or an automatic backup. */
export interface Version {
  path: string;
  name: string;
  /** The file's date, in ISO 8601. A session does not record when it was saved. */
  savedAt: string;
  isBackup: boolean;
  damaged: boolean;
  /** Why nothing of it can be read. */
  fault?: Fault;
  lost?: SessionPart[];
  /** What changed from the version before it, in a line. */
  summary: string;
}

/** A recording that a version does not know of. */
export interface LostTake {
  path: string;
  name: string;
  /** The file's date, in ISO 8601. */
  recordedAt: string;
  sampleRate: number;
  channels: number;
  /** In frames. */
  length: number;
  /** The time stamp in the file, in samples from midnight. */
  timeReference?: number;
  /** The same as timecode, and as samples from the session's start: where it was recorded. */
  timecode?: string;
  start?: number;
}

/** The way back from a crash. */
export interface Recovery {
  /** The files' dates are those of a copy, so the order comes from the backups' numbers. */
  areDatesDoubtful: boolean;
  newestWhole?: {
    path: string;
    savedAt: string;
    /** Than the session that was asked about. */
    isEarlier: boolean;
    hasOtherName: boolean;
    /** The edits that it lacks, of those that can be read in the damaged session. */
    lacks: Change[];
  };
  /** Newer than that version, and not used by it. */
  lostTakes: LostTake[];
}

export interface ProjectVersions extends Recovery {
  /** Oldest first. */
  versions: Version[];
}

export interface BlockNode extends Block {
  /** 0 at the top level. */
  depth: number;
}

/** What the block view needs. */
export interface SessionBlocks {
  /** The whole file, unmasked. */
  bytes: Uint8Array;
  byteOrder: ByteOrder;
  platform: string;
  /** In file order, so each block is followed by its descendants. */
  blocks: BlockNode[];
  warnings: string[];
}

export const sessionExports = [
  'stems',
  'mix',
  'rpp',
  'dawproject',
  'ardour',
  'text',
  'csv',
  'midi',
  'json',
  'unmasked',
] as const;

export type SessionExport = (typeof sessionExports)[number];

export interface ExportReport {
  kind: SessionExport;
  /** The file or folder that was asked for. */
  path: string;
  /** What it could not carry. */
  notes: string[];
  /** The audio files that it needed and could not read. */
  missing: Fault[];
  /** The mix's highest sample, once it is written. Full scale is 1. */
  peak?: number;
  stems?: { track: string; path: string; peak?: number }[];
}
