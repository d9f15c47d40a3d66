// A file as another program should see it, without a copy.
import type { Range } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';

/** The `ranges` of `source`, as if they were all of it. Closing it closes `source`. */
export function joinRanges(source: ByteSource, ranges: Range[]): ByteSource {
  let size = 0;
  const pieces = ranges.map(({ start, end }) => ({
    shift: start - size,
    start: size,
    end: (size += end - start),
  }));
  return {
    size,
    async read(position, into) {
      let filled = 0;
      for (const { shift, start, end } of pieces) {
        const at = position + filled;
        if (at < start || filled === into.length) break;
        if (at >= end) continue;
        filled += (await source.read(at + shift, into.subarray(filled, end - position))).length;
      }
      return into.subarray(0, filled);
    },
    close: () => source.close(),
  };
}

/** `source` as if it had `bytes` at `offset`. */
export function overlaid(source: ByteSource, offset: number, bytes: Uint8Array): ByteSource {
  return {
    size: source.size,
    async read(position, into) {
      const read = await source.read(position, into);
      const start = Math.max(position, offset);
      const end = Math.min(position + read.length, offset + bytes.length);
      if (start < end) read.set(bytes.subarray(start - offset, end - offset), start - position);
      return read;
    },
    close: () => source.close(),
  };
}
