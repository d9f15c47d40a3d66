import { asciiBytes } from '../binary/ascii.ts';
import { Writer } from '../binary/writer.ts';
import { openSize } from './chunks.ts';
import { bext, frameBytesOf, type SampleFormat } from './format.ts';

/** Marks the files that Cradle writes, which are the only audio that it may replace. */
export const originator = 'Cradle';

export interface WavFacts extends Omit<SampleFormat, 'order'> {
  frames: number;
  /** Samples from midnight to its start, by which other programs place it. */
  timeReference?: number;
  /** A remark for whoever opens the file. It is stored as ASCII, and cut to 256 characters. */
  description?: string;
}

const guidEnding = Uint8Array.of(0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xaa, 0, 0x38, 0x9b, 0x71);

/** All that precedes the samples of a Broadcast WAV, which is an RF64 past 4 GiB. */
export function encodeWavHeader(facts: WavFacts): Uint8Array {
  const { frames, timeReference = 0, description = '' } = facts;
  const dataBytes = frames * frameBytesOf({ ...facts, order: 'little' });
  const format = encodeFormat(facts);
  const chunks = new Writer('little').bytes(asciiBytes('fmt ')).u32(format.length).bytes(format);
  chunks.bytes(asciiBytes('fact')).u32(4).u32(Math.min(frames, openSize));
  chunks.bytes(asciiBytes('bext')).u32(bext.size);
  const remark = description.replace(/[^ -~]/gu, '?').slice(0, bext.originator);
  chunks.bytes(asciiBytes(remark.padEnd(bext.originator, '\0')));
  chunks.bytes(asciiBytes(originator.padEnd(bext.timeReference - bext.originator, '\0')));
  chunks.unsigned(timeReference, 8).zeros(bext.size - bext.timeReference - 8);

  const size = 4 + chunks.length + 8 + dataBytes;
  const isLong = size >= openSize;
  const header = new Writer('little');
  if (isLong) {
    header.bytes(asciiBytes('RF64')).u32(openSize).bytes(asciiBytes('WAVEds64')).u32(28);
    header
      .unsigned(size + 36, 8)
      .unsigned(dataBytes, 8)
      .unsigned(frames, 8)
      .u32(0);
  } else header.bytes(asciiBytes('RIFF')).u32(size).bytes(asciiBytes('WAVE'));
  return header
    .bytes(chunks.finish())
    .bytes(asciiBytes('data'))
    .u32(isLong ? openSize : dataBytes)
    .finish();
}

function encodeFormat({ channels, sampleRate, sampleBytes, coding }: WavFacts): Uint8Array {
  const tag = coding === 'float' ? 3 : 1;
  const isExtensible = channels > 2;
  const format = new Writer('little')
    .u16(isExtensible ? 0xfffe : tag)
    .u16(channels)
    .u32(sampleRate);
  format
    .u32(sampleRate * channels * sampleBytes)
    .u16(channels * sampleBytes)
    .u16(sampleBytes * 8);
  // No speakers are named: the channels are in Pro Tools' order, which a mask cannot express.
  if (isExtensible)
    format
      .u16(22)
      .u16(sampleBytes * 8)
      .u32(0)
      .u16(tag)
      .bytes(guidEnding);
  return format.finish();
}
