// What a copy of MPEG audio is made of: its frames as they are, under an Info frame that is true.
import { crc32 } from 'node:zlib';
import type { AudioFormat, Span } from '../../../../shared/audio-format.ts';
import { CradleError } from '../../../../shared/errors.ts';
import { encodeInfoFrame, type Gaps } from '../../../../shared/formats/mpeg/info-frame.ts';
import { chunksOf, readAt, type Range } from '../../storage/byte-source.ts';
import { checksumOf } from '../../storage/checksum.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { countFrames, notAudio } from '../frames.ts';
import { formatFingerprint } from '../identity.ts';
import { indexFrames, rangesOfFrames, type FrameIndex } from './frame-index.ts';
import { playingOf, type Playing } from './playing.ts';

export interface MpegCopy {
  format: AudioFormat;
  ranges: Range[];
  bytes: number;
  frames: number;
  durationMs: number;
  fingerprint: string;
  infoFrame?: Uint8Array;
}

export async function copyOfAll(
  source: ByteSource,
  range: Range,
  signal?: AbortSignal,
): Promise<MpegCopy> {
  let checksum = 0;
  const onBytes = (bytes: Uint8Array): void => void (checksum = crc32(bytes, checksum));
  const counted = await countFrames(source, range, signal, { onBytes });
  if (!counted) throw notAudio();
  const { format, ranges, bytes, frames } = counted;
  const playing = await playingOf(source, counted);
  // It includes a stale Info frame, since the fingerprints stored on players do.
  const fingerprint = formatFingerprint(bytes, checksum);
  if (!playing.isStale || frames === 1) {
    const durationMs = msOf(playing.samples, format);
    return { format, ranges, bytes, frames, durationMs, fingerprint };
  }
  const index = await indexFrames(source, range, signal);
  return { ...(await cut(source, index, playing, 1, frames)), fingerprint };
}

/** Cuts at the nearest frames, so that spans which join share no frame and lose none. */
export async function copyOfSpan(
  source: ByteSource,
  range: Range,
  span: Span,
  signal?: AbortSignal,
): Promise<MpegCopy> {
  const index = await indexFrames(source, range, signal);
  const playing = await playingOf(source, index);
  const frameAt = (sample: number): number => {
    if (sample >= playing.samples) return index.frames;
    const decoded = sample === 0 ? 0 : sample + playing.skipped;
    return playing.firstFrame + Math.round(decoded / index.header.samples);
  };
  const [first, end] = [frameAt(span.start), frameAt(span.end ?? Infinity)];
  if (first >= end) throw new CradleError('damaged', 'Its file holds no sound where it begins.');
  const copy = await cut(source, index, playing, first, end);
  const checksum = await checksumOf(chunksOf(source, copy.ranges), signal);
  return { ...copy, fingerprint: formatFingerprint(copy.bytes, checksum) };
}

async function cut(
  source: ByteSource,
  index: FrameIndex,
  playing: Playing,
  first: number,
  end: number,
): Promise<Omit<MpegCopy, 'fingerprint'>> {
  const { header, starts, hasOneBitrate } = index;
  const ranges = rangesOfFrames(index, first, end);
  const bytes = ranges.reduce((sum, range) => sum + range.end - range.start, 0);
  const frames = end - first;
  const gaps = gapsOf(playing, first === playing.firstFrame, end === index.frames);
  const coded = frames * header.samples;
  const bitrate = Math.round((bytes * 8 * header.sampleRate) / coded / 1000);
  const format = { ...index.format, bitrate };
  const durationMs = msOf(Math.max(0, coded - (gaps ? gaps.delay + gaps.padding : 0)), format);
  const copy = { format, ranges, bytes, frames, durationMs };
  const isNeeded = playing.firstFrame > 0 || !hasOneBitrate;
  // An Info frame has a standard bit rate, and so cannot lead a free-format stream.
  if (!isNeeded || header.layer !== 3 || format.freeFormat) return copy;

  const start = starts[first] ?? 0;
  const seek = (share: number): number =>
    ((starts[first + Math.floor(share * frames)] ?? start) - start) / bytes;
  const facts = { header: await readAt(source, start, 4), frames, bytes, gaps };
  return { ...copy, infoFrame: encodeInfoFrame(hasOneBitrate ? facts : { ...facts, seek }) };
}

/** Only the ends of the file have gaps. */
function gapsOf({ gaps }: Playing, isFirst: boolean, isLast: boolean): Gaps | undefined {
  if (!gaps || !(isFirst || isLast)) return undefined;
  return { delay: isFirst ? gaps.delay : 0, padding: isLast ? gaps.padding : 0 };
}

function msOf(samples: number, { sampleRate }: AudioFormat): number {
  return Math.round((samples * 1000) / sampleRate);
}
