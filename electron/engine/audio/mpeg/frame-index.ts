import { crc32 } from 'node:zlib';
import type { FrameHeader } from '../../../../shared/formats/mpeg/header.ts';
import { readAt, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { countFrames, notAudio, type Frames } from '../frames.ts';

export interface FrameIndex extends Frames {
  /** Where each frame begins. */
  starts: number[];
  hasOneBitrate: boolean;
}

const samplePoints = 8;
const sampleBytes = 4096;

/** For each chapter of a book, describing and converting both ask for all its frames. */
const recent: { key: string; index: FrameIndex }[] = [];
const keptIndexes = 2;

/** Reads all of `range`, unless it has just been indexed. */
export async function indexFrames(
  source: ByteSource,
  range: Range,
  signal?: AbortSignal,
): Promise<FrameIndex> {
  const key = await keyOf(source, range);
  const known = recent.find((entry) => entry.key === key);
  if (known) return known.index;
  const streams = new Map<number, { starts: number[]; bitrates: Set<number> }>();
  function onFrame(start: number, { stream, bitrate }: FrameHeader): void {
    const found = streams.get(stream);
    // The first frame's rate is left out: an Info frame may have one of its own.
    if (!found) return void streams.set(stream, { starts: [start], bitrates: new Set() });
    found.starts.push(start);
    found.bitrates.add(bitrate);
  }
  const counted = await countFrames(source, range, signal, { onFrame });
  const found = counted && streams.get(counted.header.stream);
  if (!found) throw notAudio();
  const index = { ...counted, starts: found.starts, hasOneBitrate: found.bitrates.size <= 1 };
  // Another call may have indexed it meanwhile.
  if (!recent.some((entry) => entry.key === key)) recent.unshift({ key, index });
  recent.splice(keptIndexes);
  return index;
}

/** The bytes of the frames from number `first` up to, but without, number `end`. */
export function rangesOfFrames(
  { ranges, starts }: FrameIndex,
  first: number,
  end: number,
): Range[] {
  const [from = Infinity, to = Infinity] = [starts[first], starts[end]];
  return ranges
    .map((range) => ({ start: Math.max(range.start, from), end: Math.min(range.end, to) }))
    .filter((range) => range.start < range.end);
}

async function keyOf(source: ByteSource, { start, end }: Range): Promise<string> {
  const step = Math.max(0, end - start - sampleBytes) / (samplePoints - 1);
  let checksum = 0;
  for (let point = 0; point < samplePoints; point++) {
    checksum = crc32(await readAt(source, start + Math.floor(point * step), sampleBytes), checksum);
  }
  return `${start}-${end}:${checksum}`;
}
