// A CD kept as bare samples, as in BIN/CUE. The rest of Cradle sees it as a WAV file.
import { encodeWavHeader } from '../../../shared/formats/pcm/wav.ts';
import { readAt } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { signatureOf } from './sniff.ts';

const cd = { channels: 2, sampleRate: 44_100, sampleBytes: 2, coding: 'signed' } as const;
const frameBytes = 4;
const excerpts = 8;
const excerptBytes = 4096;

/** Closing the result closes `source`. A file that has a header after all stays as it is. */
export async function cdImageAsWav(source: ByteSource): Promise<ByteSource> {
  if (signatureOf(await readAt(source, 0, 32))) return source;
  const frames = Math.floor(source.size / frameBytes);
  const header = encodeWavHeader({ ...cd, frames });
  const size = header.length + frames * frameBytes;
  const swaps = await isBigEndian(source);
  async function samples(start: number, into: Uint8Array): Promise<number> {
    if (!swaps) return (await source.read(start, into)).length;
    const lead = start % 2;
    const pairs = await readAt(source, start - lead, (lead + into.length + 1) & ~1);
    const swapped = Buffer.from(pairs.buffer, pairs.byteOffset, pairs.length & ~1).swap16();
    return swapped.copy(into, 0, Math.min(lead, swapped.length));
  }
  return {
    size,
    async read(position, into) {
      const wanted = into.subarray(0, Math.max(0, size - position));
      const head = header.subarray(position, position + wanted.length);
      wanted.set(head);
      const start = Math.max(0, position - header.length);
      return wanted.subarray(0, head.length + (await samples(start, wanted.subarray(head.length))));
    },
    close: () => source.close(),
  };
}

/**
 * The sheet is not to be trusted here: cdrdao writes big-endian images under sheets that say
 * BINARY. Music moves in small steps, and with its bytes the wrong way round it is noise.
 */
async function isBigEndian(source: ByteSource): Promise<boolean> {
  let [little, big] = [0, 0];
  for (let index = 0; index < excerpts; index++) {
    const start = Math.floor((source.size * (index + 0.5)) / excerpts / frameBytes) * frameBytes;
    const bytes = Buffer.from(await readAt(source, start, excerptBytes));
    for (let at = frameBytes; at + 2 <= bytes.length; at += 2) {
      little += Math.abs(bytes.readInt16LE(at) - bytes.readInt16LE(at - frameBytes));
      big += Math.abs(bytes.readInt16BE(at) - bytes.readInt16BE(at - frameBytes));
    }
  }
  return big < 0.9 * little;
}
