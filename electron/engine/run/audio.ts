// Gets a transfer's audio ready to be written, and replaces what the plan only estimated of it.

import { rm } from 'node:fs/promises';
import { basename } from 'node:path';
import { CradleError, cutShortFault, toError } from '../../../shared/errors.ts';
import { gainStepDb } from '../../../shared/formats/mpeg/gain.ts';
import { convertToMp3, type AudioFile } from '../audio/convert/convert.ts';
import { convertLevelled } from '../audio/convert/levelled.ts';
import { examineAudio, type Examined } from '../audio/examine.ts';
import { pathOf } from '../audio/location.ts';
import { gainTagsOf, safeStepsOf, type Gains } from '../audio/loudness/gain.ts';
import { shiftedChunks } from '../audio/mpeg/shift.ts';
import { audioRangeOf, sniff } from '../audio/sniff.ts';
import type { Audio } from '../players/player.ts';
import { openFile, streamOf, withSource } from '../storage/byte-source.ts';
import { bytesSource, packedChunks, type GrowingBuffer } from '../storage/in-memory.ts';
import type { ByteSource } from '../storage/volume.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Levelling, Transfer } from '../types/job.ts';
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
  gains?: Gains,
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
  const steps = gains && write.level?.by === 'audio' ? safeStepsOf(gains.album ?? gains.track) : 0;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    if (steps) yield* shiftedChunks(open, ranges, steps);
    else yield* loaded ? packedChunks(loaded, ranges) : streamOf(open, ranges);
  }
  const track = exactTrack(write, examined, format.bitrate, examined.fingerprint);
  return {
    track: levelled(track, write.level, gains, steps * gainStepDb),
    audio: { format, bytes, durationMs, frames, infoFrame, chunks: chunks(), open },
  };
}

/** Converts to the file `output`, which is deleted once its chunks have been read. */
export async function prepareConversion(
  write: Transfer,
  file: SourceFile,
  output: string,
  signal: AbortSignal,
  gains?: Gains,
): Promise<PreparedAudio> {
  const { source, bitrate = checkingBitrate } = write;
  const { span } = source.location;
  const fingerprint = await withSource(file.open(), async (bytes) =>
    span
      ? `${await checksumOfImage(source, bytes, signal)}@${span.start}-${span.end ?? ''}`
      : (await examineAudio(bytes, '', signal)).fingerprint,
  );
  const conversion = { ...(await audioFileOf(source, file)), output, bitrate };
  const scales = write.level?.by === 'audio';
  const made = gains && (await convertLevelled(conversion, gains, { scales }, signal));
  if (!made) await convertToMp3(conversion, signal);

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
    track: levelled(
      exactTrack(write, converted, bitrate, fingerprint),
      write.level,
      made?.gains,
      made?.gainDb,
    ),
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
    // Less its digest, an identity is the audio's length. A checksum begins with that of its frames.
    const lengthOf = (identity = ''): string => identity.replace(/-[0-9a-f]+/, '');
    const hasLostFrames =
      lengthOf(old?.identity) === lengthOf(next.identity) &&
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
  const audioChecksum = source.fingerprint ?? fingerprint;
  const { picture } = source;
  return { ...track, durationMs, origin: { ...track.origin, bitrate, audioChecksum, picture } };
}

/** `gainDb` is what has been done to its audio. Its tags say what is left to do. */
function levelled(
  track: Transfer['track'],
  level?: Levelling,
  gains?: Gains,
  gainDb = 0,
): Transfer['track'] {
  if (!level || !gains) return track;
  const note = { mode: level.mode, album: level.album, gainDb: Math.round(gainDb * 100) / 100 };
  return { ...track, ...gainTagsOf(gains, gainDb), origin: { ...track.origin, level: note } };
}

/** A track's sound, as a decoder thread takes it. */
export async function audioFileOf(source: CatalogueTrack, file: SourceFile): Promise<AudioFile> {
  const {
    format,
    location: { span },
  } = source;
  const audio = await withSource(file.open(), async (bytes) =>
    audioRangeOf(await sniff(bytes), bytes.size),
  );
  const durationMs = ((span?.start ?? 0) * 1000) / format.sampleRate + source.durationMs;
  return { path: file.path, open: () => file.open(), ranges: [audio], format, durationMs, span };
}
