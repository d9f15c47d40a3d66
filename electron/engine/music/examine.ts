import type { AudioFormat, Tags } from '../../../shared/model.ts';
import { checksumOf, chunksOf, type Range } from '../storage/sources.ts';
import type { ByteSource } from '../storage/volume.ts';
import { describeAudio, notAudio } from './describe.ts';
import { countFrames, type Frames } from './frames.ts';

export interface Examined {
  tags: Tags;
  untitled: boolean;
  format: AudioFormat;
  /** Counted for MPEG audio, else what the headers claim. */
  durationMs: number;
  /** MPEG frames, or else the whole file. */
  ranges: Range[];
  bytes: number;
  frames: number;
  /** Equal for equal `ranges` content, so for an MP3 it outlives retagging. */
  fingerprint: string;
}

/** Reads a whole file to learn all that a plan needs of it. */
export async function examineAudio(
  source: ByteSource,
  fileName: string,
  signal?: AbortSignal,
): Promise<Examined> {
  const { tags, untitled, layout, format, durationMs } = await describeAudio(source, fileName);
  const audio: Frames | undefined = layout.frames
    ? await countFrames(source, layout.frames, signal)
    : {
        format,
        durationMs,
        ranges: [{ start: 0, end: source.size }],
        bytes: source.size,
        frames: 0,
        checksum: await checksumOf(chunksOf(source), signal),
      };
  if (!audio) throw notAudio();
  const { checksum, ...facts } = audio;
  return { tags, untitled, ...facts, fingerprint: `${facts.bytes}:${checksum.toString(16)}` };
}
