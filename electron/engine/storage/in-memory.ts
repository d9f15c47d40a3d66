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

/** Memory that is used over and over, and grows with what is asked of it. */
export class GrowingBuffer<Items extends Uint8Array | Float32Array = Uint8Array> {
  private items: Items;

  constructor(private readonly ItemArray: new (length: number) => Items) {
    this.items = new ItemArray(0);
  }

  /** Has old content, and is good until the next call. */
  take(length: number): Items {
    // With room to spare, as the next length is as likely to be larger as smaller.
    if (length > this.items.length) this.items = new this.ItemArray(2 * length);
    return this.items.subarray(0, length) as Items;
  }
}
