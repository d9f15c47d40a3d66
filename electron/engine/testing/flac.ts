import { Writer } from '../../../shared/formats/binary/writer.ts';
import type { Tags } from '../../../shared/tags.ts';

export interface FlacOptions extends Partial<Tags> {
  seconds: number;
  seed?: number;
  sampleRate?: number;
  bitsPerSample?: 8 | 16 | 24;
  channels?: number;
  /** In place of the sines: interleaved, of 16 bits. */
  samples?: Int16Array;
}

const blockSize = 4096;
const sampleSizeCodes = { 8: 1, 16: 4, 24: 6 };
const commentNames = {
  title: 'TITLE',
  artist: 'ARTIST',
  album: 'ALBUM',
  albumArtist: 'ALBUMARTIST',
  genre: 'GENRE',
  year: 'DATE',
  trackNumber: 'TRACKNUMBER',
  discNumber: 'DISCNUMBER',
  rating: 'RATING',
};

/** The pitch, in Hz, of the half-scale sine that `flac` puts in a channel. */
export function pitchOf(channel: number, seed = 0) {
  return 300 + 250 * channel + ((seed * 7.13) % 200);
}

/** An uncompressed FLAC file. Each seed gives other audio. */
export function flac(options: FlacOptions): Uint8Array {
  const { seconds, seed = 0, sampleRate = 44_100, bitsPerSample = 16, channels = 2 } = options;
  const samples = Math.round(seconds * sampleRate);
  const inTens = sampleRate > 0xffff;
  const file = new Writer('big').bytes(new TextEncoder().encode('fLaC'));

  file.u8(0).unsigned(34, 3).u16(blockSize).u16(blockSize).zeros(6);
  file.u32((sampleRate * 2 ** 12 + ((channels - 1) << 9) + ((bitsPerSample - 1) << 4)) >>> 0);
  file.u32(samples).zeros(16);
  const comments = commentBlock(options);
  file.u8(0x84).unsigned(comments.length, 3).bytes(comments);

  for (let first = 0; first < samples; first += blockSize) {
    const length = Math.min(blockSize, samples - first);
    const frame = new Writer('big').u16(0xfff8).u8(inTens ? 0x7e : 0x7d);
    frame.u8(((channels - 1) << 4) | (sampleSizeCodes[bitsPerSample] << 1));
    // Frame numbers are coded as UTF-8 codes characters.
    frame.bytes(new TextEncoder().encode(String.fromCodePoint(first / blockSize)));
    frame.u16(length - 1).u16(inTens ? sampleRate / 10 : sampleRate);
    frame.u8(crc(frame.finish(), 8, 0x07));
    for (let channel = 0; channel < channels; channel++) {
      const step = (2 * Math.PI * pitchOf(channel, seed)) / sampleRate;
      const sampleAt = (at: number) =>
        options.samples?.[at * channels + channel] ??
        Math.round(Math.sin(at * step) * 2 ** (bitsPerSample - 2));
      frame.u8(0x02).bytes(verbatim(first, length, sampleAt, bitsPerSample));
    }
    const bytes = frame.finish();
    file.bytes(bytes).u16(crc(bytes, 16, 0x8005));
  }
  return file.finish();
}

function verbatim(first: number, length: number, sampleAt: (at: number) => number, bits: number) {
  const bytes = new Uint8Array((length * bits) / 8);
  for (let index = 0, at = 0; index < length; index++) {
    const sample = sampleAt(first + index);
    for (let shift = bits - 8; shift >= 0; shift -= 8) bytes[at++] = sample >> shift;
  }
  return bytes;
}

function commentBlock(tags: Partial<Tags>) {
  const values = { ...tags, rating: (tags.rating ?? 0) * 20 };
  const comments = Object.entries(commentNames)
    .map(([tag, name]) => [name, values[tag as keyof Tags]])
    .filter(([, value]) => value)
    .map((pair) => new TextEncoder().encode(pair.join('=')));
  const block = new Writer('little').u32(0).u32(comments.length);
  for (const comment of comments) block.u32(comment.length).bytes(comment);
  return block.finish();
}

function crc(bytes: Uint8Array, width: number, polynomial: number) {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << (width - 8);
    for (let bit = 0; bit < 8; bit++) {
      sum = ((sum << 1) ^ (-(sum >> (width - 1)) & polynomial)) & ((1 << width) - 1);
    }
  }
  return sum;
}
