import { CradleError } from '../../../shared/errors.ts';
import { hasAscii } from '../../../shared/formats/binary/ascii.ts';
import { id3v2HeaderBytes, id3v2Length } from '../../../shared/formats/mpeg/id3.ts';
import { FrameScanner } from '../../../shared/formats/mpeg/scanner.ts';
import type { Container } from '../../../shared/audio-format.ts';
import { peekAt, type Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { aacSearchBytes, findAac, isAdts } from './adts.ts';
import { containers } from './containers.ts';
import { iffChunksIn } from './payload/chunks.ts';

export interface Layout {
  /** `mpeg` stands for anything without a signature: only its frames can tell. */
  container: Container;
  /** The lengths of the ID3v2 tags in front. */
  leadingTags: number[];
  /** Behind tags in front of a container that allows none, or behind part of a frame. Else 0. */
  start: number;
  /** Where MPEG frames may lie: in a bare stream, or as the data of a WAV file. */
  frames?: Range;
}

const headBytes = 4096;
const maxLeadingTags = 64;
const mpegWavFormats = [0x50, 0x55];
const packetBytes = 188;
const frameSyncs: [Container, RegExp][] = [
  ['ac3', /\v\x77/g],
  ['dts', /\x7f\xfe\x80/g],
];
const maxSyncs = 16;

// Some of these hold MPEG frames, which must not pass for a track.
const otherFiles: [string, number, string][] = [
  ['a ZIP archive', 0, 'PK\x03\x04'],
  ['a RAR archive', 0, 'Rar!'],
  ['a tar archive', 257, 'ustar'],
  ['a MIDI file', 0, 'MThd'],
];

const signatures = Object.entries(containers).flatMap(([container, { signatures }]) =>
  signatures.map(([offset, text]) => ({ container: container as Container, offset, text })),
);

/** Tells a file's container by its content. */
export async function sniff(source: ByteSource): Promise<Layout> {
  if (source.size === 0) throw new CradleError('not-audio', 'The file is empty.');
  const { lengths: leadingTags, end: start } = await leadingTagsOf(source);
  const head = await peekAt(source, start, headBytes);
  const other = otherFiles.find(([, offset, text]) => hasAscii(head, offset, text))?.[0];
  if (other) throw new CradleError('unsupported', `It is ${other}, which Cradle cannot read.`);
  const container = signatureOf(head) ?? containerOfFrames(head);
  if (container === 'mpeg' && !hasMpegFrames(head)) {
    const bytes = await peekAt(source, start, aacSearchBytes);
    const found = findAac(bytes) ?? findEvenFrames(bytes);
    if (found) return { container: found.container, leadingTags, start: start + found.offset };
  }
  const frames =
    container === 'wav'
      ? await mpegData(source, start)
      : container === 'mpeg' && { start, end: Math.max(start, source.size) };
  if (frames) return { container, leadingTags, start: 0, frames };
  return { container, leadingTags, start: ['adts', 'flac'].includes(container) ? 0 : start };
}

/** The container whose signature `head` begins with. */
export function signatureOf(head: Uint8Array): Container | undefined {
  return signatures.find(({ offset, text }) => hasAscii(head, offset, text))?.container;
}

/** The bytes that a decoder needs of a file of `size` bytes. */
export function audioRangeOf({ frames, start }: Layout, size: number): Range {
  return frames ?? { start, end: size };
}

/** The ID3v2 tags at the start of a file, and where they end. */
export async function leadingTagsOf(
  source: ByteSource,
): Promise<{ lengths: number[]; end: number }> {
  const lengths: number[] = [];
  let end = 0;
  while (lengths.length < maxLeadingTags) {
    const length = id3v2Length(await peekAt(source, end, id3v2HeaderBytes));
    if (length === 0) break;
    lengths.push(length);
    end += length;
  }
  return { lengths, end };
}

function containerOfFrames(head: Uint8Array): Container {
  if (isTransportStream(head)) return 'mpeg-ts';
  if (isAdts(head)) return 'adts';
  // An MP3 that starts in the middle of a frame may have AC-3's two sync bytes there by chance.
  return hasAscii(head, 0, '\x0b\x77') && !hasMpegFrames(head) ? 'ac3' : 'mpeg';
}

function hasMpegFrames(head: Uint8Array): boolean {
  const scanner = new FrameScanner();
  scanner.scan(head, true);
  return scanner.runs.some(({ frames }) => frames >= 3);
}

/** Broadcasts, and what is saved from streaming sites under any name: packets that start with G. */
function isTransportStream(head: Uint8Array): boolean {
  return [0, 1, 2, 3].every((packet) => hasAscii(head, packet * packetBytes, 'G'));
}

/** Where the first whole frame begins in a recording whose frames all have one length. */
function findEvenFrames(bytes: Uint8Array): { container: Container; offset: number } | undefined {
  for (let offset = 0; offset < packetBytes; offset++) {
    if (isTransportStream(bytes.subarray(offset))) return { container: 'mpeg-ts', offset };
  }
  const text = Buffer.from(bytes).toString('latin1');
  for (const [container, sync] of frameSyncs) {
    const starts = [...text.matchAll(sync)].map(({ index }) => index).slice(0, maxSyncs);
    const isStart = (at: number): boolean => starts.some((start) => Math.abs(start - at) <= 6);
    // At 44.1 kHz, the length of AC-3's frames varies by two bytes.
    const offset = starts.find((first) =>
      starts.some((next) => {
        const length = next - first;
        return length >= 128 && isStart(first + 2 * length) && isStart(first + 3 * length);
      }),
    );
    if (offset !== undefined) return { container, offset };
  }
  return undefined;
}

async function mpegData(source: ByteSource, start: number): Promise<Range | undefined> {
  for await (const { id, body, end } of iffChunksIn(source, 'wav', start)) {
    if (id === 'data') return { start: body, end };
    if (id !== 'fmt ') continue;
    const [low = 0, high = 0] = await peekAt(source, body, 2);
    if (!mpegWavFormats.includes(low + 256 * high)) return undefined;
  }
  return undefined;
}
