import type { Range } from '../../../storage/byte-source.ts';
import { pending, type SharedWindow } from '../tasks.ts';

/** Bytes that are read with blocking calls, as FFmpeg needs them. */
export interface Input {
  /** Infinite where it can only be read from start to end. */
  readonly size: number;
  /** Short only at the end. The result is valid until the next call. */
  bytes(start: number, length: number): Uint8Array;
}

/** A seek needs only a few bytes. Reading on takes ever more at a time. */
const firstReadBytes = 1 << 16;

/** A file that another thread has open. `ask` has it fill `window`, which no read may exceed. */
export function remoteInput(
  size: number,
  window: SharedWindow,
  ask: (position: number, length: number) => void,
): Input {
  let held: Range = { start: 0, end: 0 };
  function load(start: number, length: number): void {
    const continues = start >= held.start && start <= held.end;
    const wanted = Math.max(length, firstReadBytes, continues ? 2 * (held.end - held.start) : 0);
    held = { start, end: Math.min(size, start + Math.min(wanted, window.bytes.length)) };
    Atomics.store(window.length, 0, pending);
    ask(start, held.end - start);
    Atomics.wait(window.length, 0, pending);
  }
  return {
    size,
    bytes(start, length) {
      const end = Math.min(size, start + length);
      if (end <= start) return new Uint8Array(0);
      if (start < held.start || end > held.end) load(start, length);
      return window.bytes.subarray(start - held.start, end - held.start);
    },
  };
}

export function partOf(input: Input, { start, end }: Range): Input {
  return {
    size: end - start,
    bytes: (at, length) => input.bytes(start + at, Math.min(length, end - start - at)),
  };
}

/** Gives `pieces` one after another, wherever it is asked to start. */
export function streamedInput(pieces: Iterator<Uint8Array, void>): Input {
  let rest: Uint8Array = new Uint8Array(0);
  return {
    size: Infinity,
    bytes(_, length) {
      if (rest.length === 0) rest = pieces.next().value ?? rest;
      const given = rest.subarray(0, length);
      rest = rest.subarray(given.length);
      return given;
    },
  };
}
