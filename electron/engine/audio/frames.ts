import { CradleError } from '../../../shared/errors.ts';
import type { FrameHeader } from '../../../shared/formats/mpeg/header.ts';
import { FrameScanner, type FrameRun } from '../../../shared/formats/mpeg/scanner.ts';
import { groupBy } from '../../../shared/lists.ts';
import type { AudioFormat } from '../../../shared/audio-format.ts';
import { withBuffer, type Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { withoutTrailingTags } from './payload/mpeg.ts';

export interface Frames {
  format: AudioFormat;
  /** That of the first frame. */
  header: FrameHeader;
  /** Where the frames lie, without tags and junk. */
  ranges: Range[];
  bytes: number;
  frames: number;
  durationMs: number;
}

interface FrameListener {
  onFrame?(start: number, header: FrameHeader): void;
  /** Gets the bytes of all frames, in order. */
  onBytes?(bytes: Uint8Array): void;
}

/** A file with no frame this far behind its tags is not MPEG audio. */
const searchBytes = 1 << 20;
/** More audio than this in a second sample rate is content, not debris. */
const strayAudioMs = 1000;

/** Reads all of `range` and counts its MPEG frames. Undefined when it has none. */
export async function countFrames(
  source: ByteSource,
  range: Range,
  signal?: AbortSignal,
  { onFrame, onBytes }: FrameListener = {},
): Promise<Frames | undefined> {
  const { start, end } = await withoutTrailingTags(source, range);
  const scanner = new FrameScanner(start, onFrame);
  await withBuffer(async (buffer) => {
    let searched = 0;
    while (scanner.position < end && (scanner.runs.length > 0 || searched < searchBytes)) {
      signal?.throwIfAborted();
      const { position } = scanner;
      const room = buffer.subarray(0, end - position);
      const window = source.view?.(position, room.length) ?? (await source.read(position, room));
      const isLast = window.length < buffer.length || position + window.length === end;
      for (const frames of scanner.scan(window, isLast)) onBytes?.(frames);
      searched += window.length;
      if (isLast) break;
    }
  });
  const [main, ...others] = [...groupBy(scanner.runs, (run) => run.header.stream).values()]
    .map(summarise)
    .filter((stream) => stream !== undefined)
    .sort((a, b) => b.durationMs - a.durationMs);
  if (others.some((stream) => stream.durationMs > strayAudioMs)) {
    throw new CradleError('unsupported', 'Its sample rate changes part of the way through.', {
      remedy: 'Split it where the recordings were joined.',
    });
  }
  return main;
}

function summarise(runs: FrameRun[]): Frames | undefined {
  const frames = runs.reduce((sum, run) => sum + run.frames, 0);
  if (!runs[0] || frames === 0) return undefined;
  const { header } = runs[0];
  const bytes = runs.reduce((sum, run) => sum + run.end - run.start, 0);
  const durationMs = (frames * header.samples * 1000) / header.sampleRate;
  return {
    format: formatOfFrames(header, Math.round((bytes * 8) / durationMs)),
    header,
    ranges: runs.map(({ start, end }) => ({ start, end })),
    bytes,
    frames,
    durationMs: Math.round(durationMs),
  };
}

export function formatOfFrames(header: FrameHeader, bitrate: number): AudioFormat {
  const { layer, sampleRate, channels } = header;
  const format = { sampleRate, channels, bitsPerSample: 0, bitrate };
  const free = header.bitrate === 0 ? { freeFormat: true } : {};
  return { codec: `mp${layer}`, container: 'mpeg', ...format, ...free };
}

export function notAudio(): CradleError {
  return new CradleError('not-audio', 'It is not audio, whatever its name says.');
}
