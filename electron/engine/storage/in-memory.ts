import { chunkBytes, type Range } from './byte-source.ts';
import type { ByteSource } from './volume.ts';

const contents = new WeakMap<ByteSource, Uint8Array>();

export function bytesSource(bytes: Uint8Array): ByteSource {
  const source: ByteSource = {
    size: bytes.length,
    read(position, into) {
      const part = bytes.subarray(position, position + into.length);
      into.set(part);
      return Promise.resolve(into.subarray(0, part.length));
    },
    close: () => Promise.resolve(),
  };
  contents.set(source, bytes);
  return source;
}

/** Like `source.read`, for bytes that are only looked at: those in memory are not copied. */
export async function peek(
  source: ByteSource,
  position: number,
  into: Uint8Array,
): Promise<Uint8Array> {
  const bytes = contents.get(source);
  return bytes ? bytes.subarray(position, position + into.length) : source.read(position, into);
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
