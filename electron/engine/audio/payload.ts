import type { Container } from '../../../shared/audio-format.ts';
import type { Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { asfParts } from './payload/asf.ts';
import * as syntax from './payload/chunks.ts';
import { chunksIn, findChunk, listChunks, type Chunk } from './payload/chunks.ts';
import { mpegPayload, withoutTrailingTags } from './payload/mpeg.ts';
import { firstSoundPage } from './payload/ogg.ts';
import type { Layout } from './sniff.ts';

export interface Payload extends Range {
  /** Of the tables outside it that a copy needs too, in order to play or to seek. */
  tableBytes?: number;
}

type Finder = (source: ByteSource, start: number) => Promise<Payload | undefined>;

/** The file's id and the count of packets. */
const asfDataLeadBytes = 26;
const segmentId = '18538067';
const clusterId = '1f43b675';

/** Each takes the position of the container's signature. Other formats have tags at their ends only. */
const finders: Partial<Record<Container, Finder>> = {
  flac: flacFrames,
  ogg: async (source, start) => ({ start: await firstSoundPage(source, start), end: source.size }),
  mp4: mp4Samples,
  matroska: matroskaClusters,
  rf64: iffSamples('wav', 'data'),
  wav: iffSamples('wav', 'data'),
  aiff: iffSamples('aiff', 'SSND', 8),
  asf: asfPackets,
  caf: contentOf(syntax.wideIff, 8, ['data'], 4),
  dsf: contentOf(syntax.dsf, 0, ['data']),
  dsdiff: contentOf({ ...syntax.wideIff, padded: true }, 16, ['DSD ', 'DST ']),
};

/**
 * Where a file's coded sound lies, without the tags and covers around it. Where its structure
 * does not tell, that is the whole file.
 */
export async function payloadOf(source: ByteSource, layout: Layout): Promise<Payload> {
  const start = layout.leadingTags.reduce((sum, length) => sum + length, 0);
  const finder = finders[layout.container] ?? untilTrailingTags;
  const range = await (layout.frames ? mpegPayload(source, layout.frames) : finder(source, start));
  return range && range.start < range.end ? range : { start: 0, end: source.size };
}

function untilTrailingTags(source: ByteSource, start: number): Promise<Range> {
  return withoutTrailingTags(source, { start, end: source.size });
}

/** Finds the first chunk with one of `ids`, and leaves out the `leadBytes` that are not sound. */
function contentOf(
  chunkSyntax: syntax.ChunkSyntax,
  firstChunk: number,
  ids: string[],
  leadBytes = 0,
): Finder {
  return async (source, start) => {
    const chunk = await findChunk(chunksIn(source, chunkSyntax, start + firstChunk), ...ids);
    return chunk && { start: chunk.body + leadBytes, end: chunk.end };
  };
}

function iffSamples(container: 'wav' | 'aiff', id: string, leadBytes = 0): Finder {
  return async (source, start) => {
    const chunk = await findChunk(syntax.iffChunksIn(source, container, start), id);
    return chunk && { start: chunk.body + leadBytes, end: chunk.end };
  };
}

/** From the content of the first chunk called `id` to the end of the last. */
function spanOf(chunks: Chunk[], id: string): Range | undefined {
  const filled = chunks.filter((chunk) => chunk.id === id && chunk.body < chunk.end);
  const [first, last] = [filled[0], filled.at(-1)];
  return first && last && { start: first.body, end: last.end };
}

function bytesOf(chunks: Chunk[], ...ids: string[]): number {
  return chunks.reduce((sum, { id, start, end }) => sum + (ids.includes(id) ? end - start : 0), 0);
}

async function flacFrames(source: ByteSource, start: number): Promise<Payload | undefined> {
  const blocks = await syntax.flacBlocks(source, start);
  const last = blocks.at(-1);
  const tableBytes = bytesOf(blocks, syntax.flacBlockIds.seekTable);
  return last && { ...(await untilTrailingTags(source, last.end)), tableBytes };
}

async function mp4Samples(source: ByteSource, start: number): Promise<Payload | undefined> {
  const boxes = await listChunks(chunksIn(source, syntax.mp4, start));
  const movie = boxes.find(({ id }) => id === 'moov');
  const parts = movie ? await listChunks(chunksIn(source, syntax.mp4, movie.body, movie.end)) : [];
  const samples = spanOf(boxes, 'mdat');
  return samples && { ...samples, tableBytes: bytesOf(parts, 'trak') };
}

/** An index may follow them. */
async function asfPackets(source: ByteSource, start: number): Promise<Payload | undefined> {
  const data = (await asfParts(source, start))?.data;
  return (
    data && {
      start: data.body + asfDataLeadBytes,
      end: data.end,
      tableBytes: source.size - data.end,
    }
  );
}

async function matroskaClusters(source: ByteSource, start: number): Promise<Range | undefined> {
  const segment = await findChunk(chunksIn(source, syntax.ebml, start), segmentId);
  if (!segment) return undefined;
  const elements = await listChunks(chunksIn(source, syntax.ebml, segment.body, segment.end));
  return spanOf(elements, clusterId);
}
