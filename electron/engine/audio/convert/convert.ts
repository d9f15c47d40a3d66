import { rm } from 'node:fs/promises';
import { naming } from '../../../../shared/errors.ts';
import { openFile, withSource, type Range } from '../../storage/byte-source.ts';
import { prepareDecoding, type Recording } from '../ffmpeg/decoding.ts';
import { conversionThreads, longBookThreads } from '../ffmpeg/pool.ts';
import { joinRanges } from '../views.ts';

export interface Conversion extends Recording {
  path: string;
  /** The bytes of `path` that are the audio file, whatever the span. */
  ranges: Range[];
  /** The file to write. After a failure it is removed. */
  output: string;
  /** In kbit/s. */
  bitrate: number;
}

/** Over two hours of speech. */
const longBookBytes = 32 << 20;

/** How many conversions run at once. Further ones queue. */
export const poolSize = conversionThreads.size;

/** Writes constant-bit-rate MPEG-1 Layer III at 44.1 kHz, under LAME's Info frame and no tag. */
export async function convertToMp3(conversion: Conversion, signal?: AbortSignal): Promise<void> {
  const { path, ranges, format, output, bitrate } = conversion;
  try {
    await withSource(openFile(path), async (file) => {
      const { input, decoding } = await prepareDecoding(
        joinRanges(file, ranges),
        conversion,
        signal,
      );
      const isLongBook = format.codec === 'aac' && input.size > longBookBytes;
      const threads = isLongBook ? longBookThreads : conversionThreads;
      await threads.run('convert', input, { ...decoding, output, bitrate }, signal);
    });
  } catch (error) {
    await rm(output, { force: true }).catch(() => undefined);
    signal?.throwIfAborted();
    naming(path)(error);
  }
}
