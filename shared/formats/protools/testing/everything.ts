import { aiffOf, noise, wavOf } from '../../pcm/testing/files.ts';
import type { ClipDraft, SessionDraft } from '../build/draft.ts';

const second = 48_000;
const frames = 4 * second;
const quiet = (seed: number) => noise(seed, frames).map((sample) => sample / 4);

export const audio = {
  'Mono.wav': wavOf([quiet(1)]),
  'Pair.wav': wavOf([quiet(2), quiet(3)], { depth: 'float' }),
  'Split.L': aiffOf([quiet(4)]),
  'Split.R': aiffOf([quiet(5)]),
};

function clip(file: string, start: number, more: Partial<ClipDraft> = {}): ClipDraft {
  return { name: file, file, start: start * second, length: second, offset: 12_345, ...more };
}

const ramp = [
  { position: second, volume: 0 },
  { position: 2 * second, volume: -12 },
];

/** Something of each kind that an export carries, with pans at the centre or hard over. */
export const everything: SessionDraft = {
  files: [...Object.keys(audio), 'Gone.wav'].map((name) => ({
    name,
    frames,
    channels: name === 'Pair.wav' ? 2 : 1,
  })),
  songStart: second,
  tempos: [
    { quarters: 0, bpm: 120 },
    { quarters: 4, bpm: 90 },
  ],
  meters: [
    { quarters: 0, bar: 1, numerator: 4, denominator: 4 },
    { quarters: 8, bar: 3, numerator: 6, denominator: 8 },
  ],
  markers: [
    { name: 'Verse <1> & "2"', start: second },
    { name: 'Loop', start: 2 * second, end: 3 * second },
  ],
  tracks: [
    {
      name: 'Centre',
      volume: -3,
      clips: [
        clip('Mono.wav', 0.5, { gain: -4, fadeIn: 4800 }),
        clip('Mono.wav', 1.5, {
          offset: 2 * second,
          crossfade: 9600,
          fadeOut: 4800,
          curve: 'linear',
        }),
        clip('Mono.wav', 3, { muted: true }),
        clip('Gone.wav', 4),
      ],
    },
    { name: 'Left: a/b', pan: -100, volume: 7, clips: [clip('Pair.wav', 1, { fileChannel: 2 })] },
    {
      name: 'Master',
      pan: 100,
      volumeAutomation: ramp,
      clips: [clip('Mono.wav', 0.5, { length: 2 * second })],
    },
    { name: 'Twin', stereo: true, output: 'Bus', clips: [clip('Pair.wav', 2)] },
    { name: 'Twin', stereo: true, clips: [clip('Split.L', 4, { rightFile: 'Split.R' })] },
    { name: 'Narrow', stereo: true, pan: 0, rightPan: 0, clips: [clip('Pair.wav', 5)] },
    { name: 'Swapped', stereo: true, pan: 100, rightPan: -100, clips: [clip('Pair.wav', 6)] },
    {
      name: 'Envelope',
      clips: [
        clip('Mono.wav', 7, {
          gainEnvelope: [
            { position: 20_000, gain: 3 },
            { position: 50_000, gain: -9 },
          ],
        }),
      ],
    },
    { name: 'Muted', muted: true, clips: [clip('Mono.wav', 0)] },
    { name: 'Bus', kind: 'aux', stereo: true, input: 'Bus', volume: -5 },
    {
      name: 'Keys',
      kind: 'instrument',
      clips: [
        {
          name: 'Tune',
          start: { quarters: 4 },
          length: { quarters: 4 },
          notes: [60, 64, 67].map((pitch, start) => ({ pitch, velocity: 90, start, length: 1 })),
        },
      ],
    },
    { name: 'Out', kind: 'master', stereo: true, volume: -2 },
  ],
};
