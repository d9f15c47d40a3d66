import type { Span } from '../../../shared/audio-format.ts';
import type { Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { describeAudio, type Description } from './describe.ts';
import { fingerprintOf } from './identity.ts';
import { copyOfAll, copyOfSpan } from './mpeg/copy.ts';
import { audioRangeOf } from './sniff.ts';

export interface Examined extends Description {
  /** How long it plays. Counted for MPEG audio, else what the headers claim. */
  durationMs: number;
  /** MPEG frames, or else the whole file. */
  ranges: Range[];
  /** Of `ranges`. */
  bytes: number;
  /** The MPEG frames in `ranges`. */
  frames: number;
  /** Goes in front of `ranges` in a copy, where the file's own would not be true of them. */
  infoFrame?: Uint8Array;
  /** Equal for equal audio, whatever its tags. */
  fingerprint: string;
}

/** Reads a whole file, and so knows it exactly. Only MPEG audio's `ranges` follow a `span`. */
export async function examineAudio(
  source: ByteSource,
  fileName: string,
  signal?: AbortSignal,
  span?: Span,
): Promise<Examined> {
  const description = await describeAudio(source, fileName);
  const { layout } = description;
  if (layout.frames) {
    const copy = span
      ? copyOfSpan(source, layout.frames, span, signal)
      : copyOfAll(source, layout.frames, signal);
    return { ...description, ...(await copy) };
  }
  const ranges = [audioRangeOf(layout, source.size)];
  const bytes = source.size - layout.start;
  const whole = await fingerprintOf(source, layout, signal);
  const examined = { ...description, ranges, bytes, frames: 0, fingerprint: whole };
  if (!span) return examined;
  const fingerprint = `${whole}@${span.start}-${span.end ?? ''}`;
  return { ...examined, fingerprint, durationMs: lengthOf(span, description) };
}

function lengthOf({ start, end }: Span, { format, durationMs }: Description): number {
  const msOf = (sample: number): number => (sample * 1000) / format.sampleRate;
  return Math.max(0, Math.round((end === undefined ? durationMs : msOf(end)) - msOf(start)));
}
