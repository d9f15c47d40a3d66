import { chunkBytes, type Range } from './byte-source.ts';
import type { ByteSource } from './volume.ts';

export function bytesSource(bytes: Uint8Array): ByteSource {
  const view = (position: number, length: number): Uint8Array =>
    bytes.subarray(position, position + length);
  return {
    size: bytes.length,
    read(position, into) {
      const part = view(position, into.length);
      into.set(part);
      return Promise.resolve(into.subarray(0, part.length));
    },
    view,
    close: () => Promise.resolve(),
  };
}

/** The bytes of `ranges`, without a copy. It moves them together within `bytes`. */
export function* packedChunks(bytes: Uint8Array, ranges: Range[]): Generator<Uint8Array> {
  const first = ranges[0]?.start ?? 0;
  let filled = first;
  for (const { start, end } of ranges) {
    if (start !== filled) bytes.copyWithin(filled, start, end);
    filled += end - start;
  }
  for (let start = first; start < filled; start += chunkBytes) {
    yield bytes.subarray(start, Math.min(filled, start + chunkBytes));
  }
}

/** Memory that serves one file after another, and is only as large as they need. */
export class GrowingBuffer {
  private bytes = new Uint8Array();

  /** Has old content, and is good until the next call. */
  take(length: number): Uint8Array {
    // With room to spare, as the next file is as likely to be larger as smaller.
    if (length > this.bytes.length) this.bytes = new Uint8Array(2 * length);
    return this.bytes.subarray(0, length);
  }
}
