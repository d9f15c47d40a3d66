// The part of the page's contract that concerns Pro Tools sessions.

import * as v from 'valibot';
import type { Fault } from './errors.ts';
import { maxChannels } from './formats/pcm/format.ts';
import type { Peaks } from './formats/pcm/peaks.ts';
import type { Change } from './formats/protools/compare/changes.ts';
import {
  sessionExports,
  type ExportReport,
  type OpenedSession,
  type ProjectVersions,
  type Recovery,
  type SessionBlocks,
} from './formats/protools/opened.ts';
import { takes, text } from './ipc-call.ts';

const maxBlockFrames = 1 << 18;

const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const switches = v.object({ muted: v.array(whole), soloed: v.array(whole) });
const sources = v.pipe(
  v.array(v.object({ file: whole, channel: whole })),
  v.minLength(1),
  v.maxLength(maxChannels),
);
const stretch = { start: whole, frames: v.pipe(whole, v.maxValue(maxBlockFrames)) };
const decibels = v.pipe(v.number(), v.maxValue(144));

const heard = v.variant('kind', [
  v.object({ kind: v.literal('mix'), ...switches.entries }),
  v.object({ kind: v.literal('clip'), sources, offset: whole, length: whole, gain: decibels }),
]);

/** What the window plays: the mix, or a stretch of some audio files by itself. */
export type Heard = v.InferOutput<typeof heard>;

export type SessionJobKind = 'export-session' | 'find-audio';

export interface SoundBlock {
  /** Stereo, interleaved. */
  samples: Float32Array;
  /** Files that could not be read just now. */
  faults: Fault[];
}

export const sessionCalls = {
  chooseSession: takes({}).gives<string | undefined>(),
  makeDemoSession: takes({}).gives<string>(),
  openSession: takes({ path: text }).gives<OpenedSession>(),
  readSessionBlocks: takes({ path: text }).gives<SessionBlocks>(),
  /** Asks for one more folder to search, and opens the session again. */
  locateAudio: takes({ path: text }).gives<OpenedSession | undefined>(),
  forgetAudioFolders: takes({ path: text }).gives<OpenedSession>(),
  /** Seeks again any audio that has been moved since it was found. */
  checkAudio: takes({ path: text }).gives<OpenedSession>(),
  /** The versions and takes that these two name may then be opened and heard. */
  listVersions: takes({ path: text }).gives<ProjectVersions>(),
  findRecovery: takes({ path: text }).gives<Recovery>(),
  compareVersions: takes({ before: text, after: text }).gives<Change[]>(),
  renderTake: takes({ path: text, ...stretch }).gives<SoundBlock>(),
  readWaveform: takes({ path: text, file: whole }).gives<Peaks>(),
  renderSession: takes({
    path: text,
    heard,
    ...stretch,
  }).gives<SoundBlock>(),
  exportSession: takes({
    path: text,
    kind: v.picklist(sessionExports),
    switches: v.optional(switches),
  }).gives<ExportReport | undefined>(),
  /** The report's path can be added to a player. */
  mixForPlayer: takes({ path: text, switches }).gives<ExportReport>(),
  copyText: takes({ text: v.string() }),
  forgetSession: takes({ path: text }),
};

export const sessionExtensions = ['ptx', 'ptf', 'pts'];
