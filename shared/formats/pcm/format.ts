import type { ByteOrder } from '../binary/reader.ts';

/** How the samples of a WAV or AIFF file are stored. */
export interface SampleFormat {
  channels: number;
  sampleRate: number;
  sampleBytes: number;
  coding: 'signed' | 'unsigned' | 'float';
  order: ByteOrder;
}

export interface PcmHeader extends SampleFormat {
  container: 'wav' | 'aiff';
  dataStart: number;
  /** As the header says. */
  frames: number;
  /** Fewer than `frames` in a file that is cut short. */
  storedFrames: number;
  /** The id that Pro Tools gave it, in hex. From a `bext` chunk, only its last eight bytes. */
  id?: string;
  /** The program that wrote it, from its `bext` chunk. */
  originator?: string;
  /** Samples from midnight to its start, from its `bext` chunk. */
  timeReference?: number;
}

export const maxChannels = 64;

/** Offsets in a `bext` chunk. */
export const bext = { originator: 256, timeReference: 338, idEnding: 364, size: 604 };

export function frameBytesOf({ channels, sampleBytes }: SampleFormat): number {
  return channels * sampleBytes;
}
