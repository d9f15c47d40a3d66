// An Ogg file may be a chain of whole streams, such as the songs of a radio recording.
import { hasAscii } from '../../../../shared/formats/binary/ascii.ts';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { readAt, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { pagesFrom, type OggPage } from '../payload/ogg.ts';
import { numberOf } from '../tags/ogg-pages.ts';

export interface Link extends Range {
  seconds: number;
  /** Its sound has a page that is marked as the last. */
  isClosed: boolean;
}

/** What the pages of one link's sound have shown so far. */
interface Stream {
  start: number;
  serial: number;
  sampleRate: number;
  /** The position at which its sound begins. */
  origin: number;
  position: number;
  isClosed: boolean;
}

const flags = { first: 2, last: 4 };
const signature = 'OggS\0';
const maxPageBytes = 1 << 16;
/** Holds at least one whole page. */
const searchBytes = 2 * maxPageBytes;
/** How often the next page is searched for behind damage. */
const maxMisses = 1000;
const spotChecks = 6;
const longestPacketSamples = 16_384;

/** The last link reaches to the end of the file. None where no sound of a known codec begins. */
export async function linksOf(source: ByteSource, signal?: AbortSignal): Promise<Link[]> {
  const isSingle = source.size > 2 * spotChecks * searchBytes && (await isOneStream(source));
  const streams: Stream[] = [];
  let start = 0;
  let isAmongFirstPages = false;
  for await (const page of isSingle ? pagesAtEnds(source) : pagesAfter(source, 0)) {
    signal?.throwIfAborted();
    const isFirst = has(page, flags.first);
    if (isFirst && !isAmongFirstPages) start = page.start;
    isAmongFirstPages = isFirst;
    const stream = streams.at(-1);
    if (isFirst && stream?.start !== start) streams.push(...openStream(page, start));
    else if (page.serial === stream?.serial) advance(stream, page);
  }
  return streams.map(({ start, sampleRate, origin, position, isClosed }, at) => ({
    start,
    end: streams[at + 1]?.start ?? source.size,
    seconds: Math.max(0, position - origin) / sampleRate,
    isClosed,
  }));
}

function openStream({ body, serial }: OggPage, start: number): Stream[] {
  const field = (offset: number): Reader => new Reader(body, 'little').seek(offset);
  let [sampleRate, origin] = [0, 0];
  if (hasAscii(body, 0, 'OpusHead')) [sampleRate, origin] = [48_000, field(10).u16()];
  else if (hasAscii(body, 0, '\x01vorbis')) sampleRate = field(12).u32();
  else if (hasAscii(body, 0, 'Speex   ')) sampleRate = field(36).u32();
  else if (hasAscii(body, 0, '\x7fFLAC')) sampleRate = new Reader(body, 'big').seek(27).u24() >> 4;
  return sampleRate ? [{ start, serial, sampleRate, origin, position: 0, isClosed: false }] : [];
}

function advance(stream: Stream, page: OggPage): void {
  const position = Number(page.granule);
  // A recording that joined a broadcast starts at a position that no one page could reach.
  const packets = page.lacing.filter((length) => length < 255).length;
  if (stream.position === 0 && position > packets * longestPacketSamples) stream.origin = position;
  stream.position = Math.max(stream.position, position);
  stream.isClosed ||= has(page, flags.last);
}

/** Whether pages from all over the file have one serial number, and are numbered in order. */
async function isOneStream(source: ByteSource): Promise<boolean> {
  let before: OggPage | undefined;
  for (let check = 0; check <= spotChecks; check++) {
    const position = Math.floor(((source.size - searchBytes) * check) / spotChecks);
    const { value: page } = await pagesAfter(source, position).next();
    if (!page || (before && !follows(page, before))) return false;
    before = page;
  }
  for await (const page of pagesAfter(source, source.size - searchBytes)) {
    if (page.serial !== before?.serial || has(page, flags.first)) return false;
  }
  return true;
}

function follows(page: OggPage, before: OggPage): boolean {
  return page.serial === before.serial && numberOf(page) > numberOf(before);
}

async function* pagesAtEnds(source: ByteSource): AsyncGenerator<OggPage> {
  for await (const page of pagesFrom(source, 0)) {
    yield page;
    if (page.granule > 0) break;
  }
  yield* pagesAfter(source, source.size - searchBytes);
}

/** Every whole page from `position` on, whatever lies between them. */
async function* pagesAfter(
  source: ByteSource,
  position: number,
): AsyncGenerator<OggPage, undefined> {
  for (let misses = 0; position < source.size && misses < maxMisses; misses++) {
    const window = await readAt(source, position, maxPageBytes);
    const found = Buffer.from(window).indexOf(signature);
    const start = position + found;
    position = found < 0 ? position + maxPageBytes - signature.length : start + 1;
    if (found < 0) continue;
    for await (const page of pagesFrom(source, start)) {
      yield page;
      position = page.end;
    }
  }
}

function has({ bytes }: OggPage, flag: number): boolean {
  return (bytes.readUInt8(5) & flag) !== 0;
}
