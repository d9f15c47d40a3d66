import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import {
  decodeEntries,
  decodeIndex,
  encodeDatabase,
  indexName,
  pathsName,
  ratingWords,
  starsOf,
  withStars,
  type Dialect,
} from './database.ts';
import { decodeSettings, splitVolume } from './text.ts';

const dialects: Dialect[] = [
  { version: 0x0f, order: 'little' },
  { version: 0x0f, order: 'big' },
  { version: 0x10, order: 'little' },
  { version: 0x10, order: 'big' },
];
const tracks = [{ path: '/a.mp3' }, { path: '/<HDD0>/é.ogg', rating: 7, playCount: 3, flags: 16 }];

function entriesIn(files: Record<string, Uint8Array>) {
  return decodeEntries(files[pathsName]!, decodeIndex(files[indexName]!));
}

describe.each(dialects)('a Rockbox database of version $version, $order-endian', (dialect) => {
  it('gives back any paths and numbers', () => {
    const path = fc.string({ unit: 'grapheme' }).map((text) => `/${text.replaceAll('\0', '')}`);
    const track = fc.record({ path, rating: fc.integer(), playCount: fc.integer() });
    fc.assert(
      fc.property(fc.array(track), (written) => {
        const entries = entriesIn(encodeDatabase(written, dialect));
        expect(entries.map(({ path, record }) => ({ ...record, path }))).toMatchObject(written);
      }),
      { numRuns: 25 },
    );
  });

  it('has a rating and its flag at the published words', () => {
    const entry = entriesIn(encodeDatabase(tracks, dialect))[1]!;
    const [start, ratingWord, flagsWord] = dialect.version === 0x10 ? [120, 16, 23] : [116, 15, 22];
    const word = (value: number) =>
      Uint8Array.from(dialect.order === 'big' ? [0, 0, 0, value] : [value, 0, 0, 0]);
    expect(starsOf(entry.record)).toBe(4);
    expect(ratingWords(dialect, { ...entry, record: withStars(entry.record, 5) })).toEqual([
      { position: start + 4 * flagsWord, bytes: word(20) },
      { position: start + 4 * ratingWord, bytes: word(10) },
    ]);
  });

  it('leaves out a deleted record, and one that points at another path', () => {
    const others = [{ path: '/b.mp3', flags: 1 }, { path: '/c.mp3', pathAt: 12 }, { path: '' }];
    expect(entriesIn(encodeDatabase([...tracks, ...others], dialect))).toHaveLength(2);
  });
});

describe('a damaged Rockbox database', () => {
  const files = encodeDatabase(tracks, dialects[2]!);
  const [index, paths] = [files[indexName]!, files[pathsName]!];

  it.each([
    ['version, 17', index.with(0, 0x11)],
    ['not a Rockbox', index.with(3, 0)],
    ['cut short', index.with(20, 1)],
    ['does not match', index.subarray(0, -4)],
  ])('is refused: %s', (message, bytes) => {
    expect(() => decodeIndex(bytes)).toThrow(message);
  });

  it('ends every mutant in a value or a named error', () => {
    mutations([index], (bytes) => decodeEntries(paths, decodeIndex(bytes)));
    mutations([paths], (bytes) => decodeEntries(bytes, decodeIndex(index)));
  });
});

it('reads settings as Rockbox saves them', () => {
  const text = '\ufeff# made by Rockbox: 4.0\r\nVolume: -25\r\ndatabase path: /a:b \n\nodd';
  expect([...decodeSettings(Buffer.from(text))]).toEqual([
    ['volume', '-25'],
    ['database path', '/a:b'],
  ]);
});

it.each([
  ['/<microSD1>/a/b', { prefix: '/<microSD1>', volume: 1, path: 'a/b' }],
  ['/<HDD0>', { prefix: '/<HDD0>', volume: 0, path: '' }],
  ['/<3> songs/b', { prefix: '', path: '<3> songs/b' }],
])('splits the volume off %s', (path, parts) => {
  expect(splitVolume(path)).toEqual(parts);
});
