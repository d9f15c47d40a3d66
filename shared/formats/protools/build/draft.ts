import type { ByteOrder } from '../../binary/reader.ts';
import type { Fade, Gain, Note, TrackKind } from '../session.ts';

/** In samples, or in quarter notes from the song start. */
export type When = number | { quarters: number };

export interface ClipDraft extends Gain {
  name: string;
  start: When;
  length: When;
  /** In the unit of `length`, and so are the notes. */
  offset?: number;
  /** The name of one of the session's `files`. With neither this nor `notes`, it is a group. */
  file?: string;
  /** For a stereo clip whose channels are two files. */
  rightFile?: string;
  notes?: Note[];
  muted?: boolean;
  /** Lengths in samples, for a clip whose start and length are. */
  fadeIn?: number;
  fadeOut?: number;
  /** Centred on the clip's start. */
  crossfade?: number;
  /** Of its fades; equal power unless given. */
  curve?: Fade['curve'];
  shaped?: boolean;
  /** From 1. Unless given, each channel of the track plays its own of the file. */
  fileChannel?: number;
}

export interface TrackDraft {
  name: string;
  kind?: Exclude<TrackKind, 'unknown'>;
  stereo?: boolean;
  comment?: string;
  clips?: ClipDraft[];
  alternates?: { name: string; clips: ClipDraft[] }[];
  inserts?: string[];
  volume?: number;
  pan?: number;
  rightPan?: number;
  volumeAutomation?: { position: number; volume: number }[];
  muted?: boolean;
  solo?: boolean;
  inactive?: boolean;
  /** The names of buses. */
  input?: string;
  output?: string;
  sends?: { output: string; volume: number; preFader?: boolean }[];
  /** The name of the folder track that holds it. */
  folder?: string;
}

/** A session to build, for the demo, tests and benchmarks. Pro Tools could not open the result. */
export interface SessionDraft {
  name?: string;
  isBackup?: boolean;
  /** Of a backup; 1 unless given. */
  number?: number;
  format?: 'pts' | 'ptf' | 'ptx';
  byteOrder?: ByteOrder;
  masked?: boolean;
  sampleRate?: number;
  bitDepth?: number;
  frameRate?: '24' | '25' | '29.97' | '29.97 drop' | '30' | '23.976';
  startFrame?: number;
  /** The sample at which the song starts. */
  songStart?: number;
  files?: { name: string; frames: number; channels?: number; id?: string }[];
  /** Files that clip groups play. */
  groupedFiles?: string[];
  tracks?: TrackDraft[];
  tempos?: { quarters: number; bpm: number; beatTicks?: number }[];
  meters?: { quarters: number; bar: number; numerator: number; denominator: number }[];
  keys?: { quarters: number; major: boolean; sharps: number }[];
  markers?: { name: string; start: When; end?: When; comment?: string }[];
  /** By the ending of the key: `title`, `TPE1`, `contributor`, `location`. */
  metadata?: Record<string, string | string[]>;
}
