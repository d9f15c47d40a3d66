import { withBuffer } from './byte-source.ts';
import type { ByteSource } from './volume.ts';

const headBytes = 96 << 10;
const tailBytes = 48 << 10;

/**
 * Runs `use` on `source` with both its ends in memory. Tags and headers lie there, and take a
 * dozen small reads to parse, each of which would be a trip to the disk or over the network.
 */
export function withEndsAtHand<Result>(
  source: ByteSource,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  return withBuffer(async (buffer) => {
    const tailStart = Math.max(headBytes, source.size - tailBytes);
    const head = await source.read(0, buffer.subarray(0, headBytes));
    const tail = await source.read(tailStart, buffer.subarray(headBytes, headBytes + tailBytes));
    return use({
      size: source.size,
      async read(position, into) {
        const [bytes, start] = position < tailStart ? [head, 0] : [tail, tailStart];
        const end = Math.min(position + into.length, source.size);
        if (end > start + bytes.length) return source.read(position, into);
        const part = bytes.subarray(position - start, end - start);
        into.set(part);
        return into.subarray(0, part.length);
      },
      close: () => source.close(),
    });
  });
}
