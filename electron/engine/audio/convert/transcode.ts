import { closeSync, constants, openSync, writeFileSync } from 'node:fs';
import { toError, toFault } from '../../../../shared/errors.ts';
import type { Conversion } from './conversion.ts';
import { decodeAudio } from './decode.ts';
import { encodeMp3 } from './encode.ts';
import { fileInput } from './input.ts';

const writeBytes = 1 << 16;

/** Runs one conversion on this thread, calling `onWork` as long as it gets on. */
export async function transcode(conversion: Conversion, onWork: () => void): Promise<void> {
  const { path, ranges, format, bitrate, output } = conversion;
  const source = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
  try {
    const sounds = decodeAudio(fileInput(source, ranges, onWork), conversion);
    // The MPEG decoder gives two channels whatever the file has.
    const mono = format.container === 'mpeg' && format.channels === 1;
    await writeAll(output, encodeMp3(sounds, { bitrate, mono }), onWork);
  } finally {
    closeSync(source);
  }
}

async function writeAll(
  path: string,
  chunks: AsyncIterable<Uint8Array>,
  onWork: () => void,
): Promise<void> {
  const target = openSync(path, 'w');
  const buffer = new Uint8Array(2 * writeBytes);
  let filled = 0;
  const drain = (): void => {
    try {
      writeFileSync(target, buffer.subarray(0, filled));
    } catch (error) {
      throw toError(toFault(error, path));
    }
    filled = 0;
    onWork();
  };
  try {
    for await (const chunk of chunks) {
      buffer.set(chunk, filled);
      filled += chunk.length;
      if (filled >= writeBytes) drain();
    }
    drain();
  } finally {
    closeSync(target);
  }
}
