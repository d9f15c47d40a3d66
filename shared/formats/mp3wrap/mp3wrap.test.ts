import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import { decodeIndex, encodeIndex, findIndex, maxWrapBytes } from './index.ts';
import { partPaths, wrapFileName } from './names.ts';

const part = (name: string, bytes = 1) => ({ name: new TextEncoder().encode(name), bytes });

describe('the index', () => {
  it('reads back as written', () => {
    const name = fc.uint8Array({ min: 1 });
    const parts = fc.array(fc.record({ name, bytes: fc.nat(1e7) }), {
      minLength: 1,
      maxLength: 255,
    });
    fc.assert(
      fc.property(parts, fc.nat(0xffffffff), (parts, checksum) => {
        const bytes = encodeIndex(parts, checksum);
        expect(decodeIndex(bytes)).toEqual({ parts, checksum, dataStart: bytes.length });
      }),
    );
  });

  it('holds 255 parts and 4 GiB, and no more', () => {
    const parts = Array.from({ length: 255 }, () => part('a'));
    expect(decodeIndex(encodeIndex(parts, 0)).parts).toHaveLength(255);
    expect(() => encodeIndex([...parts, part('a')], 0)).toThrow('at most 255 parts');
    const room = maxWrapBytes - encodeIndex([part('a')], 0).length;
    expect(decodeIndex(encodeIndex([part('a', room)], 0)).parts[0]!.bytes).toBe(room);
    expect(() => encodeIndex([part('a', room + 1)], 0)).toThrow('at most 4 GiB');
  });

  it('is not confused with the word in a text', () => {
    const text = Buffer.from('WRAP it up, WRAP05 too');
    expect(findIndex(text)).toBe(-1);
    expect(findIndex(Buffer.concat([text, encodeIndex([part('a')], 0)]))).toBe(text.length);
  });

  it('ends in a value or a named error on any mutant', () => {
    const sample = encodeIndex([part('a.mp3', 900), part('disc/b.mp3', 70_000), part('c')], 7);
    mutations([sample], (bytes) =>
      partPaths(decodeIndex(bytes).parts.map(({ name }) => String.fromCharCode(...name))),
    );
  });
});

describe('partPaths', () => {
  it.each([
    ['disc 1\\Tróis.mp3', 'disc 1/Tróis.mp3'],
    ['../../.ssh/a.mp3', 'ssh/a.mp3'],
    ['/etc/a.mp3', 'etc/a.mp3'],
    ['C:\\Windows\\.. \\a.mp3', 'Windows/a.mp3'],
    ['CON.mp3', 'CON_.mp3'],
    ['a.mp3:stream', 'a.mp3-stream'],
    ['..', 'Part 1.mp3'],
  ])('writes %s to %s', (name, path) => expect(partPaths([name])).toEqual([path]));

  it('keeps the extension of a long name, and equal names apart', () => {
    expect(partPaths([`${'é'.repeat(300)}.mp3`])[0]).toMatch(/^é{100,115}\.mp3$/);
    expect(partPaths(['a.mp3', 'A.MP3', './a.mp3'])).toEqual(['a.mp3', 'A (2).MP3', 'a (3).mp3']);
  });
});

it.each(['a', 'a.mp3', 'a.MP3', 'a_MP3WRAP', 'a_MP3WRAP.mp3'])(
  'gives %s the conventional name',
  (name) => expect(wrapFileName(name)).toBe('a_MP3WRAP.mp3'),
);
