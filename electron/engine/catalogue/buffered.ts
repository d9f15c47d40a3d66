import { withBuffer } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { yieldIfDue } from '../yield.ts';

/** Holds an ordinary tag and the search for the first frames behind it. */
const windowBytes = 24 << 10;

/**
 * Runs `use` on `source`, reading a little ahead and remembering what was read. Tags, headers and
 * samples take dozens of small reads at a few places, each of which would be a trip to the disk.
 */
export function withReadsBuffered<Result>(
  source: ByteSource,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  return withBuffer((buffer) => {
    const windows: { start: number; bytes: Uint8Array }[] = [];
    let free = buffer;
    async function read(position: number, into: Uint8Array): Promise<Uint8Array> {
      const end = Math.min(position + into.length, source.size);
      if (end <= position) return into.subarray(0, 0);
      let window = windows.find(
        ({ start, bytes }) => start <= position && end <= start + bytes.length,
      );
      if (!window) {
        if (into.length > windowBytes || free.length < windowBytes) {
          await yieldIfDue();
          return source.read(position, into);
        }
        // Tags at the end of a file are read backwards.
        const start = Math.max(0, Math.min(position, source.size - windowBytes));
        const room = free.subarray(0, windowBytes);
        free = free.subarray(windowBytes);
        window = { start, bytes: await source.read(start, room) };
        windows.push(window);
      }
      const part = window.bytes.subarray(position - window.start, end - window.start);
      into.set(part);
      return into.subarray(0, part.length);
    }
    return use({ size: source.size, read, close: () => source.close() });
  });
}
