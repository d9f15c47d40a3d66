// Most containers are a row of chunks, each with a name and a size in front. They differ in how.

import { iffChunks, type IffChunk } from '../../../../shared/formats/pcm/chunks.ts';
import { peekAt, readAt, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';

export interface Chunk extends Range {
  id: string;
  /** Where its content starts, behind its name and size. */
  body: number;
}

export interface ChunkSyntax {
  /** `size` is that of the content. It is `Infinity` for a chunk that runs to the end. */
  parse(head: Buffer): { id: string; headBytes: number; size: number; isLast?: boolean };
  minHeadBytes: number;
  /** A chunk of odd size has a spare byte behind it. */
  padded?: boolean;
}

const maxHeadBytes = 24;
/** Ten hours of Matroska or of fragmented MP4 have a few tens of thousands. */
const maxChunks = 100_000;

const nameAt = (head: Buffer, offset: number): string =>
  head.toString('latin1', offset, offset + 4);

/** Core Audio and DSDIFF. */
export const wideIff: ChunkSyntax = {
  minHeadBytes: 12,
  parse: (head) => ({ id: nameAt(head, 0), headBytes: 12, size: Number(head.readBigUInt64BE(4)) }),
};

export const dsf: ChunkSyntax = {
  minHeadBytes: 12,
  parse: (head) => ({
    id: nameAt(head, 0),
    headBytes: 12,
    size: Number(head.readBigUInt64LE(4)) - 12,
  }),
};

/** A block's id is its type as a number. */
export const flac: ChunkSyntax = {
  minHeadBytes: 4,
  parse: (head) => ({
    id: String(head.readUInt8(0) & 0x7f),
    headBytes: 4,
    size: head.readUIntBE(1, 3),
    isLast: head.readUInt8(0) >= 0x80,
  }),
};

export const flacBlockIds = {
  streamInfo: '0',
  seekTable: '3',
  comment: '4',
  cueSheet: '5',
  picture: '6',
};

export const mp4: ChunkSyntax = {
  minHeadBytes: 8,
  parse(head) {
    const [id, size] = [nameAt(head, 4), head.readUInt32BE(0)];
    if (size === 1) return { id, headBytes: 16, size: Number(head.readBigUInt64BE(8)) - 16 };
    return { id, headBytes: 8, size: size === 0 ? Infinity : size - 8 };
  },
};

/** An object's id is its GUID in hexadecimal, in the order of the file's bytes. */
export const asf: ChunkSyntax = {
  minHeadBytes: 24,
  parse: (head) => ({
    id: head.toString('hex', 0, 16),
    headBytes: 24,
    size: (Number(head.readBigUInt64LE(16)) || Infinity) - 24,
  }),
};

/** Matroska. An element's id is in hexadecimal. */
export const ebml: ChunkSyntax = {
  minHeadBytes: 2,
  parse(head) {
    // The zero bits in front of a number's first 1 count the bytes that follow.
    const widthAt = (offset: number): number => Math.clz32(head.readUInt8(offset)) - 23;
    const idBytes = widthAt(0);
    const headBytes = idBytes + widthAt(idBytes);
    const mask = 0xff >> (headBytes - idBytes);
    const first = head.readUInt8(idBytes) & mask;
    const rest = head.subarray(idBytes + 1, headBytes);
    const isUnknown = first === mask && rest.every((byte) => byte === 0xff);
    const size = isUnknown ? Infinity : rest.reduce((sum, byte) => sum * 256 + byte, first);
    return { id: head.toString('hex', 0, idBytes), headBytes, size };
  },
};

/** The chunks from `start` on, cut off at `end`. Stops at bytes that are no chunk. */
export async function* chunksIn(
  source: ByteSource,
  syntax: ChunkSyntax,
  start: number,
  end = source.size,
): AsyncGenerator<Chunk> {
  for (let count = 0; count < maxChunks && start + syntax.minHeadBytes <= end; count++) {
    const head = Buffer.alloc(maxHeadBytes);
    head.set(await readAt(source, start, maxHeadBytes));
    const { id, headBytes, size, isLast } = syntax.parse(head);
    const body = start + headBytes;
    // Zeros, as in a download that stopped, would read as a long row of empty chunks.
    if (size < 0 || body > end || !head.some(Boolean)) return;
    yield { id, start, body, end: Math.min(body + size, end) };
    if (isLast) return;
    start = body + size + (syntax.padded && size % 2 === 1 ? 1 : 0);
  }
}

/** The chunks of the WAV or AIFF file whose signature is at `start`. */
export function iffChunksIn(
  source: ByteSource,
  container: 'wav' | 'aiff',
  start = 0,
): AsyncGenerator<IffChunk> {
  const read = (at: number, length: number): Promise<Uint8Array> => peekAt(source, at, length);
  const order = container === 'wav' ? 'little' : 'big';
  return iffChunks({ size: source.size, read }, { order, start });
}

export async function listChunks(chunks: AsyncIterable<Chunk>): Promise<Chunk[]> {
  const list: Chunk[] = [];
  for await (const chunk of chunks) list.push(chunk);
  return list;
}

/** The metadata blocks of the FLAC stream whose signature is at `start`. */
export function flacBlocks(source: ByteSource, start: number): Promise<Chunk[]> {
  return listChunks(chunksIn(source, flac, start + 'fLaC'.length));
}

export async function findChunk(
  chunks: AsyncIterable<Chunk>,
  ...ids: string[]
): Promise<Chunk | undefined> {
  for await (const chunk of chunks) if (ids.includes(chunk.id)) return chunk;
  return undefined;
}
