// FLAC's CUESHEET metadata block: RFC 9639, section 8.7. It holds times, but no titles.

import { Reader } from '../binary/reader.ts';
import type { CueSheet, CueTrack } from './decode.ts';

/** The catalogue number, the lead-in, flags and reserved bytes. */
const headBytes = 395;
const isrcBytes = 12;
const isData = 0x80;
const hasPreEmphasis = 0x40;

export function decodeCueBlock(block: Uint8Array, sampleRate: number): CueSheet {
  const reader = new Reader(block, 'big').skip(headBytes);
  const tracks: CueTrack[] = [];
  // The last track is the lead-out, which only marks the end.
  for (let left = reader.u8(); left > 1; left--) {
    const offset = Number(reader.i64());
    const number = reader.u8();
    const flags = reader.skip(isrcBytes).u8();
    let start = offset;
    for (let points = reader.skip(13).u8(); points > 0; points--) {
      const point = offset + Number(reader.i64());
      if (reader.u8() <= 1) start = point;
      reader.skip(3);
    }
    if (flags & isData) continue;
    const fields = new Map(flags & hasPreEmphasis ? [['FLAGS', 'PRE']] : []);
    tracks.push({ number, file: '', seconds: start / sampleRate, fields });
  }
  return { fields: new Map(), tracks };
}
