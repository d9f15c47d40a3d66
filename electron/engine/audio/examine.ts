import type { Span } from '../../../shared/audio-format.ts';
import type { Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { describeAudio, type Description } from './describe.ts';
import { fingerprintOf } from './identity.ts';
import { copyOfAll, copyOfSpan } from './mpeg/copy.ts';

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
  return examineDescribed(source, await describeAudio(source, fileName), signal, span);
}

/** Like `examineAudio`, for a file whose description is at hand. */
export async function examineDescribed(
  source: ByteSource,
  description: Description,
  signal?: AbortSignal,
  span?: Span,
): Promise<Examined> {
  const { layout } = description;
  if (layout.frames) {
    const copy = span
      ? copyOfSpan(source, layout.frames, span, signal)
      : copyOfAll(source, layout.frames, signal);
    return { ...description, ...(await copy) };
  }
  const { ranges } = wholeAudioOf(description, source.size);
  const bytes = source.size - layout.start;
  const whole = await fingerprintOf(source, layout, signal);
  const examined = { ...description, ranges, bytes, frames: 0, fingerprint: whole };
  if (!span) return examined;
  const fingerprint = `${whole}@${span.start}-${span.end ?? ''}`;
  return { ...examined, fingerprint, durationMs: lengthOf(span, description) };
}

/** What a conversion needs to know of a file of `size` bytes, without reading it. */
export function wholeAudioOf(
  { layout, format, durationMs }: Description,
  size: number,
): Pick<Examined, 'ranges' | 'format' | 'durationMs'> {
  return { ranges: [layout.frames ?? { start: layout.start, end: size }], format, durationMs };
}

function lengthOf({ start, end }: Span, { format, durationMs }: Description): number {
  const msOf = (sample: number): number => (sample * 1000) / format.sampleRate;
  return Math.max(0, Math.round((end === undefined ? durationMs : msOf(end)) - msOf(start)));
}
