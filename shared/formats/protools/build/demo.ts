import type { Note } from '../session.ts';
import type { ClipDraft, SessionDraft, TrackDraft } from './draft.ts';

/** In samples: four beats at 120 a minute and 48 kHz. */
export const demoBar = 96_000;
const bar = demoBar;

/** Bars count from 1. */
function take(
  file: string,
  number: number,
  from: number,
  bars: number,
  more?: Partial<ClipDraft>,
): ClipDraft {
  const start = (from - 1) * bar;
  return {
    name: `${file}-0${number}`,
    file: `${file}.wav`,
    start,
    offset: start,
    length: bars * bar,
    ...more,
  };
}

export const demoChords = [
  [57, 60, 64],
  [53, 57, 60],
  [55, 60, 64],
  [55, 59, 62],
];

/** `pattern` gives the notes of one bar, in quarters from its start. */
function part(
  name: string,
  from: number,
  bars: number,
  pattern: (chord: number[]) => Note[],
): ClipDraft {
  const notes = Array.from({ length: bars }, (_, index) =>
    pattern(demoChords[index % demoChords.length] ?? []).map((note) => ({
      ...note,
      start: note.start + index * 4,
    })),
  );
  return {
    name,
    start: { quarters: (from - 1) * 4 },
    length: { quarters: bars * 4 },
    notes: notes.flat(),
  };
}

const held = (chord: number[]): Note[] =>
  chord.map((pitch) => ({ pitch, velocity: 72, start: 0, length: 3.75 }));

const broken = (chord: number[]): Note[] =>
  [...chord, ...chord.map((pitch) => pitch + 12), ...chord.slice(1).reverse()].map(
    (pitch, step) => ({
      pitch,
      velocity: 96 - step * 4,
      start: step / 2,
      length: 0.45,
    }),
  );

const files = ['Drums', 'Bass', 'Guitar', 'Vocal take 1', 'Vocal take 2', 'Harmony', 'Room tone'];

/** A short song with a little of everything. */
export function demoDraft(): SessionDraft {
  return {
    name: 'Night Ferry',
    bitDepth: 16,
    frameRate: '25',
    startFrame: 90_000,
    files: files.map((name) => ({
      name: `${name}.wav`,
      frames: 41 * bar,
      channels: name === 'Drums' ? 2 : 1,
    })),
    tracks: [
      {
        name: 'Drums',
        stereo: true,
        volume: -4.5,
        inserts: ['Compressor'],
        clips: [
          take('Drums', 1, 5, 16, { fadeIn: bar }),
          take('Drums', 2, 21, 16, { crossfade: bar / 2, fadeOut: bar * 2 }),
        ],
      },
      {
        name: 'Bass',
        volume: -4,
        comment: 'Direct, flatwound strings',
        inserts: ['Equaliser', 'Compressor'],
        clips: [take('Bass', 1, 5, 16), take('Bass', 2, 25, 12, { gain: -3, fadeOut: bar })],
      },
      {
        name: 'Guitar',
        volume: -6,
        pan: -35,
        clips: [
          take('Guitar', 1, 1, 12, { fadeIn: bar * 2 }),
          take('Guitar', 2, 13, 8, { crossfade: bar }),
          take('Guitar', 3, 21, 4, { muted: true }),
          take('Guitar', 4, 29, 12, { fadeOut: bar * 4 }),
        ],
      },
      {
        name: 'Lead vocal',
        comment: 'Second take, but for the first verse',
        inserts: ['Equaliser'],
        sends: [{ output: 'Reverb', volume: -12 }],
        volumeAutomation: [0, 12, 13, 21, 22].map((at, index) => ({
          position: at * bar,
          volume: index >> 1 === 1 ? 2 : -3,
        })),
        clips: [
          take('Vocal take 1', 1, 5, 7.5, { fadeIn: bar / 4, fadeOut: bar / 2 }),
          take('Vocal take 2', 1, 13, 8, { gain: 1.5 }),
          take('Vocal take 2', 2, 25, 12, { fadeOut: bar }),
        ],
        alternates: [{ name: 'Lead vocal.01', clips: [take('Vocal take 1', 2, 5, 32)] }],
      },
      {
        name: 'Harmony',
        pan: 40,
        clips: [
          take('Harmony', 1, 13, 8),
          { name: 'Last chorus stack', start: 28 * bar, length: 8 * bar },
        ],
      },
      {
        name: 'Piano',
        kind: 'instrument',
        inserts: ['Upright piano'],
        clips: [part('Piano verse', 1, 12, broken), part('Piano bridge', 21, 8, broken)],
      },
      {
        name: 'Strings',
        kind: 'midi',
        clips: [part('Strings chorus', 13, 8, held), part('Strings ending', 29, 12, held)],
      },
      {
        name: 'Reverb',
        kind: 'aux',
        stereo: true,
        input: 'Reverb',
        volume: -9,
        inserts: ['Plate reverb'],
      },
      { name: 'Mix', kind: 'master', stereo: true, inserts: ['Limiter'] },
    ],
    tempos: [
      { quarters: 0, bpm: 120 },
      { quarters: 144, bpm: 108 },
    ],
    meters: [{ quarters: 0, bar: 1, numerator: 4, denominator: 4 }],
    keys: [{ quarters: 0, major: false, sharps: 0 }],
    markers: [
      { name: 'Intro', start: { quarters: 0 } },
      { name: 'Verse', start: { quarters: 16 } },
      { name: 'Chorus', start: { quarters: 48 }, comment: 'Lift the harmony here' },
      { name: 'Bridge', start: { quarters: 80 } },
      { name: 'Last chorus', start: { quarters: 112 } },
      { name: 'Ending', start: { quarters: 144 }, comment: 'Slower' },
    ],
    metadata: { title: 'Night Ferry', TPE1: 'Cradle demo' },
  };
}

/** The demo as it grew, oldest first: each is the next one with a few edits taken back. */
export function earlierDemoDrafts(): SessionDraft[] {
  const edit = (draft: SessionDraft, name: string, change: Partial<TrackDraft>): SessionDraft => ({
    ...draft,
    tracks: draft.tracks?.map((track) => (track.name === name ? { ...track, ...change } : track)),
  });
  const latest = { ...demoDraft(), isBackup: true };
  const fourth = edit(latest, 'Guitar', { volume: -3 });
  const third = edit({ ...fourth, markers: fourth.markers?.slice(0, -1) }, 'Bass', {
    inserts: ['Equaliser'],
    clips: [
      take('Bass', 1, 5, 18),
      take('Bass', 2, 25, 12, { start: 26 * bar, gain: -3, fadeOut: bar }),
    ],
  });
  const second = {
    ...third,
    tracks: third.tracks?.filter(({ name }) => name !== 'Harmony'),
    files: third.files?.filter(({ name }) => name !== 'Harmony.wav'),
  };
  const first = edit({ ...second, tempos: second.tempos?.slice(0, 1) }, 'Strings', { clips: [] });
  return [first, second, third, fourth];
}

/** The demo a little later, as it was being saved when the computer crashed. */
export function crashedDemoDraft(): SessionDraft {
  const draft = demoDraft();
  const overdub: TrackDraft = {
    name: 'Overdub',
    clips: [take('Overdub', 1, 29, 8, { offset: 0 })],
  };
  return {
    ...draft,
    isBackup: true,
    files: [...(draft.files ?? []), { name: 'Overdub.wav', frames: 8 * bar }],
    tracks: draft.tracks?.toSpliced(5, 0, overdub),
  };
}
