import { withBuffer } from '../storage/byte-source.ts';
import type { ByteSource } from '../storage/volume.ts';
import { yieldIfDue } from '../yield.ts';

/** Holds an ordinary tag and the search for the first frames behind it. */
const windowBytes = 24 << 10;
/** Holds the tags at a file's end and the last frames. */
const tailBytes = 9 << 10;
/** A read of this length is a sample of sound, and nothing behind it is wanted. */
const sampleBytes = 4 << 10;

/**
 * Runs `use` on `source`, reading a little ahead and remembering what was read. Tags, headers and
 * samples take dozens of small reads at a few places, each of which would be a trip to the disk.
 */
export function withReadsBuffered<Result>(
  source: ByteSource,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  const { size } = source;
  const windows: { start: number; bytes: Uint8Array }[] = [];
  function view(position: number, length: number): Uint8Array | undefined {
    const end = Math.min(position + length, size);
    const window = windows.find(
      ({ start, bytes }) => start <= position && end <= start + bytes.length,
    );
    return window?.bytes.subarray(position - window.start, end - window.start);
  }
  function windowAround(position: number, length: number): [start: number, length: number] {
    if (position === 0) return [0, windowBytes];
    // Tags at the end of a file are read backwards.
    if (position >= size - tailBytes) return [Math.max(0, size - tailBytes), tailBytes];
    return [position, length < sampleBytes ? windowBytes : length];
  }
  return withBuffer((buffer) => {
    let free = buffer;
    async function read(position: number, into: Uint8Array): Promise<Uint8Array> {
      if (position >= size) return into.subarray(0, 0);
      let part = view(position, into.length);
      if (!part) {
        if (into.length > windowBytes || free.length < windowBytes) {
          await yieldIfDue();
          return source.read(position, into);
        }
        const [start, length] = windowAround(position, into.length);
        const room = free.subarray(0, length);
        free = free.subarray(length);
        const bytes = await source.read(start, room);
        windows.push({ start, bytes });
        part = bytes.subarray(position - start, position - start + into.length);
      }
      into.set(part);
      return into.subarray(0, part.length);
    }
    return use({ size, read, view, close: () => source.close() });
  });
}
