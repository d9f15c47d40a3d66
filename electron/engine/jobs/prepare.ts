// Gets a transfer's audio ready to be written, and replaces what the plan only estimated of it.
import { statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { CradleError } from '../../../shared/errors.ts';
import type { Track } from '../../../shared/model.ts';
import { convertToMp3 } from '../audio/convert/pool.ts';
import { readThrough } from '../audio/examine.ts';
import { countFrames } from '../audio/frames.ts';
import { stampOf } from '../storage/stamp.ts';
import type { Audio } from '../players/player.ts';
import { bytesSource, packedChunks } from '../storage/in-memory.ts';
import { openFile, streamOf, withSource } from '../storage/byte-source.ts';
import { originOf } from './intake/admit.ts';
import { refuseCutConversion } from './intake/cut-short.ts';
import { readSourceThrough, type Source } from './intake/sources.ts';
import type { Transfer } from './job.ts';

export interface Prepared {
  track: Track;
  audio: Audio;
}

/** A file that fits in `buffer` is read just once. A larger one is read again as it is written. */
export async function prepareCopy(
  write: Transfer,
  buffer: Uint8Array,
  signal: AbortSignal,
): Promise<Prepared> {
  const { source: planned } = write;
  refuseChanged(planned);
  const loaded = planned.fingerprint ? undefined : await load(planned.path, buffer);
  const source = loaded
    ? { ...planned, ...(await readThrough(bytesSource(loaded), planned, signal)) }
    : await readSourceThrough(planned, signal);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const { path, ranges } = source;
    yield* loaded ? packedChunks(loaded, ranges) : streamOf(() => openFile(path), ranges);
    refuseChanged(source);
  }
  return { track: exactTrack(write, source), audio: { ...source, chunks: chunks() } };
}

/** Converts to the file `output`, which is deleted once its chunks have been read. */
export async function prepareConversion(
  write: Transfer,
  output: string,
  signal: AbortSignal,
): Promise<Prepared> {
  refuseChanged(write.source);
  const source = await readSourceThrough(write.source, signal);
  const { path, ranges, format, durationMs } = source;
  const bitrate = write.bitrate ?? 0;
  await convertToMp3({ path, ranges, format, durationMs, output, bitrate }, signal);
  const frames = await withSource(openFile(output), (file) =>
    countFrames(file, { start: 0, end: file.size }, signal),
  );
  if (!frames) throw new CradleError('conversion-failed', 'It holds no sound to convert.');
  refuseCutConversion(write, frames.durationMs);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* streamOf(() => openFile(output), frames?.ranges);
    await rm(output, { force: true });
  }
  return {
    track: { ...exactTrack(write, source), durationMs: frames.durationMs },
    audio: { ...frames, chunks: chunks() },
  };
}

/** Undefined when the file does not fit in `buffer`. */
function load(path: string, buffer: Uint8Array): Promise<Uint8Array | undefined> {
  return withSource(openFile(path), async (file) =>
    file.size > buffer.length ? undefined : file.read(0, buffer),
  );
}

function exactTrack({ track, bitrate }: Transfer, source: Source): Track {
  const origin = originOf(source, bitrate, track.origin?.library);
  return { ...track, durationMs: source.durationMs, origin };
}

/** The plan's offsets and lengths hold only for the file as it was read. */
function refuseChanged({ path, stamp }: Source): void {
  if (stampOf(statSync(path)) === stamp) return;
  throw new CradleError('changed', 'It changed while Cradle was working.', {
    remedy: 'Try again.',
  });
}
