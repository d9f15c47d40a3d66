// WaveCache.wfm, where Pro Tools keeps the waveforms of a project: see docs/formats/protools.md.

import { CradleError } from '../../errors.ts';
import { hasAscii } from '../binary/ascii.ts';
import { Reader } from '../binary/reader.ts';
import type { RandomAccess } from '../pcm/chunks.ts';
import { maxChannels } from '../pcm/format.ts';
import { framesPerPeak, type Peaks } from '../pcm/peaks.ts';
import { uniqueIdOf } from '../protools/unique-id.ts';

const maxIndexBytes = 32_000_000;
const maxRecordBytes = 256_000_000;
const maxLevels = 8;

/** Where each audio file's record lies, by the file's id. */
export type WaveCacheIndex = Map<string | undefined, { start: number; size: number }>;

export async function readWaveCacheIndex(file: RandomAccess): Promise<WaveCacheIndex> {
  const header = await file.read(0, 20);
  if (!hasAscii(header, 0, 'DDZCHX')) throw damaged('DDZCHX');
  const start = Number(new Reader(header, 'little').seek(12).i64());
  if (start < 0) throw damaged('CAHIDX');
  const reader = new Reader(await file.read(start, maxIndexBytes), 'little');
  if (!hasAscii(reader.bytes(12), 0, 'CAHIDX')) throw damaged('CAHIDX');
  const index: WaveCacheIndex = new Map();
  for (let left = reader.u32(); left > 0; left--) {
    const id = uniqueIdOf(reader.skip(4).bytes(12));
    const nameBytes = reader.u32();
    const record = { start: Number(reader.skip(nameBytes + 32).i64()), size: reader.u32() };
    reader.skip(8);
    if (id && record.start >= 0 && record.size <= maxRecordBytes) index.set(id, record);
  }
  return index;
}

/** The finest peaks in one record. */
export function decodeWaveCacheRecord(bytes: Uint8Array): Peaks {
  const sets = chunk(new Reader(bytes, 'little'), 'AnalysisSetsHdr');
  return Array.from({ length: countUpTo(sets, maxChannels) }, () => {
    const streams = chunk(chunk(sets, 'AnalysisSet').skip(2), 'PacketStreamSetHdr').skip(4);
    const levels = countUpTo(streams, maxLevels);
    const each = (tag: string): Reader[] =>
      Array.from({ length: levels }, () => chunk(streams, tag));
    each('PacketStreamIndxHdr');
    const finest = each('PacketStreamIndx').findIndex(
      (level) => level.skip(4).u32() === framesPerPeak,
    );
    const data = each('PacketStreamData')[finest];
    return data ? new Int16Array(data.remaining >> 1).map(() => data.i16()) : new Int16Array();
  });
}

function chunk(reader: Reader, tag: string): Reader {
  if (!hasAscii(reader.bytes(tag.length), 0, tag)) throw damaged(tag);
  return new Reader(reader.bytes(reader.skip(2).u32()), 'little');
}

function countUpTo(reader: Reader, most: number): number {
  const count = reader.u32();
  if (count > most) throw new CradleError('damaged', 'It holds an impossible count.');
  return count;
}

function damaged(tag: string): CradleError {
  return new CradleError('damaged', `It lacks its ${tag} tag.`);
}
