// Ogg cuts its packets into pages. A tagger renumbers the pages and a remuxer cuts them anew, so
// only their bodies, joined, stay the same.

import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { readAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';

export interface OggPage {
  start: number;
  end: number;
  /** The samples up to its last whole packet: 0 among the headers, -1 where no packet ends. */
  granule: bigint;
  serial: number;
  /** The lengths of the pieces of `body`. One below 255 ends a packet. */
  lacing: Uint8Array;
  body: Uint8Array;
  /** All of it. */
  bytes: Buffer;
}

export const pageHeadBytes = 27;
const maxPageBytes = pageHeadBytes + 255 + 255 * 255;
/** Encoders end a page soon after 4 KB. Reading no more at first spares a slow player. */
const usualPageBytes = 5 << 10;

/** The pages from `start` on, as far as they are whole and follow each other. */
export async function* pagesFrom(
  source: ByteSource,
  start: number,
  windowBytes = 1 << 16,
): AsyncGenerator<OggPage> {
  for (let position = start, length = windowBytes; ;) {
    const window = await readAt(source, position, length);
    const pages = pagesIn(window, 0, position);
    yield* pages;
    const last = pages.at(-1);
    if (last) position = last.end;
    else if (window.length === length && length < maxPageBytes) length *= 2;
    else return;
  }
}

/** Where the first page of sound starts, behind the headers and the tags. */
export async function firstSoundPage(source: ByteSource, start: number): Promise<number> {
  let position = start;
  for await (const { granule, end } of pagesFrom(source, start, usualPageBytes)) {
    if (granule > 0) break;
    if (granule === 0n) position = end;
  }
  return position;
}

/** The first and last `length` bytes of the sound from `start` on, and its count of samples. */
export async function oggEnds(
  source: ByteSource,
  start: number,
  length: number,
): Promise<{ samples: bigint; ends: Uint8Array[] } | undefined> {
  const first: OggPage[] = [];
  let filled = 0;
  for await (const page of pagesFrom(source, start, usualPageBytes)) {
    first.push(page);
    if ((filled += page.body.length) >= length) break;
  }
  const last = await lastPages(source, start, length);
  const samples = last.findLast(({ granule }) => granule > 0)?.granule;
  if (samples === undefined) return undefined;
  return { samples, ends: [bodyOf(first).subarray(0, length), bodyOf(last).subarray(-length)] };
}

/** Enough of the last pages to hold `length` bytes of sound, or all from `start` on. */
async function lastPages(source: ByteSource, start: number, length: number): Promise<OggPage[]> {
  let pages: OggPage[] = [];
  // The longer read allows for a page cut short, and for silence, whose pages are mostly heads.
  for (const windowBytes of [2 * length, 4 * length, 2 * maxPageBytes + 32 * length]) {
    const position = Math.max(start, source.size - windowBytes);
    const window = asBuffer(await readAt(source, position, windowBytes));
    for (let offset = 0; (offset = window.indexOf('OggS', offset)) >= 0;) {
      const run = pagesIn(window, offset, position);
      if (run.length > 0) pages = run;
      offset = (run.at(-1)?.end ?? position + offset + 1) - position;
    }
    if (position === start || bodyOf(pages).length >= length) break;
  }
  return pages;
}

function pagesIn(window: Uint8Array, from: number, position: number): OggPage[] {
  const pages: OggPage[] = [];
  const data = asBuffer(window);
  for (let offset = from; hasAscii(data, offset, 'OggS\0');) {
    const bodyStart = offset + pageHeadBytes + (data[offset + pageHeadBytes - 1] ?? 0);
    const lacing = data.subarray(offset + pageHeadBytes, bodyStart);
    const end = lacing.reduce((sum, piece) => sum + piece, bodyStart);
    if (end > data.length) break;
    pages.push({
      start: position + offset,
      end: position + end,
      granule: data.readBigInt64LE(offset + 6),
      serial: data.readUInt32LE(offset + 14),
      lacing,
      body: data.subarray(bodyStart, end),
      bytes: data.subarray(offset, end),
    });
    offset = end;
  }
  return pages;
}

function bodyOf(pages: OggPage[]): Buffer {
  return Buffer.concat(pages.map(({ body }) => body));
}

function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}
