// Which of the samples in MPEG frames are the recording.
import {
  decoderDelay,
  readInfoFrame,
  type Gaps,
  type StreamInfo,
} from '../../../../shared/formats/mpeg/info-frame.ts';
import { peekAt } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import type { Frames } from '../frames.ts';

export interface Playing {
  /** 1 where an Info frame comes first, else 0. */
  firstFrame: number;
  /** That Info frame gives another number of frames than there are. */
  isStale: boolean;
  gaps?: Gaps;
  /** The decoded samples that come before the recording. */
  skipped: number;
  /** Of the recording. */
  samples: number;
}

const infoBytes = 256;

export async function infoAt(
  source: ByteSource,
  { ranges }: Frames,
): Promise<StreamInfo | undefined> {
  return readInfoFrame(await peekAt(source, ranges[0]?.start ?? 0, infoBytes));
}

export async function playingOf(source: ByteSource, counted: Frames): Promise<Playing> {
  const info = await infoAt(source, counted);
  const firstFrame = info ? 1 : 0;
  const frames = counted.frames - firstFrame;
  // Some encoders count the Info frame too.
  const isStale = ![undefined, frames, counted.frames].includes(info?.frames);
  const gaps = info?.gaps && (isStale ? { delay: info.gaps.delay, padding: 0 } : info.gaps);
  const skipped = gaps ? gaps.delay + decoderDelay : 0;
  const unused = gaps ? Math.max(0, gaps.padding - decoderDelay) : 0;
  const samples = Math.max(0, frames * counted.header.samples - skipped - unused);
  return { firstFrame, isStale, gaps, skipped, samples };
}
