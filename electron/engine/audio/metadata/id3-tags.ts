// Finds a file's ID3 tags, and loads them without their covers.
import type { Container } from '../../../../shared/audio-format.ts';
import { asciiOf, hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { id3v2HeaderBytes, id3v2Length } from '../../../../shared/formats/mpeg/id3.ts';
import { id3v1Bytes } from '../../../../shared/formats/tags/id3v1.ts';
import { peekAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { aiff, chunksIn, dsf, findChunk, riff, wideIff } from '../payload/chunks.ts';
import type { ChunkSyntax } from '../payload/chunks.ts';
import { readId3v1, readId3v2, type Id3 } from './id3.ts';

/** Up to here, one read of the whole tag costs less than reading each frame but its cover. */
const readWholeBytes = 1 << 16;
const maxTagBytes = 64 << 20;
const maxTags = 8;
const maxFrames = 2000;
const frameHeadBytes = 10;

/** The containers that keep the tag in a chunk, and where their first chunk is. */
const chunked: Partial<Record<Container, [ChunkSyntax, number]>> = {
  wav: [riff, 12],
  aiff: [aiff, 12],
  dsdiff: [{ ...wideIff, padded: true }, 16],
};

/** Those at the start and the end of a file, and those in the place that its container has. */
export async function id3Of(source: ByteSource, container: Container): Promise<Id3> {
  const tags: Uint8Array[] = [];
  for (
    let at = 0, tag;
    tags.length < maxTags && (tag = await tagAt(source, at));
    at += tag.length
  ) {
    tags.push(tag.bytes);
  }
  const inside = await placeInside(source, container);
  const tag = inside && (await tagAt(source, inside));
  const id3 = readId3v2(tag ? [...tags, tag.bytes] : tags);
  const last = await peekAt(source, Math.max(0, source.size - id3v1Bytes), id3v1Bytes);
  if (!hasAscii(last, 0, 'TAG')) return id3;
  return { ...id3, native: { ...id3.native, ID3v1: readId3v1(last) } };
}

async function placeInside(source: ByteSource, container: Container): Promise<number | undefined> {
  if (container === 'dsf') return (await findChunk(chunksIn(source, dsf, 0), 'data'))?.end;
  const place = chunked[container];
  return place && (await findChunk(chunksIn(source, ...place), 'id3 ', 'ID3 '))?.body;
}

/** `length` is what it takes in the file. */
async function tagAt(
  source: ByteSource,
  start: number,
): Promise<{ bytes: Uint8Array; length: number } | undefined> {
  const header = await peekAt(source, start, id3v2HeaderBytes);
  const length = id3v2Length(header);
  if (length === 0) return undefined;
  const lean =
    length > readWholeBytes && (await withoutCovers(source, header, start, start + length));
  return { bytes: lean || (await peekAt(source, start, Math.min(length, maxTagBytes))), length };
}

/** Undefined unless it is a plain ID3v2.3 or 2.4 tag whose frames follow each other to its end. */
async function withoutCovers(
  source: ByteSource,
  header: Uint8Array,
  start: number,
  end: number,
): Promise<Uint8Array | undefined> {
  const [version, , flags] = header.subarray(3);
  if (version === 2 || flags !== 0) return undefined;
  const kept = [header];
  let room = maxTagBytes;
  for (let at = start + header.length, frames = 0; at + frameHeadBytes <= end;) {
    const head = await peekAt(source, at, frameHeadBytes);
    if (head.every((byte) => byte === 0)) break;
    const id = asciiOf(head.subarray(0, 4));
    const size = head
      .subarray(4, 8)
      .reduce((sum, byte) => sum * (version === 4 ? 128 : 256) + byte, 0);
    const next = at + frameHeadBytes + size;
    if (!/^[A-Z0-9]{4}$/.test(id) || next > end || ++frames > maxFrames) return undefined;
    if (id !== 'APIC' && size <= room) {
      kept.push(await peekAt(source, at, next - at));
      room -= size;
    }
    at = next;
  }
  return Buffer.concat(kept);
}
