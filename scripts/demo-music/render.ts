import type { Piece } from './albums.ts';
import { bass, sampleRate, type Instrument } from './instruments.ts';

type Stereo = [Float32Array, Float32Array];

const majorScale = [0, 2, 4, 5, 7, 9, 11];
/** Steps above a chord's root, one to a quaver. */
const arpeggio = [0, 4, 7, 4, 9, 7, 4, 2];
const noteSeconds = 3;
const attackSeconds = 0.004;

export function render(piece: Piece, instrument: Instrument): Stereo {
  const quaverSeconds = 30 / piece.beatsPerMinute;
  const lastBar = piece.chords.length - 1;
  const length = Math.ceil((lastBar * 8 * quaverSeconds + noteSeconds + 0.5) * sampleRate);
  const [left, right] = [new Float32Array(length), new Float32Array(length)];

  function play(voice: Instrument, degree: number, quaver: number, level: number, pan = 0): void {
    const hertz = pitchOf(piece.key, degree);
    const start = Math.round(quaver * quaverSeconds * sampleRate);
    for (let at = start; at < Math.min(length, start + noteSeconds * sampleRate); at++) {
      const seconds = (at - start) / sampleRate;
      const envelope = Math.min(1, seconds / attackSeconds, noteSeconds - seconds);
      const sample = voice(hertz, seconds) * envelope * level;
      left[at] = (left[at] ?? 0) + sample * (1 - pan);
      right[at] = (right[at] ?? 0) + sample * (1 + pan);
    }
  }

  piece.chords.forEach((root, bar) => {
    play(bass, root - 14, bar * 8, 0.16);
    arpeggio.slice(0, bar === lastBar ? 3 : 8).forEach((step, quaver) => {
      play(instrument, root - 7 + step, bar * 8 + quaver, 0.05, quaver % 2 ? 0.5 : -0.5);
    });
  });
  [...piece.melody.replaceAll(' ', '')].forEach((note, quaver) => {
    if (note === '.') return;
    play(instrument, Number(note), quaver, 0.22);
    // An echo, a dotted quaver later.
    play(instrument, Number(note), quaver + 1.5, 0.035, 0.8);
  });
  return [left, right];
}

function pitchOf(key: number, degree: number): number {
  const octave = Math.floor((degree - 1) / 7);
  const note = key + 12 * octave + (majorScale[degree - 1 - 7 * octave] ?? 0);
  return 440 * 2 ** ((note - 69) / 12);
}
