import { CradleError } from '../../../../../shared/errors.ts';
import { Reader } from '../../../../../shared/formats/binary/reader.ts';
import { search, type Input } from '../input.ts';
import type { Packet, Stream } from '../stream.ts';

interface FrameHeader {
  start: number;
  /** The codes for sample rate and size, which all frames of a stream share. */
  kind: number;
  /** Of the frame, or of its first sample where blocks vary in size. */
  number: number;
  nextNumber: number;
  samples: number;
}

const longestHeader = 16;
/** 65,535 samples of 32 bits in 8 channels, and then some. */
const longestFrame = 1 << 22;

export function flacStream(input: Input): Stream {
  const sampleRate = flacSampleRate(input.bytes(0, 42));
  let [at, isLast] = [4, false];
  while (!isLast) {
    const block = new Reader(input.bytes(at, 4), 'big');
    isLast = block.u8() >= 0x80;
    at += 4 + block.u24();
  }
  return { coding: { kind: 'flac' }, packets: frames(input, at, sampleRate) };
}

/** `head` starts with the `fLaC` signature. */
export function flacSampleRate(head: Uint8Array): number {
  const sampleRate = new Reader(head, 'big').seek(18).u24() >> 4;
  if (sampleRate === 0) throw new CradleError('damaged', 'Its FLAC header names no sample rate.');
  return sampleRate;
}

/** A frame does not state its length: it ends where the header with the next number starts. */
function* frames(input: Input, start: number, sampleRate: number): Generator<Packet> {
  const cut = (frame: FrameHeader, end: number, samples: number): Packet => ({
    bytes: input.bytes(frame.start, Math.min(end - frame.start, longestFrame)),
    seconds: samples / sampleRate,
  });
  let current: FrameHeader | undefined;
  let stray: FrameHeader | undefined;
  for (const header of headers(input, start)) {
    if (current && !follows(header, current)) {
      if (!stray || !follows(header, stray)) {
        stray = header;
        continue;
      }
      // Two in a row are no chance: frames are missing, and count as audio that should be there.
      const steps = (stray.number - current.number) / (current.nextNumber - current.number);
      yield cut(current, stray.start, Math.max(1, steps) * current.samples);
      current = stray;
    }
    if (current) yield cut(current, header.start, current.samples);
    [current, stray] = [header, undefined];
  }
  // The last frame may be cut short, so nothing is promised of it.
  if (current) yield cut(current, input.size, 0);
}

function follows(header: FrameHeader, previous: FrameHeader): boolean {
  return header.kind === previous.kind && header.number === previous.nextNumber;
}

function* headers(input: Input, start: number): Generator<FrameHeader> {
  const sync = Uint8Array.of(0xff, input.bytes(start, 2)[1] === 0xf9 ? 0xf9 : 0xf8);
  for (let at = search(input, sync, start); at < input.size; at = search(input, sync, at + 2)) {
    const header = decodeHeader(input.bytes(at, longestHeader), at);
    if (header) yield header;
  }
}

function decodeHeader(bytes: Uint8Array, start: number): FrameHeader | undefined {
  const [, second = 0, third = 0, fourth = 0, lead = 0] = bytes;
  const [sizeCode, rateCode] = [third >> 4, third & 15];
  if (sizeCode === 0 || rateCode === 15 || fourth >> 4 > 10 || fourth & 1) return undefined;

  // The number is coded as UTF-8 codes a character.
  const ones = Math.clz32(~(lead << 24));
  let [number, at] = [lead & (0x7f >> ones), 5];
  for (; at < 4 + ones; at++) number = number * 64 + ((bytes[at] ?? 0) & 0x3f);

  let samples = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6) samples = (bytes[at++] ?? 0) + 1;
  if (sizeCode === 7) samples = (bytes[at++] ?? 0) * 256 + (bytes[at++] ?? 0) + 1;
  at += rateCode === 12 ? 1 : rateCode > 12 ? 2 : 0;
  if (crc8(bytes.subarray(0, at)) !== bytes[at]) return undefined;
  const kind = (rateCode << 4) | (fourth & 15);
  return { start, kind, number, nextNumber: number + (second & 1 ? samples : 1), samples };
}

function crc8(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x80 ? (crc << 1) ^ 7 : crc << 1) & 0xff;
  }
  return crc;
}
