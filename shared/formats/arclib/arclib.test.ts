import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { corpus } from '../../../electron/engine/testing/scratch.ts';
import { mutations } from '../testing/mutate.ts';
import { decodeLibrary } from './decode.ts';
import { encodeLibrary } from './encode.ts';
import type { ArcFile, ArcLibrary } from './layout.ts';
import { flatten, playlistsOf, type Menu } from './tree.ts';

function libraryOf(files: ArcFile[], chunks: Uint8Array[] = []): ArcLibrary {
  const ids = files.map((_, id) => id);
  const songs: Menu = { type: 3, name: 'Songs', files: ids };
  const lists: Menu[] = [
    { type: 4, name: 'Mix', files: ids.toReversed() },
    { type: 4, name: 'Empty', files: [] },
  ];
  const tree = flatten(files.length, [songs, { type: 4, name: 'Playlists', menus: lists }], songs);
  return { version: 0x101, files, chunks, reserved: new Uint8Array(468), ...tree };
}

const file = { folders: ['Music', 'Ash'], type: 0, artist: 'Ash', track: 1, genre: 17, year: 1999 };
const files = [
  { ...file, name: 'one', title: '日本' },
  { ...file, name: 'two' },
  { ...file, name: 'root', folders: [] },
];
const sample = (chunks: Uint8Array[] = []) => encodeLibrary(libraryOf(files, chunks));
const word = (bytes: Uint8Array, offset: number) => Buffer.from(bytes.buffer).readUInt32LE(offset);

describe.skipIf(!corpus)('libraries written by jbmgen', () => {
  const read = (name: string) => decodeLibrary(readFileSync(`${corpus}/gmini/${name}/lib.jbm`));

  it.each(['basic', 'latin1', 'empty'])('reads %s as expected, also after a rewrite', (name) => {
    const expected = JSON.parse(readFileSync(`${corpus}/gmini/${name}/expected.json`, 'utf8'));
    for (const library of [read(name), decodeLibrary(encodeLibrary(read(name)))]) {
      const absent = { artist: null, album: null, title: null, flags: 0 };
      expect({
        version: library.version,
        searchList: library.searchList,
        files: library.files.map((entry, id) => ({
          id,
          ...absent,
          ...JSON.parse(JSON.stringify(entry)),
        })),
        lists: library.lists.map((list, index) => ({ id: library.files.length + index, ...list })),
      }).toEqual(expected);
      expect(playlistsOf(library)).toHaveLength(20);
    }
  });
});

describe('lib.jbm', () => {
  it('returns whatever was written', () => {
    const text = fc
      .string({ unit: 'binary', maxLength: 12 })
      .map((value) => value.replaceAll('\0', ''));
    const [tag, byte] = [fc.option(text, { nil: undefined }), fc.nat(255)];
    const anyFile = fc.record({
      folders: fc.array(text, { maxLength: 3 }),
      name: text,
      type: fc.nat(3),
      artist: tag,
      album: tag,
      title: tag,
      track: byte,
      genre: byte,
      year: fc.nat(65_535),
    });
    fc.assert(
      fc.property(
        fc.array(anyFile),
        fc.array(fc.uint8Array(), { maxLength: 3 }),
        (entries, chunks) => {
          const library = libraryOf(entries, chunks);
          expect(decodeLibrary(encodeLibrary(library))).toEqual(library);
        },
      ),
    );
  });

  it('aligns sections to sectors and stores each string and path once', () => {
    const bytes = sample();
    expect([16, 20, 24, 28, 32, 36].map((offset) => word(bytes, offset))).toEqual([
      512, 1024, 1536, 2048, 2560, 3072,
    ]);
    expect(bytes).toHaveLength(3072);
    expect([0, 1, 2].map((id) => word(bytes, 512 + 28 * id))).toEqual([0, 0, 0xffffffff]);
    expect(Buffer.from(bytes).toString().match(/Ash/g)).toHaveLength(1);
  });

  it.each([0, 4096])('takes a private data offset of %i for none', (offset) => {
    const bytes = sample();
    Buffer.from(bytes.buffer).writeUInt32LE(offset, 36);
    expect(decodeLibrary(bytes).chunks).toEqual([]);
  });

  it('tells playlists, empty ones too, from their menu', () => {
    expect(playlistsOf(libraryOf(files))).toEqual([
      { name: 'Mix', files: [2, 1, 0], atTop: false },
      { name: 'Empty', files: [], atTop: false },
    ]);
  });

  it.each<[string, number, number, RegExp]>([
    ['another signature', 0, 0, /signature/],
    ['a later version', 4, 0x200, /version/],
    ['a huge count', 8, 0x7fffffff, /too many/],
    ['a section out of range', 20, 1 << 20, /past its end/],
    ['a string out of range', 516, 9000, /past its end/],
    ['a search list that is a file', 40, 0, /out of range/],
    ['an entry out of range', 1536, 999, /out of range/],
    ['the root inside itself', 1536, 0x0004_0003, /cycle/],
    ['private data that points back', 3076, 3072, /cycle/],
  ])('names %s', (_, offset, value, message) => {
    const bytes = sample([Uint8Array.of(1)]);
    Buffer.from(bytes.buffer).writeUInt32LE(value, offset);
    expect(() => decodeLibrary(bytes)).toThrow(message);
  });

  it('finds a ring of lists that the root does not reach', () => {
    const library = libraryOf([]);
    library.lists.push({ type: 1, name: 'Ring', parent: 0, entries: [library.lists.length] });
    expect(() => decodeLibrary(encodeLibrary(library))).toThrow(/cycle/);
  });

  it('refuses a cut anywhere before the end of its strings', () => {
    const bytes = sample();
    const end = bytes.findLastIndex(Boolean) + 1;
    for (let length = 0; length <= end; length++) {
      expect(() => decodeLibrary(bytes.slice(0, length))).toThrow(/cut short|past its end/);
    }
  });

  it('refuses lists that all claim the same entries, before unfolding them', () => {
    const library = libraryOf(files);
    library.lists.push({ type: 3, name: '', parent: 3, entries: Array(60_000).fill(0) });
    for (let n = 0; n < 5000; n++)
      library.lists.push({ type: 3, name: '', parent: 3, entries: [] });
    const bytes = Buffer.from(encodeLibrary(library));
    const long = bytes.readUInt32LE(20) + 5 * 12;
    for (let n = 1; n <= 5000; n++) bytes.copy(bytes, long + 12 * n, long, long + 12);
    expect(() => decodeLibrary(bytes)).toThrow(/overlap/);
  });

  it('ends every mutant in a value or a named error', () => {
    const samples = [sample(), sample([Uint8Array.of(1, 2), Uint8Array.of(3)])];
    mutations(samples, (bytes) => playlistsOf(decodeLibrary(bytes)));
  });

  it.skipIf(!corpus)('does so for a library that jbmgen wrote', () => {
    const library = readFileSync(`${corpus}/gmini/basic/lib.jbm`);
    mutations([library], (bytes) => playlistsOf(decodeLibrary(bytes)));
  });
});
