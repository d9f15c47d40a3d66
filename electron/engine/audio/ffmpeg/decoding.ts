// Gets a file ready for FFmpeg: leaves out what it cannot read, and says which samples to keep.
import type { AudioFormat, Span } from '../../../../shared/audio-format.ts';
import { Reader } from '../../../../shared/formats/binary/reader.ts';
import { Writer } from '../../../../shared/formats/binary/writer.ts';
import { asfIds } from '../../../../shared/formats/tags/asf-header.ts';
import { chunkBytes, readAt, slice, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { linksOf } from '../metadata/ogg-links.ts';
import { indexFrames, rangesOfFrames } from '../mpeg/frame-index.ts';
import { playingOf } from '../mpeg/playing.ts';
import { findChunk, iffChunksIn } from '../payload/chunks.ts';
import { withoutTrailingTags } from '../payload/mpeg.ts';
import { leadingTagsOf } from '../sniff.ts';
import { joinRanges, overlaid } from '../views.ts';
import { outputRate, type Decoding } from './tasks.ts';

export interface Recording {
  format: AudioFormat;
  /** How far the headers say that its sound reaches, at least to the span's end. 0 when unknown. */
  durationMs: number;
  /** The stretch that is wanted. Without it, everything. */
  span?: Span;
}

export interface ExactDecoding extends Decoding {
  /** The samples come as they are stored, whatever their rate. The span is then only roughly kept. */
  keepsSamples?: boolean;
}

interface Prepared {
  input: ByteSource;
  decoding: Decoding;
}

/** An MP3 frame's data can begin this many frames before it, at the lowest bit rate. */
const reservoirFrames = 32;
const asfData = Buffer.from(asfIds.data, 'hex');

export async function prepareDecoding(
  source: ByteSource,
  { format, durationMs, span = { start: 0 } }: Recording,
  signal?: AbortSignal,
): Promise<Prepared> {
  if (format.container === 'mpeg') return prepareFrames(source, span, signal);
  const input = await readable(source, format);
  const links = format.container === 'ogg' ? await linksOf(input, signal) : [];
  const skip = resampled(span.start, format);
  const length = resampled(span.end ?? format.samples ?? Infinity, format) - skip;
  const parts = links.length > 1 ? links : [allOf(input)];
  return { input, decoding: { format, links: parts, skip, length, claimedMs: durationMs } };
}

/** FFmpeg gets only the frames that it needs, since it cannot seek exactly in an MP3. */
async function prepareFrames(
  source: ByteSource,
  span: Span,
  signal?: AbortSignal,
): Promise<Prepared> {
  const index = await indexFrames(source, allOf(source), signal);
  const { format, header } = index;
  const { firstFrame, skipped, samples } = await playingOf(source, index);
  const end = Math.min(span.end ?? Infinity, samples);
  const first = Math.max(0, Math.floor((span.start + skipped) / header.samples) - reservoirFrames);
  const behind = Math.ceil((end + skipped) / header.samples) + 1;
  const input = joinRanges(source, rangesOfFrames(index, firstFrame + first, firstFrame + behind));
  const skip = resampled(span.start + skipped - first * header.samples, format);
  const length = resampled(end, format) - resampled(span.start, format);
  const claimedMs = ((skip + length) * 1000) / outputRate;
  return { input, decoding: { format, links: [allOf(input)], skip, length, claimedMs } };
}

async function readable(
  source: ByteSource,
  { container, carries }: AudioFormat,
): Promise<ByteSource> {
  const body = slice(source, (await leadingTagsOf(source)).end);
  switch (container) {
    case 'aiff':
      return withAiffSizes(body);
    case 'wav':
    case 'rf64':
      return carries ? samplesOf(body) : body;
    case 'asf':
      return withoutOldHeader(body);
    case 'adts':
    case 'flac':
      return slice(body, 0, (await withoutTrailingTags(body, allOf(body))).end);
    default:
      return body;
  }
}

/** FFmpeg finds some surround sound in a WAV file by itself, and then cannot seek in it exactly. */
async function samplesOf(wav: ByteSource): Promise<ByteSource> {
  const data = await findChunk(iffChunksIn(wav, 'wav'), 'data');
  return data ? slice(wav, data.body, data.end) : wav;
}

/** A program that writes to a pipe cannot come back to fill them in. */
async function withAiffSizes(source: ByteSource): Promise<ByteSource> {
  const sizeFrom = (start: number): Uint8Array =>
    new Writer('big').u32(Math.min(Math.max(0, source.size - start), 0x7fffffff)).finish();
  const sound = await findChunk(iffChunksIn(source, 'aiff'), 'SSND');
  if (!sound || sound.body < sound.end) return source;
  return overlaid(overlaid(source, 4, sizeFrom(8)), sound.start + 4, sizeFrom(sound.body));
}

/** A tagger that shrinks a WMA header can leave the end of the old one behind it. */
async function withoutOldHeader(source: ByteSource): Promise<ByteSource> {
  const headerEnd = new Reader(await readAt(source, 16, 4), 'little').u32();
  for (let at = headerEnd; at < source.size; at += chunkBytes - asfData.length) {
    const found = Buffer.from(await readAt(source, at, chunkBytes)).indexOf(asfData);
    if (found < 0) continue;
    const header = { start: 0, end: headerEnd };
    return joinRanges(source, [header, { start: at + found, end: source.size }]);
  }
  return source;
}

function resampled(samples: number, { sampleRate }: AudioFormat): number {
  return Math.round((samples * outputRate) / (sampleRate || outputRate));
}

function allOf({ size }: ByteSource): Range {
  return { start: 0, end: size };
}
