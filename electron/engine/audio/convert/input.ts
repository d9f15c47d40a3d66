import { readSync } from 'node:fs';
import { CradleError } from '../../../../shared/errors.ts';
import type { Range } from '../../storage/byte-source.ts';

/** Bytes read with blocking calls, which a worker thread can afford. */
export interface Input {
  readonly size: number;
  /** Short only at the end. The result stays valid, so a decoder may keep it. */
  bytes(start: number, length: number): Uint8Array;
}

const windowBytes = 1 << 18;

/** The `ranges` of an open file, as if they were all of it. */
export function fileInput(descriptor: number, ranges: Range[], onRead: () => void): Input {
  let size = 0;
  const pieces = ranges.map(({ start, end }) => ({
    shift: start - size,
    start: size,
    end: (size += end - start),
  }));
  let [window, windowStart] = [new Uint8Array(0), 0];

  function load(start: number, end: number): void {
    [window, windowStart] = [new Uint8Array(end - start), start];
    for (const piece of pieces) {
      const stop = Math.min(end, piece.end);
      for (let at = Math.max(start, piece.start); at < stop;) {
        const length = readSync(descriptor, window, at - start, stop - at, at + piece.shift);
        if (length === 0) throw new CradleError('changed', 'It shrank while it was being read.');
        at += length;
      }
    }
    onRead();
  }

  return {
    size,
    bytes(start, length) {
      const end = Math.min(size, start + length);
      if (end <= start) return new Uint8Array(0);
      if (start < windowStart || end > windowStart + window.length) {
        load(start, Math.min(size, Math.max(end, start + windowBytes)));
      }
      return window.subarray(start - windowStart, end - windowStart);
    },
  };
}

export function bytesInput(bytes: Uint8Array): Input {
  return { size: bytes.length, bytes: (start, length) => bytes.subarray(start, start + length) };
}

/** What lies behind the first `offset` bytes. */
export function after(input: Input, offset: number): Input {
  return {
    size: Math.max(0, input.size - offset),
    bytes: (start, length) => input.bytes(offset + start, length),
  };
}

export function* piecesOf(
  input: Input,
  { start, end }: Range,
  length: number,
): Generator<Uint8Array> {
  const stop = Math.min(end, input.size);
  for (let at = start; at < stop; at += length) yield input.bytes(at, Math.min(length, stop - at));
}

/** Where `marker` next stands, from `start` on. The input's size if nowhere. */
export function search(input: Input, marker: Uint8Array, start: number): number {
  const step = 1 << 13;
  for (let at = start; at < input.size; at += step) {
    const { buffer, byteOffset, length } = input.bytes(at, step + marker.length - 1);
    const found = Buffer.from(buffer, byteOffset, length).indexOf(marker);
    if (found >= 0) return at + found;
  }
  return input.size;
}
