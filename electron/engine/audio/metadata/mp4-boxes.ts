// Finds MP4 boxes without reading their neighbours: samples and tables are large.
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { chunksIn, findChunk, mp4, type Chunk } from '../payload/chunks.ts';

const maxContentBytes = 1 << 16;
const maxMatches = 64;

export function topBox(source: ByteSource, type: string): Promise<Chunk | undefined> {
  return findChunk(chunksIn(source, mp4, 0), type);
}

/** The boxes at the end of a path of types. */
export async function boxesAt(
  source: ByteSource,
  parent: Chunk,
  ...[type, ...deeper]: string[]
): Promise<Chunk[]> {
  if (type === undefined) return [parent];
  const found: Chunk[] = [];
  for await (const box of chunksIn(source, mp4, parent.body, parent.end)) {
    if (box.id === type) found.push(...(await boxesAt(source, box, ...deeper)));
    if (found.length >= maxMatches) break;
  }
  return found;
}

export async function contentOf(source: ByteSource, { body, end }: Chunk): Promise<Buffer> {
  return Buffer.from(await readAt(source, body, Math.min(end - body, maxContentBytes)));
}

/** For each track, the box that names its codec and sets it up. */
export async function sampleDescriptions(source: ByteSource, moov: Chunk): Promise<Buffer[]> {
  const contents: Buffer[] = [];
  for (const box of await boxesAt(source, moov, 'trak', 'mdia', 'minf', 'stbl', 'stsd')) {
    contents.push(await contentOf(source, box));
  }
  return contents;
}
