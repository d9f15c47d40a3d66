// Finds a file's ID3 tags, and loads them with only the start of each cover.
import type { Container } from '../../../../shared/audio-format.ts';
import { asciiOf, hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { id3v2HeaderBytes, id3v2Length } from '../../../../shared/formats/mpeg/id3.ts';
import { id3v1Bytes } from '../../../../shared/formats/tags/id3v1.ts';
import { peekAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { chunksIn, dsf, findChunk, iffChunksIn, wideIff } from '../payload/chunks.ts';
import { isPictureFrame, readId3v1, readId3v2, type Id3 } from './id3.ts';

/** Up to here, one read of the whole tag costs less than reading each frame but its cover. */
const readWholeBytes = 1 << 13;
const maxTagBytes = 64 << 20;
const maxTags = 8;
const maxFrames = 2000;
/** Below 128, so that it is one byte in every version's way of writing a size. */
const sampleBytes = 120;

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
  const chunks =
    container === 'dsdiff'
      ? chunksIn(source, { ...wideIff, padded: true }, 16)
      : (container === 'wav' || container === 'aiff') && iffChunksIn(source, container);
  return chunks ? (await findChunk(chunks, 'id3 ', 'ID3 '))?.body : undefined;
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

/**
 * Undefined unless it is a plain tag whose frames follow each other to its end. Of a cover there
 * stays a frame that holds its true head, with the size, and its first bytes.
 */
async function withoutCovers(
  source: ByteSource,
  header: Uint8Array,
  start: number,
  end: number,
): Promise<Uint8Array | undefined> {
  const [version, , flags] = header.subarray(3);
  if (flags !== 0) return undefined;
  const [fieldBytes, headBytes] = version === 2 ? [3, 6] : [4, 10];
  const base = version === 4 ? 128 : 256;
  const kept = [header];
  let room = maxTagBytes;
  for (let at = start + header.length, frames = 0; at + headBytes <= end;) {
    const head = await peekAt(source, at, headBytes);
    if (head.every((byte) => byte === 0)) break;
    const id = asciiOf(head.subarray(0, fieldBytes));
    const size = head
      .subarray(fieldBytes, 2 * fieldBytes)
      .reduce((sum, byte) => sum * base + byte, 0);
    const next = at + headBytes + size;
    if (!/^[A-Z0-9]+$/.test(id) || next > end || ++frames > maxFrames) return undefined;
    if (isPictureFrame(id) && size > sampleBytes) {
      const shortened = Uint8Array.from(head).fill(0, fieldBytes);
      shortened[2 * fieldBytes - 1] = sampleBytes;
      kept.push(shortened, await peekAt(source, at, sampleBytes));
    } else if (size <= room) {
      kept.push(await peekAt(source, at, next - at));
      room -= size;
    }
    at = next;
  }
  return Buffer.concat(kept);
}
