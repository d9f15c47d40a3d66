import { Reader } from '../../../../../shared/formats/binary/reader.ts';
import { id3v2Length } from '../../../../../shared/formats/mpeg/id3.ts';
import type { Input } from '../input.ts';
import { aacSpeakers } from '../speakers.ts';
import type { Packet, Stream } from '../stream.ts';

const headerBytes = 7;
const samplesPerBlock = 1024;
const sampleRates = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];

export function adtsStream(input: Input): Stream {
  const [, , third = 0, fourth = 0] = input.bytes(0, 4);
  const speakers = aacSpeakers[((third & 1) << 2) | (fourth >> 6)];
  return { coding: { kind: 'adts' }, packets: frames(input), speakers };
}

function* frames(input: Input): Generator<Packet> {
  for (let at = 0, expected = 0; at < input.size;) {
    const frame = frameAt(input, at);
    // Behind a tag or junk, one header could be chance.
    if (frame && (at === expected || frameAt(input, at + frame.bytes.length))) {
      yield frame;
      expected = at += frame.bytes.length;
    } else at += id3v2Length(input.bytes(at, 10)) || 1;
  }
}

function frameAt(input: Input, at: number): Packet | undefined {
  const head = input.bytes(at, headerBytes);
  if (head.length < headerBytes || head[0] !== 0xff) return undefined;
  const reader = new Reader(head, 'big');
  if ((reader.u16() & 0xfff6) !== 0xfff0) return undefined;
  const sampleRate = sampleRates[(reader.u8() >> 2) & 15];
  const length = (reader.u24() >> 5) & 0x1fff;
  const blocks = (reader.u8() & 3) + 1;
  if (!sampleRate || length < headerBytes || at + length > input.size) return undefined;
  return { bytes: input.bytes(at, length), seconds: (blocks * samplesPerBlock) / sampleRate };
}
