import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mp3Frames } from '../../../electron/engine/testing/music.ts';
import { mutations } from '../testing/mutate.ts';
import { decodePblist, encodePblist, type Pblist } from './pblist.ts';
import {
  decodeTrackHeader,
  encodeTrackHeader,
  findKey,
  keyOf,
  scramble,
  trackFileName,
  trackIdOf,
} from './track-file.ts';

const entry = (id: number) => ({ id, fileName: 'a.mp3', title: 'A', artist: 'B' });
const index = (...folders: number[][]): Pblist => ({
  timestamp: 0x00083ab3,
  serial: 0x088ddb67,
  capacity: 0x00079d60,
  folders: folders.map((ids, number) => ({ name: `F${number}`, tracks: ids.map(entry) })),
});

describe('PBLIST', () => {
  it('has the header that JSymphonic’s author read off a player', () => {
    const bytes = Buffer.from(encodePblist(index([1])));
    expect(bytes.subarray(0, 32).toString('hex')).toBe(
      '574d504c4553595300083ab3088ddb6700079d6000000001000000011a9c75ab',
    );
    expect(bytes.readUInt32BE(32 + 252)).toBe(0x120);
  });

  it.each([
    [0, 0],
    [1, 16],
    [4, 16],
    [8, 16],
    [9, 32],
  ])('pads %i ids to %i bytes', (count, padded) => {
    const ids = Array.from({ length: count }, (_, id) => id + 1);
    expect(encodePblist(index(ids))).toHaveLength(32 + 256 + padded + 768 * count);
  });

  it('writes 0 for an empty folder, and also reads the next one’s offset so', () => {
    const bytes = Buffer.from(encodePblist(index([1], [], [2])));
    expect(bytes.readUInt32BE(32 + 256 + 252)).toBe(0);
    bytes.writeUInt32BE(bytes.readUInt32BE(32 + 512 + 252), 32 + 256 + 252);
    expect(decodePblist(bytes)).toEqual(index([1], [], [2]));
  });

  it('survives a round trip', () => {
    const text = fc
      .string({ unit: 'binary', maxLength: 60 })
      .filter((text) => !text.includes('\0'));
    const word = fc.nat(0xffffffff);
    const tracks = fc.array(
      fc.record({
        id: fc.integer({ min: 1, max: 0xffff }),
        fileName: text,
        title: text,
        artist: text,
      }),
    );
    const folders = fc.array(fc.record({ name: text, tracks }), { maxLength: 5 });
    fc.assert(
      fc.property(
        fc.record({ timestamp: word, serial: word, capacity: word, folders }),
        (value) => {
          expect(decodePblist(encodePblist(value))).toEqual(value);
        },
      ),
    );
  });

  it.each([
    [/signature/, (bytes: Buffer) => bytes.fill(0, 0, 1)],
    [/checksum/, (bytes: Buffer) => bytes.fill(9, 12, 13)],
    [/cut short/, (bytes: Buffer) => bytes.subarray(0, -1)],
    [/points outside/, (bytes: Buffer) => bytes.fill(9, 32 + 252, 32 + 253)],
    [/in no folder/, (bytes: Buffer) => bytes.fill(0, 32 + 252, 32 + 256)],
  ])('refuses damage: %s', (message, damage) => {
    expect(() => decodePblist(damage(Buffer.from(encodePblist(index([1, 2])))))).toThrow(message);
  });

  it('ends in a value or a named error when mutated', () => {
    mutations([encodePblist(index([1, 2], [], [3]))], decodePblist);
    mutations(
      [encodeTrackHeader({ fileBytes: 1, durationMs: 2, frames: 3, serial: 4 })],
      decodeTrackHeader,
    );
  });
});

describe('track files', () => {
  it('have the published keys and names', () => {
    expect([keyOf(1, 0x089f9eff), keyOf(1, 0x1234abcd)]).toEqual([0xfe, 0xcc]);
    expect([trackFileName(0x1ab), trackIdOf('mp01ab.dat'), trackIdOf('MP0000.DAT')]).toEqual([
      'MP01AB.DAT',
      0x1ab,
      undefined,
    ]);
  });

  it('scramble the same at any alignment', () => {
    fc.assert(
      fc.property(fc.uint8Array(), fc.nat(255), fc.nat(5), (bytes, key, offset) => {
        const expected = bytes.subarray(offset).map((byte) => byte ^ key);
        expect(scramble(bytes.subarray(offset), key)).toEqual(expected);
      }),
    );
  });

  it('give away their key, also behind junk', () => {
    const payload = Buffer.concat([Buffer.from('junk'), mp3Frames()]);
    expect(findKey(scramble(payload, 0x5a), 1)).toBe(0x5a);
    expect(findKey(new Uint8Array(4000), 1)).toBeUndefined();
  });
});
