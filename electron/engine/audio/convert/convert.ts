import { rm } from 'node:fs/promises';
import { naming } from '../../../../shared/errors.ts';
import { openFile, withSource, type Range } from '../../storage/byte-source.ts';
import type { ByteSource } from '../../storage/volume.ts';
import { prepareDecoding, type Recording } from '../ffmpeg/decoding.ts';
import { conversionThreads, longBookThreads, meterThreads } from '../ffmpeg/pool.ts';
import type { Decoding } from '../ffmpeg/tasks.ts';
import type { Measurement } from '../loudness/meter.ts';
import { joinRanges } from '../views.ts';

export interface AudioFile extends Recording {
  path: string;
  /** Opens what `ranges` count in, where that is not simply the file at `path`. */
  open?(): Promise<ByteSource>;
  /** The bytes that are the audio file, whatever the span. */
  ranges: Range[];
}

export interface Conversion extends AudioFile {
  /** The file to write. After a failure it is removed. */
  output: string;
  /** In kbit/s. */
  bitrate: number;
  /** Makes the sound this much louder before it is encoded. */
  gainDb?: number;
}

/** Over two hours of speech. */
const longBookBytes = 32 << 20;

/** How many conversions run at once. Further ones queue. */
export const poolSize = conversionThreads.size;

/**
 * Writes constant-bit-rate MPEG-1 Layer III at 44.1 kHz, under LAME's Info frame and no tag. With
 * `gainDb`, even 0, it gives the loudness of the source.
 */
export async function convertToMp3(
  conversion: Conversion,
  signal?: AbortSignal,
): Promise<Measurement | undefined> {
  const { format, output, bitrate, gainDb } = conversion;
  try {
    return await decoding(conversion, signal, (input, request) => {
      const isLongBook = format.codec === 'aac' && input.size > longBookBytes;
      const threads = isLongBook ? longBookThreads : conversionThreads;
      return threads.run('convert', input, { ...request, output, bitrate, gainDb }, signal);
    });
  } catch (error) {
    await rm(output, { force: true }).catch(() => undefined);
    throw error;
  }
}

export function measureLoudness(file: AudioFile, signal?: AbortSignal): Promise<Measurement> {
  return decoding(file, signal, (input, request) =>
    meterThreads.run('loudness', input, request, signal),
  );
}

async function decoding<Result>(
  audio: AudioFile,
  signal: AbortSignal | undefined,
  run: (input: ByteSource, request: Decoding) => Promise<Result>,
): Promise<Result> {
  const { path, ranges } = audio;
  try {
    return await withSource(audio.open?.() ?? openFile(path), async (file) => {
      const { input, decoding } = await prepareDecoding(joinRanges(file, ranges), audio, signal);
      return run(input, decoding);
    });
  } catch (error) {
    signal?.throwIfAborted();
    return naming(path)(error);
  }
}
