import { encodeWavHeader, originator } from '../../../shared/formats/pcm/wav.ts';
import { demoBar, demoChords } from '../../../shared/formats/protools/build/demo.ts';

const sampleRate = 48_000;
const beatSeconds = demoBar / 4 / sampleRate;

/** The level of a part at a time in its bar, in seconds. `side` is 0 for left and 1 for right. */
type Part = (chord: number[], seconds: number, side: number) => number;

const tone = (pitch: number, seconds: number): number =>
  Math.sin(2 * Math.PI * 440 * 2 ** ((pitch - 69) / 12) * seconds);

/** Of the note that sounds at `seconds`: its number in the bar, its age, and a level without clicks. */
function noteAt(seconds: number, beats: number): [number: number, age: number, gate: number] {
  const length = beats * beatSeconds;
  const age = seconds % length;
  return [Math.floor(seconds / length), age, Math.min(1, age / 0.003, (length - age) / 0.02)];
}

const drums: Part = (_, seconds, side) => {
  const [beat, age] = noteAt(seconds, 1);
  const noise = (Math.sin(seconds * 9e6 * (1 + side)) * 43_758) % 1;
  const kick = Math.sin(330 * age + 9 * (1 - Math.exp(-age * 40))) * Math.exp(-age * 11);
  const snare = (0.6 * noise + 0.3 * tone(55, age)) * Math.exp(-age * 20);
  return (
    0.62 * (beat % 2 === 0 ? kick : snare) + 0.12 * noise * Math.exp(-noteAt(seconds, 0.5)[1] * 70)
  );
};

const bass: Part = ([root = 0], seconds) => {
  const [, age, gate] = noteAt(seconds, 1.5);
  const barEnd = Math.min(1, (4 * beatSeconds - seconds) / 0.02);
  return (
    0.45 *
    gate *
    barEnd *
    Math.exp(-age * 2.5) *
    (tone(root - 24, age) + 0.4 * tone(root - 12, age))
  );
};

const guitar: Part = (chord, seconds) => {
  const [number, age, gate] = noteAt(seconds, 0.5);
  const pitch = chord[number % 3] ?? 0;
  const overtones =
    (0.5 * tone(pitch + 12, age) + 0.3 * tone(pitch + 19, age)) * Math.exp(-age * 9);
  return (
    (number % 3 === 0 ? 0.42 : 0.28) * gate * Math.exp(-age * 6) * (tone(pitch, age) + overtones)
  );
};

function voice(steps: number[]): Part {
  return (chord, seconds) => {
    const [number, age] = noteAt(seconds, 4 / steps.length);
    const pitch = (chord[steps[number] ?? 0] ?? 0) + 12;
    const wavering = age + 0.0002 * Math.sin(age * 34);
    const swell = Math.sin((Math.PI * age * steps.length) / (4 * beatSeconds)) ** 2;
    return (
      (0.34 - 0.07 * number) * swell * (tone(pitch, wavering) + 0.3 * tone(pitch + 12, wavering))
    );
  };
}

/** By file name. */
export const demoParts: Record<string, Part> = {
  'Drums.wav': drums,
  'Bass.wav': bass,
  'Guitar.wav': guitar,
  'Vocal take 1.wav': voice([2, 1]),
  'Vocal take 2.wav': voice([2, 1, 2, 0]),
  'Harmony.wav': voice([1]),
  'Overdub.wav': voice([0, 2]),
};

/** A 16-bit WAV that repeats the part over the demo's chords. */
export function demoAudio(
  part: Part,
  channels: number,
  frames: number,
  timeReference?: number,
): Uint8Array {
  const samples = new Int16Array(frames * channels);
  const round = Math.min(samples.length, demoChords.length * demoBar * channels);
  for (let at = 0; at < round; at++) {
    const frame = Math.floor(at / channels);
    const chord = demoChords[Math.floor(frame / demoBar)] ?? [];
    samples[at] = 32_767 * part(chord, (frame % demoBar) / sampleRate, at % channels);
  }
  for (let at = round; at < samples.length; at += round) samples.copyWithin(at, 0, round);
  const header = encodeWavHeader({
    channels,
    sampleRate,
    frames,
    timeReference,
    sampleBytes: 2,
    coding: 'signed',
  });
  const file = Buffer.concat([header, new Uint8Array(samples.buffer)]);
  // It stands for a recording, so it must not have the mark of what Cradle has rendered.
  file.write(`${originator} demo`, file.indexOf(originator));
  return file;
}
