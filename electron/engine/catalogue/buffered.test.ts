import fc from 'fast-check';
import { expect, it } from 'vitest';
import { peekAt, readAt } from '../storage/byte-source.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { withReadsBuffered } from './buffered.ts';

const bytes = Uint8Array.from({ length: 2e6 }, (_, index) => index % 251);

it('gives what the source holds, wherever and however often it is read', () => {
  const reads = fc.array(fc.tuple(fc.nat(100), fc.nat(30_000)), { maxLength: 80, size: 'max' });
  return fc.assert(
    fc.asyncProperty(fc.nat(bytes.length), reads, (size, places) =>
      withReadsBuffered(bytesSource(bytes.subarray(0, size)), async (source) => {
        for (const [percent, length] of places) {
          const start = Math.floor((size * percent) / 99);
          const expected = bytes.subarray(0, size).subarray(start, start + length);
          for (const read of [readAt, peekAt]) {
            expect(Buffer.compare(await read(source, start, length), expected)).toBe(0);
          }
        }
      }),
    ),
  );
});
