import { checksumOf } from '../storage/checksum.ts';
import { chunksOf, type Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { describeAudio, notAudio, type Description } from './describe.ts';
import { countFrames, estimateFrames, type Frames } from './frames.ts';

/** Without a `fingerprint`, MPEG audio's size, length, frames and bit rate are estimates. */
export interface Skimmed extends Omit<Description, 'layout'> {
  /** Counted for MPEG audio, else what the headers claim. */
  durationMs: number;
  /** MPEG frames, or else the whole file. */
  ranges: Range[];
  bytes: number;
  frames: number;
  /** Equal for equal `ranges` content, so for an MP3 it outlives retagging. */
  fingerprint?: string;
}

export type Examined = Required<Skimmed>;

/** Reads a whole file, and so knows it exactly. */
export async function examineAudio(
  source: ByteSource,
  fileName: string,
  signal?: AbortSignal,
): Promise<Examined> {
  return readThrough(source, await outline(source, fileName), signal);
}

/** Reads only a file's ends, where those settle its format and all but settle its size. */
export async function skimAudio(
  source: ByteSource,
  fileName: string,
  signal?: AbortSignal,
): Promise<Skimmed> {
  const known = await outline(source, fileName);
  const range = framesIn(known);
  if (!range) return known;
  const estimate = await estimateFrames(source, range);
  return estimate ? { ...known, ...estimate } : readThrough(source, known, signal);
}

/** Reads what skimming left out. */
export async function readThrough(
  source: ByteSource,
  skimmed: Skimmed,
  signal?: AbortSignal,
): Promise<Examined> {
  const range = framesIn(skimmed);
  const audio: Frames | undefined = range
    ? await countFrames(source, range, signal)
    : { ...skimmed, checksum: await checksumOf(chunksOf(source, skimmed.ranges), signal) };
  if (!audio) throw notAudio();
  const { checksum, ...facts } = audio;
  return { ...skimmed, ...facts, fingerprint: `${facts.bytes}:${checksum.toString(16)}` };
}

async function outline(source: ByteSource, fileName: string): Promise<Skimmed> {
  const { layout, ...description } = await describeAudio(source, fileName);
  const range = layout.frames ?? { start: layout.start, end: source.size };
  return { ...description, ranges: [range], bytes: range.end - range.start, frames: 0 };
}

/** Where the MPEG frames of a file that has not been read through may lie. */
function framesIn({ format, ranges }: Skimmed): Range | undefined {
  return format.container === 'mpeg' ? ranges[0] : undefined;
}
