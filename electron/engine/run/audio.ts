// Gets a transfer's audio ready to be written, and replaces what the plan only estimated of it.

import { rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { CradleError, cutShortFault, toError } from '../../../shared/errors.ts';
import { convertToMp3 } from '../audio/convert/convert.ts';
import { examineAudio, type Examined } from '../audio/examine.ts';
import { pathOf } from '../audio/location.ts';
import { audioRangeOf, sniff } from '../audio/sniff.ts';
import type { Audio } from '../players/player.ts';
import { openFile, streamOf, withSource } from '../storage/byte-source.ts';
import { bytesSource, packedChunks, type GrowingBuffer } from '../storage/in-memory.ts';
import type { ByteSource } from '../storage/volume.ts';
import type { Transfer } from '../types/job.ts';
import { supersededBy } from './room.ts';
import type { ScratchFolder } from './scratch-folder.ts';
import type { SourceFile } from './source-files.ts';

export interface PreparedAudio {
  track: Transfer['track'];
  audio: Audio;
}

/** More than converting or rounding changes a length by. */
const missedMs = 1000;

const checkingBitrate = 64;

/** Holds all but the longest songs. */
const maxLoadedBytes = 16 << 20;

/** A song is read just once, into `buffer`. A larger file is read again as it is written. */
export async function prepareCopy(
  write: Transfer,
  file: SourceFile,
  buffer: GrowingBuffer,
  signal: AbortSignal,
): Promise<PreparedAudio> {
  const { location } = write.source;
  const loaded = await withSource(file.open(), async (source) =>
    source.size > maxLoadedBytes ? undefined : source.read(0, buffer.take(source.size)),
  );
  const open = (): Promise<ByteSource> =>
    loaded ? Promise.resolve(bytesSource(loaded)) : file.open();
  const examined = await withSource(open(), (source) =>
    examineAudio(source, basename(pathOf(location)), signal, location.span),
  );
  const { format, bytes, durationMs, frames, infoFrame, ranges } = examined;
  refuseShortened(write, durationMs);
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
  const { source, bitrate = checkingBitrate } = write;
  const { span } = source.location;
  const { format } = source;
  const { audio, fingerprint } = await withSource(file.open(), async (bytes) => ({
    audio: audioRangeOf(await sniff(bytes), bytes.size),
    fingerprint: span
      ? `${await checksumOfImage(source, bytes, signal)}@${span.start}-${span.end ?? ''}`
      : (await examineAudio(bytes, '', signal)).fingerprint,
  }));
  const offset = file.range?.start ?? 0;
  const ranges = [{ start: offset + audio.start, end: offset + audio.end }];
  const durationMs = ((span?.start ?? 0) * 1000) / format.sampleRate + source.durationMs;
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
  refuseShortened(write, converted.durationMs);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    yield* streamOf(() => openFile(output), converted.ranges);
    await rm(output, { force: true });
  }
  return {
    track: exactTrack(write, converted, bitrate, fingerprint),
    audio: { ...converted, chunks: chunks(), open: () => openFile(output) },
  };
}

let lastImage: { key: string; checksum: string } | undefined;

/** The tracks of an image follow each other, and it is not read through again for each of them. */
async function checksumOfImage(
  { location, stamp }: Transfer['source'],
  file: ByteSource,
  signal: AbortSignal,
): Promise<string> {
  const key = `${stamp} ${pathOf(location)}`;
  if (lastImage?.key === key) return lastImage.checksum;
  const { fingerprint: checksum } = await examineAudio(file, '', signal);
  lastImage = { key, checksum };
  return checksum;
}

/**
 * Other audio takes a track's place only once it has proved whole. `write` has the checksum of all
 * its audio. Only decoding shows the damage in a file that is not MPEG audio, so that is converted
 * once, for the check alone.
 */
export async function checkReplacement(
  write: Transfer,
  file: SourceFile,
  scratch: ScratchFolder,
  signal: AbortSignal,
): Promise<void> {
  const replaced = supersededBy(write);
  const [old, next] = [replaced?.origin, write.track.origin];
  if (!replaced || old?.audioChecksum === next.audioChecksum) return;
  if (write.source.format.container === 'mpeg') {
    // A checksum begins with the length of the frames. The file is as long as it was, so some are lost.
    const hasLostFrames =
      old?.identity === next.identity &&
      parseInt(next.audioChecksum) < parseInt(old?.audioChecksum ?? '');
    if (hasLostFrames)
      throw new CradleError(
        'damaged',
        'Part of its audio has been destroyed, so its whole copy stays.',
        { remedy: cutShortFault.remedy },
      );
    return;
  }
  const output = await scratch.newFile();
  await prepareConversion(write, file, output, signal);
  await rm(output, { force: true });
}

/** A file that holds less than its headers claim must not replace a longer track. */
function refuseShortened(write: Transfer, foundMs: number): void {
  const replacedMs = supersededBy(write)?.durationMs ?? 0;
  if (foundMs + missedMs < Math.min(write.source.durationMs, replacedMs))
    throw toError(cutShortFault);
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
    origin: { ...track.origin, bitrate, audioChecksum: source.fingerprint ?? fingerprint },
  };
}
