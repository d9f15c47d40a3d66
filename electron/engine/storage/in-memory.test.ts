import { describe, expect, it } from 'vitest';
import { GrowingBuffer } from './in-memory.ts';

describe('a growing buffer', () => {
  it('gives as many bytes as are asked for', () => {
    const buffer = new GrowingBuffer(Uint8Array);
    const lengths = [0, 10, 3, 1000, 0];
    expect(lengths.map((length) => buffer.take(length).length)).toEqual(lengths);
  });

  it('serves files of a like size from the same memory', () => {
    const buffer = new GrowingBuffer(Uint8Array);
    const memories = [1000, 400, 1500].map((length) => buffer.take(length).buffer);
    expect(new Set(memories).size).toBe(1);
  });
});
