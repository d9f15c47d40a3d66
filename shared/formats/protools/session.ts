import type { ByteOrder } from '../binary/reader.ts';

/** What a session holds. Every position and length is in samples from the session's start. */
export interface Session extends Settings {
  byteOrder: ByteOrder;
  masked: boolean;
  /** Where the last clip or fade of an active playlist ends. */
  length: number;
  counts: Counts;
  audioFiles: AudioFile[];
  /** The audio clip list, one per channel. */
  regions: Region[];
  clipGroups: ClipGroup[];
  midiClips: MidiClip[];
  tracks: Track[];
  /** In a damaged session: clips that survive, but whose track does not. */
  unplaced?: Playlist[];
  markers: Marker[];
  /** Empty means 120 beats per minute, unless `lost` names the tempo. */
  tempos: Tempo[];
  /** Empty means 4/4, unless `lost` names the meter. */
  meters: Meter[];
  keys: Key[];
  plugIns: PlugIn[];
  ioPaths: IoPath[];
  metadata: MetadataField[];
  /** Values in this session that nobody has checked against Pro Tools. */
  unverified: Caveat[];
  /** What could not be read. Empty for a whole session. */
  warnings: string[];
  /** In a damaged session: the parts that are missing, wholly or in part. */
  lost?: SessionPart[];
}

export const sessionParts = [
  ...(['tracks', 'clips', 'fades', 'clip gain', 'notes', 'audio files', 'track settings'] as const),
  ...(['plug-ins', 'markers', 'tempo', 'meter', 'keys', 'sample rate', 'timecode'] as const),
  ...(['I/O paths', 'metadata'] as const),
];

export type SessionPart = (typeof sessionParts)[number];

export interface Settings {
  product: string;
  /** Of the program that saved the file, which may have saved it in an older format. */
  version: string;
  platform: string;
  format?: 'pts' | 'ptf' | 'ptx';
  savedPath: string;
  /** In an automatic backup, the name of the session that it was made from. */
  backupOf?: string;
  sampleRate: number;
  bitDepth: number;
  audioFileType?: string;
  ioSettingsPath?: string;
  timecode?: Timecode;
}

export interface Timecode {
  /** As Pro Tools names it: `29.97 drop`. */
  name: string;
  /** Frames counted in a second of timecode: 30 for 29.97. */
  base: number;
  /** Frames that really pass in a second. */
  rate: number;
  drop: boolean;
  startFrame: number;
}

/** Of what is stored, whether or not a track shows it. */
export interface Counts {
  /** Of audio clips and clip groups, per channel, on all playlists. */
  clipPlacements: number;
  fadePlacements: number;
  midiNotes: number;
}

/** In a damaged session, a file that no track is seen to play is `unknown`. */
export type FileUse =
  'timeline' | 'alternate playlist' | 'clip group' | 'fade' | 'unused' | 'unknown';

export interface AudioFile {
  name: string;
  /** In frames, at the file's own rate. */
  length: number;
  /** Where it was when the session was saved, from the volume on. */
  path: string;
  sampleRate: number;
  channels: number;
  bitDepth: number;
  type?: string;
  /** In hex. Pro Tools also writes it into the file, where it outlasts a change of name. */
  id?: string;
  use: FileUse;
}

export interface Gain {
  /** Decibels, or `envelope` for a gain that varies. */
  gain?: number | 'envelope';
  /** The points of a gain that varies. Positions count from the start of the audio file. */
  gainEnvelope?: { position: number; gain: number }[];
}

/** Which audio a clip plays. */
export interface FileLink {
  /** A position in `audioFiles`, where two files may have one name. */
  fileIndex?: number;
  /** The channel of that file, from 1. */
  fileChannel?: number;
}

export interface Region extends Gain, FileLink {
  name: string;
  /** The name of its audio file. */
  file: string;
  offset: number;
  length: number;
}

export interface ClipGroup {
  name: string;
  length: number;
}

export interface MidiClip {
  name: string;
  length: number;
  noteCount: number;
  /** As if it stood at the song start; only in old sessions whose MIDI tracks are not decoded. */
  notes?: Note[];
}

export interface Note {
  pitch: number;
  velocity: number;
  start: number;
  length: number;
}

export interface Clip extends Gain, FileLink {
  name: string;
  kind: 'audio' | 'group' | 'midi';
  /** From 1. */
  channel: number;
  start: number;
  length: number;
  muted: boolean;
  file?: string;
  offset?: number;
  notes?: Note[];
}

export interface Fade {
  kind: 'in' | 'out' | 'cross';
  channel: number;
  start: number;
  length: number;
  /** The clip edge that it is tied to. A rendered fade is tied to its own start. */
  anchor: number;
  curve?: 'equal power' | 'linear';
  /** Bent by hand, an S or a preset: shapes whose formulas are not known. */
  shaped?: true;
}

export interface Playlist {
  name: string;
  clips: Clip[];
  fades: Fade[];
  /** Damage has taken some of its clips or fades. */
  incomplete?: true;
}

export type TrackKind =
  'audio' | 'midi' | 'aux' | 'master' | 'instrument' | 'video' | 'vca' | 'folder' | 'unknown';

/** An input, output or bus. A bus joins the tracks that name its `id`. */
export interface Connection {
  name: string;
  id: string;
}

export interface Fader {
  /** Decibels; -144 is silence. */
  volume?: number;
  /** One value per channel, from -100 (left) to 100. */
  pan?: number[];
  muted?: boolean;
  volumeAutomation?: { position: number; volume: number }[];
  /** Left out when none is assigned. */
  output?: Connection & { active: boolean };
}

export interface Send extends Fader {
  /** `A` to `J`. */
  slot: string;
  preFader: boolean;
}

export interface MixerSettings extends Fader {
  solo?: boolean;
  inactive?: boolean;
  hidden?: boolean;
  input?: Connection;
  sends?: Send[];
}

export interface Track extends MixerSettings {
  name: string;
  /** In hex. It outlasts a change of name. A `.pts` has none. */
  id?: string;
  kind: TrackKind;
  /** Not known for every kind of track. */
  channels?: number;
  comment: string;
  /** The name of the active playlist, whose `clips` and `fades` these are. */
  playlist?: string;
  clips: Clip[];
  fades: Fade[];
  /** Damage has taken some of those clips or fades. */
  incomplete?: true;
  alternates: Playlist[];
  /** Plug-in names. */
  inserts: string[];
  /** For a folder track. A routing folder is also an aux input. */
  folder?: 'basic' | 'routing';
  /** The position in `tracks` of the folder that holds it. */
  parent?: number;
}

export interface Marker {
  number: number;
  name: string;
  kind: 'marker' | 'selection';
  position: number;
  end: number;
  comment: string;
}

/** A point of the conductor tracks. Its `tick` counts from the song start, 960,000 a quarter. */
interface TempoMapPoint {
  position: number;
  tick: number;
}

export interface Tempo extends TempoMapPoint {
  bpm: number;
  /** The length of the beat that `bpm` counts. */
  beatTicks: number;
}

export interface Meter extends TempoMapPoint {
  bar: number;
  numerator: number;
  denominator: number;
}

export interface Key extends TempoMapPoint {
  name: string;
  major: boolean;
  /** Negative for flats. */
  sharps: number;
}

export interface PlugIn {
  name: string;
  kind: 'plug-in' | 'elastic audio' | 'unknown';
  /** Its maker, product and variant codes. */
  id: string;
  bundle?: string;
  inputs: number;
  outputs: number;
  /** Positions in `tracks`, one for each insert. */
  tracks: number[];
}

export interface IoPath {
  name: string;
  kind: string;
  channels: number[];
}

export interface MetadataField {
  name: string;
  key: string;
  values: string[];
}

export interface Caveat {
  /** Where the value stands in the session's JSON. */
  field: string;
  label: string;
  reason: string;
}
