// Gets a transfer's audio ready to be written, and replaces what the plan only estimated of it.

import { rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { CradleError, cutShortFault, toError } from '../../../shared/errors.ts';
import { convertToMp3 } from '../audio/convert/convert.ts';
import { describeAudio } from '../audio/describe.ts';
import { examineAudio, examineDescribed, wholeAudioOf, type Examined } from '../audio/examine.ts';
import { pathOf } from '../audio/location.ts';
import type { Audio } from '../players/player.ts';
import { openFile, streamOf, withSource } from '../storage/byte-source.ts';
import { bytesSource, packedChunks } from '../storage/in-memory.ts';
import type { ByteSource } from '../storage/volume.ts';
import type { Transfer } from '../types/job.ts';
import type { SourceFile } from './source-files.ts';

export interface PreparedAudio {
  track: Transfer['track'];
  audio: Audio;
}

/** More than converting or rounding changes a length by. */
const missedMs = 1000;

/** A file that fits in `buffer` is read just once. A larger one is read again as it is written. */
export async function prepareCopy(
  write: Transfer,
  file: SourceFile,
  buffer: Uint8Array,
  signal: AbortSignal,
): Promise<PreparedAudio> {
  const { location } = write.source;
  const loaded = await withSource(file.open(), async (source) =>
    source.size > buffer.length ? undefined : source.read(0, buffer),
  );
  const open = (): Promise<ByteSource> =>
    loaded ? Promise.resolve(bytesSource(loaded)) : file.open();
  const examined = await withSource(open(), (source) =>
    examineAudio(source, basename(pathOf(location)), signal, location.span),
  );
  const { format, bytes, durationMs, frames, infoFrame, ranges } = examined;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* loaded ? packedChunks(loaded, ranges) : streamOf(open, ranges);
  }
  return {
    track: exactTrack(write, examined, format.bitrate, examined.fingerprint),
    audio: { format, bytes, durationMs, frames, infoFrame, chunks: chunks(), open },
  };
}

/** Converts to the file `output`, which is deleted once its chunks have been read. */
export async function prepareConversion(
  write: Transfer,
  file: SourceFile,
  output: string,
  signal: AbortSignal,
): Promise<PreparedAudio> {
  const { source, bitrate = 0, from } = write;
  const { span } = source.location;
  const { whole, fingerprint } = await withSource(file.open(), async (bytes) => {
    const description = await describeAudio(bytes, basename(pathOf(source.location)));
    // The file of a span would be read through again for each of its tracks.
    const examined = span ? undefined : await examineDescribed(bytes, description, signal);
    return {
      whole: examined ?? wholeAudioOf(description, bytes.size),
      fingerprint: examined?.fingerprint,
    };
  });
  const { format, durationMs } = whole;
  const offset = file.range?.start ?? 0;
  const ranges = whole.ranges.map(({ start, end }) => ({
    start: offset + start,
    end: offset + end,
  }));
  await convertToMp3(
    { path: file.path, ranges, format, durationMs, span, output, bitrate },
    signal,
  );

  const converted = await withSource(openFile(output), (mp3) =>
    examineAudio(mp3, '', signal),
  ).catch((error: unknown) => {
    if (!(error instanceof CradleError) || error.code !== 'not-audio') throw error;
    throw new CradleError('conversion-failed', 'It holds no sound to convert.');
  });
  // Only converting shows that a file holds less than its headers claim.
  const replacedMs = (from ?? write.predecessor)?.durationMs ?? 0;
  if (converted.durationMs + missedMs < Math.min(source.durationMs, replacedMs))
    throw toError(cutShortFault);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* streamOf(() => openFile(output), converted.ranges);
    await rm(output, { force: true });
  }
  return {
    track: exactTrack(write, converted, bitrate, fingerprint),
    audio: { ...converted, chunks: chunks(), open: () => openFile(output) },
  };
}

function exactTrack(
  { track, source }: Transfer,
  { durationMs }: Examined,
  bitrate: number,
  fingerprint = '',
): Transfer['track'] {
  return {
    ...track,
    durationMs,
    origin: { ...track.origin, bitrate, audio: source.fingerprint ?? fingerprint },
  };
}
