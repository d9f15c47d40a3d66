import {
  close,
  closeSync,
  constants,
  fstat,
  fstatSync,
  open,
  openSync,
  read,
  readSync,
} from 'node:fs';
import { promisify } from 'node:util';
import { CradleError } from '../../../shared/errors.ts';
import { yieldIfDue } from '../yield.ts';
import { onDisk, onDiskAsync } from './disk-names.ts';
import { whenReleased } from './held.ts';
import type { ByteSource } from './volume.ts';

export interface Range {
  start: number;
  end: number;
}

export const chunkBytes = 1 << 20;

const pool = {
  open: promisify(open),
  fstat: promisify(fstat),
  read: promisify(read),
  close: promisify(close),
};

interface Opening {
  flags?: number;
  /**
   * True for a reader with nothing else to do, which then need not start the thread pool. False
   * for one that waits for several far files at once. Without it only look-ups block: opening and
   * closing. See `yieldIfDue`.
   */
  blocking?: boolean;
}

export async function openFile(
  path: string,
  { flags = 0, blocking }: Opening = {},
): Promise<ByteSource> {
  await yieldIfDue();
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  const mode = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0) | flags;
  const isFar = blocking === false;
  const opening = (): number | Promise<number> =>
    isFar
      ? onDiskAsync(path, (raw) => pool.open(raw, mode))
      : onDisk(path, (raw) => openSync(raw, mode));
  let file = await whenReleased(path, opening, ['EBUSY']);
  try {
    const stats = isFar ? await pool.fstat(file) : fstatSync(file);
    if (!stats.isFile()) throw new CradleError('unreadable', 'It is not a file.', { path });
    return {
      size: stats.size,
      async read(position, into) {
        const wanted = Math.min(into.length, stats.size - position);
        let filled = 0;
        while (filled < wanted) {
          const part = [file, into, filled, wanted - filled, position + filled] as const;
          const length = blocking ? readSync(...part) : (await pool.read(...part)).bytesRead;
          if (length === 0) break;
          filled += length;
        }
        return into.subarray(0, filled);
      },
      async close() {
        // The system gives its number to the next file that is opened.
        const number = file;
        file = -1;
        if (number < 0) return;
        if (isFar) await pool.close(number);
        else closeSync(number);
      },
    };
  } catch (error) {
    closeSync(file);
    throw error;
  }
}

/** Runs `use` on a source and closes it. */
export async function withSource<Result>(
  opening: Promise<ByteSource>,
  use: (source: ByteSource) => Promise<Result>,
): Promise<Result> {
  const source = await opening;
  try {
    return await use(source);
  } finally {
    await source.close();
  }
}

/** A part of `source`. Closing it closes `source`. */
export function slice(source: ByteSource, start: number, end = source.size): ByteSource {
  const size = Math.max(0, Math.min(end, source.size) - start);
  return {
    size,
    read: (position, into) =>
      source.read(start + position, into.subarray(0, Math.max(0, size - position))),
    view: (position, length) =>
      source.view?.(start + position, Math.min(length, Math.max(0, size - position))),
    close: () => source.close(),
  };
}

/** Up to `length` bytes, in a buffer of their own. */
export function readAt(source: ByteSource, position: number, length: number): Promise<Uint8Array> {
  const available = Math.max(0, Math.min(length, source.size - position));
  return source.read(position, new Uint8Array(available));
}

/** Like `readAt`, for bytes that are only looked at, and not kept once the source is closed. */
export async function peekAt(
  source: ByteSource,
  position: number,
  length: number,
): Promise<Uint8Array> {
  return source.view?.(position, length) ?? readAt(source, position, length);
}

// Allocating a megabyte for each file costs more than copying it.
const spareBuffers: Uint8Array[] = [];

function borrowBuffer(): Uint8Array {
  return spareBuffers.pop() ?? new Uint8Array(chunkBytes);
}

/** Lends `use` a buffer of `chunkBytes`, with old content. */
export async function withBuffer<Result>(
  use: (buffer: Uint8Array) => Promise<Result>,
): Promise<Result> {
  const buffer = borrowBuffer();
  try {
    return await use(buffer);
  } finally {
    spareBuffers.push(buffer);
  }
}

/** The bytes of `ranges`, in full chunks of two reused buffers: one is read while the other is used. */
export async function* chunksOf(
  source: ByteSource,
  ranges: Range[] = [{ start: 0, end: source.size }],
): AsyncGenerator<Uint8Array> {
  const unread = ranges.map((range) => ({ ...range })).reverse();
  let [buffer, spare] = [borrowBuffer(), borrowBuffer()];
  let reading = fill(buffer, source, unread);
  try {
    for (let chunk; (chunk = await reading).length > 0;) {
      [buffer, spare] = [spare, buffer];
      reading = fill(buffer, source, unread);
      // Its failure is met when its turn comes.
      reading.catch(() => undefined);
      yield chunk;
    }
  } finally {
    await reading.catch(() => undefined);
    spareBuffers.push(buffer, spare);
  }
}

/** Reads from the last of `unread` backwards through the list, and takes off it what was read. */
async function fill(buffer: Uint8Array, source: ByteSource, unread: Range[]): Promise<Uint8Array> {
  let filled = 0;
  for (let range; filled < buffer.length && (range = unread.at(-1));) {
    if (range.start >= range.end) {
      unread.pop();
      continue;
    }
    const { length } = await source.read(
      range.start,
      buffer.subarray(filled, filled + range.end - range.start),
    );
    if (length === 0) throw new CradleError('changed', 'It shrank while it was being read.');
    range.start += length;
    filled += length;
  }
  return buffer.subarray(0, filled);
}

/** Opens a source only once its chunks are asked for, and closes it after them. */
export async function* streamOf(
  openSource: () => Promise<ByteSource>,
  ranges?: Range[],
): AsyncGenerator<Uint8Array> {
  const source = await openSource();
  try {
    yield* chunksOf(source, ranges);
  } finally {
    await source.close();
  }
}
