import { CradleError } from '../../../../../shared/errors.ts';
import { hasAscii } from '../../../../../shared/formats/binary/ascii.ts';
import { Reader } from '../../../../../shared/formats/binary/reader.ts';
import { search, type Input } from '../input.ts';
import type { Packet, Stream } from '../stream.ts';
import { flacSampleRate } from './flac.ts';

interface Page {
  end: number;
  bytes: Uint8Array;
  /** The lengths of the body's pieces. One below 255 ends a packet. */
  lacing: Uint8Array;
  body: Uint8Array;
  serial: number;
  isFirst: boolean;
  /** Samples up to the last packet that ends here; negative when none does. */
  position: number;
}

interface Setup {
  kind: 'vorbis' | 'opus' | 'flac';
  sampleRate: number;
  /** The most samples that one packet can hold. */
  longestPacket: number;
}

const signature = new TextEncoder().encode('OggS');
const headerBytes = 27;
const maxPacketBytes = 1 << 24;

/** One stream for each link of a chain, such as the songs of a radio recording. */
export function* oggStreams(input: Input): Generator<Stream> {
  let page = pageFrom(input, 0);
  function* link(first: Page): Generator<Page> {
    yield first;
    let hasBegun = false;
    for (; page && !(page.isFirst && hasBegun); page = pageFrom(input, page.end)) {
      hasBegun ||= !page.isFirst;
      if (page.serial === first.serial) yield page;
    }
  }
  while (page) {
    const first = page;
    page = pageFrom(input, page.end);
    const setup = first.isFirst && setupOf(first.body);
    if (!setup) continue;
    const packets = timed(link(first), setup);
    yield {
      coding: { kind: setup.kind },
      packets: setup.kind === 'flac' ? flacFrames(packets) : packets,
    };
  }
}

function setupOf(packet: Uint8Array): Setup | undefined {
  if (hasAscii(packet, 0, 'OpusHead'))
    return { kind: 'opus', sampleRate: 48_000, longestPacket: 5760 };
  if (hasAscii(packet, 0, '\x7fFLAC')) {
    return { kind: 'flac', sampleRate: flacSampleRate(packet.subarray(9)), longestPacket: 16_384 };
  }
  if (!hasAscii(packet, 0, '\x01vorbis')) return undefined;
  const sampleRate = new Reader(packet, 'little').seek(12).u32();
  if (sampleRate === 0) throw new CradleError('damaged', 'Its Vorbis header names no sample rate.');
  return { kind: 'vorbis', sampleRate, longestPacket: 4096 };
}

function* timed(pages: Iterable<Page>, setup: Setup): Generator<Page & Packet> {
  let reached = 0;
  for (const page of pages) {
    // A recording that joined a broadcast starts at a position that no one page could reach.
    const packets = page.lacing.filter((length) => length < 255).length;
    if (reached === 0 && page.position > packets * setup.longestPacket) reached = page.position;
    yield { ...page, seconds: Math.max(0, page.position - reached) / setup.sampleRate };
    reached = Math.max(reached, page.position);
  }
}

function* flacFrames(pages: Iterable<Page & Packet>): Generator<Packet> {
  let pieces: Uint8Array[] = [];
  for (const { lacing, body, seconds } of pages) {
    let at = 0;
    for (const length of lacing) {
      // Tags and pictures are packets too, but start otherwise.
      const isFrame = pieces[0]?.[0] === 0xff;
      const isKept = pieces.length === 0 || (isFrame && pieces.length * 255 < maxPacketBytes);
      if (isKept) pieces.push(body.subarray(at, at + length));
      at += length;
      if (length === 255) continue;
      if (pieces[0]?.[0] === 0xff) yield { bytes: Buffer.concat(pieces) };
      pieces = [];
    }
    yield { bytes: new Uint8Array(0), seconds };
  }
}

/** The next whole page. */
function pageFrom(input: Input, from: number): Page | undefined {
  const start = search(input, signature, from);
  const head = input.bytes(start, headerBytes + 255);
  const bodyStart = headerBytes + (head[headerBytes - 1] ?? 0);
  if (head.length < bodyStart) return undefined;
  const lacing = head.subarray(headerBytes, bodyStart);
  const end = lacing.reduce((sum, length) => sum + length, start + bodyStart);
  if (end > input.size) return undefined;
  const bytes = input.bytes(start, end - start);
  const reader = new Reader(bytes, 'little').seek(5);
  const [flags, position, serial] = [reader.u8(), Number(reader.i64()), reader.u32()];
  const body = bytes.subarray(bodyStart);
  return { end, bytes, lacing, body, serial, isFirst: (flags & 2) !== 0, position };
}
