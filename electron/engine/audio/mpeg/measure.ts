// The format and length of MPEG audio, from a few short excerpts where those can tell.
import type { AudioFormat } from '../../../../shared/audio-format.ts';
import type { FrameHeader } from '../../../../shared/formats/mpeg/header.ts';
import { readInfoFrame, type StreamInfo } from '../../../../shared/formats/mpeg/info-frame.ts';
import { FrameScanner } from '../../../../shared/formats/mpeg/scanner.ts';
import { peekAt, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { countFrames, formatOfFrames, notAudio } from '../frames.ts';
import { withoutTrailingTags } from '../payload/mpeg.ts';
import { indexFrames } from './frame-index.ts';
import { infoAt } from './playing.ts';

export interface Measure {
  format: AudioFormat;
  /** Not too short. */
  durationMs: number;
  /** Its Info frame promises more frames than there are. */
  isCutShort: boolean;
}

interface Excerpt {
  /** Where the first frame begins. */
  start: number;
  /** That of the last frame. */
  header: FrameHeader;
  hasOneBitrate: boolean;
  info?: StreamInfo;
}

/** Holds five frames of the highest bit rate at 44.1 kHz. */
const excerptBytes = 6 << 10;
/** What may lie behind the frames of a whole file, such as a tag that Cradle does not know. */
const strayBytes = 2 << 10;
/** A longer file may be described again for each of its chapters, so its frames are remembered. */
const longBytes = 4 << 20;

export async function measureFrames(source: ByteSource, range: Range): Promise<Measure> {
  const audio = await withoutTrailingTags(source, range);
  const estimated = await measureExcerpts(source, audio);
  if (estimated) return estimated;
  const isLong = range.end - range.start > longBytes;
  const counted = await (isLong ? indexFrames(source, range) : countFrames(source, audio));
  if (!counted) throw notAudio();
  const promised = (await infoAt(source, counted))?.frames ?? 0;
  const { format, durationMs, frames } = counted;
  return { format, durationMs, isCutShort: promised > frames };
}

export async function measureExcerpts(
  source: ByteSource,
  { start, end }: Range,
): Promise<Measure | undefined> {
  if (end - start < 3 * excerptBytes) return undefined;
  const head = await readExcerpt(source, start);
  const tail = await readExcerpt(source, end - excerptBytes);
  if (!head || head.header.stream !== tail?.header.stream) return undefined;
  const bytes = end - head.start;
  const frames = head.info
    ? framesByInfo(head.info, bytes)
    : framesAtOneBitrate(
        head,
        [await readExcerpt(source, Math.floor((start + end) / 2)), tail],
        bytes,
      );
  if (!frames) return undefined;
  const durationMs = (frames * head.header.samples * 1000) / head.header.sampleRate;
  const format = formatOfFrames(head.header, Math.round((bytes * 8) / durationMs));
  // No stream averages outside its bit rates, so such a count is not to be trusted.
  if (format.bitrate < 8 || format.bitrate > 448) return undefined;
  return { format, durationMs: Math.round(durationMs), isCutShort: false };
}

async function readExcerpt(source: ByteSource, position: number): Promise<Excerpt | undefined> {
  const window = await peekAt(source, position, excerptBytes);
  const headers: FrameHeader[] = [];
  const scanner = new FrameScanner(position, (_, header) => headers.push(header));
  scanner.scan(window, true);
  const [run] = scanner.runs;
  const header = headers.at(-1);
  if (!run || run.frames < 3 || header?.stream !== run.header.stream) return undefined;
  return {
    start: run.start,
    header,
    hasOneBitrate: headers.every(({ bitrate }) => bitrate === header.bitrate),
    info: readInfoFrame(window.subarray(run.start - position)),
  };
}

/** A file that was cut or joined keeps its old Info frame, whose count of bytes then differs. */
function framesByInfo({ frames, bytes: promised }: StreamInfo, bytes: number): number | undefined {
  if (!frames || !promised || Math.abs(bytes - promised) > strayBytes) return undefined;
  return Math.ceil((frames + 1) * Math.max(1, bytes / promised));
}

/** At one bit rate, every frame begins a whole number of frame lengths behind the first. */
function framesAtOneBitrate(
  head: Excerpt,
  others: (Excerpt | undefined)[],
  bytes: number,
): number | undefined {
  const { samples, bitrate, sampleRate, stream } = head.header;
  const isAlike = (other?: Excerpt): other is Excerpt =>
    other?.hasOneBitrate === true &&
    other.header.stream === stream &&
    other.header.bitrate === bitrate;
  if (!bitrate || !head.hasOneBitrate || !others.every(isAlike)) return undefined;
  const average = (samples * bitrate * 125) / sampleRate;
  // Some encoders never pad a frame.
  const length = [Math.floor(average), average].find((length) =>
    others.every(({ start }) => {
      const distance = start - head.start;
      return Math.abs(distance - Math.round(distance / length) * length) < 2;
    }),
  );
  return length && Math.round(bytes / length);
}
