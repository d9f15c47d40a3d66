import { deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import {
  decodeArtwork,
  encodeThumbnail,
  imagesIn,
  newArtwork,
  newImage,
  withImages,
} from './artwork.ts';
import {
  concat,
  encodeChunkFile,
  idFrom,
  itemsOf,
  join,
  newHead,
  numberAt,
  putNumber,
  split,
  withItems,
} from './chunks.ts';
import {
  decodeDatabase,
  encodeDatabase,
  listsIn,
  newDatabase,
  playlistsIn,
  setTypes,
  survivesRewrite,
  unpacked,
  type Database,
} from './database.ts';
import { decodeDeviceInfo } from './device-info.ts';
import { editLists, editTracks } from './edit.ts';
import {
  decodeOnTheGo,
  decodePlayCounts,
  decodeShuffleStats,
  encodeOnTheGo,
  encodePlayCounts,
  noPlays,
} from './play-counts.ts';
import { entryField, groupNameOf, kindOf, trackIdsOf } from './playlists.ts';
import { decodeShuffleList } from './shuffle.ts';
import { newMhod, typeOf } from './texts.ts';
import type { TrackChanges } from './tracks.ts';

const now = 3_800_000_000;
const song = (title: string, more: TrackChanges = {}) => ({
  title,
  lastingId: idFrom(title),
  mediaType: 1,
  location: `:iPod_Control:Music:F00:${title}.mp3`,
  ...more,
});
const episode = (title: string, album: string, releasedAt: number) =>
  song(title, { album, releasedAt, mediaType: 4 });

const filled = (added: TrackChanges[], start = newDatabase('Pod', 'seed')) =>
  editTracks(start, { added }, now);
const reread = (database: Database) => decodeDatabase(encodeDatabase(database));
const idOf = ({ tracks }: Database, title: string) => tracks.find((t) => t.title === title)!.id;
const titled = (database: Database) =>
  listsIn(database).map(({ name, tracks }) => [
    name,
    ...tracks.map((id) => database.tracks.find((track) => track.id === id)?.title),
  ]);

function sample() {
  const database = filled([song('A', { album: 'X' }), song('B'), episode('E', 'Show', 5)]);
  const tracks = ['B', 'A', 'B'].map((title) => idOf(database, title));
  return editLists(database, new Set(), [{ name: 'Mix', tracks }], now);
}

describe('iTunesDB', () => {
  it('reads back any texts and numbers, and survives a rewrite', () => {
    const text = fc
      .string({ unit: 'grapheme', maxLength: 12 })
      .filter((t) => !/[\0\ufeff]/.test(t));
    const track = fc.record({ title: text, album: text, year: fc.nat(9999), rating: fc.nat(100) });
    fc.assert(
      fc.property(fc.array(track, { maxLength: 5 }), (added) => {
        const bytes = encodeDatabase(filled(added));
        const database = decodeDatabase(bytes);
        expect(database.tracks).toMatchObject(added);
        expect(survivesRewrite(database, bytes)).toBe(true);
      }),
      { numRuns: 30 },
    );
  });

  it('cuts a text at 255 characters', () => {
    expect(reread(filled([song('x'.repeat(900))])).tracks[0]!.title).toHaveLength(255);
  });

  it('keeps the sets, header bytes and texts that it does not understand', () => {
    const { file } = sample();
    const [first, ...others] = itemsOf(file, setTypes.tracks)!;
    const chunk = split(first!);
    const chapters = newMhod(17, 60).fill(0xab, 24);
    const odd = join({ ...chunk, children: [...chunk.children, chapters] });
    putNumber(odd, 0x0c, chunk.children.length + 1);
    putNumber(odd, 0x200, 0xfeedface);
    const genius = { type: 9, head: newHead('mhsd', 96), items: [], rest: Buffer.from('genius') };
    putNumber(genius.head, 12, 9);
    const withOdd = withItems(file, setTypes.tracks, [odd, ...others]);
    const start = reread({ file: { ...withOdd, sets: [genius, ...withOdd.sets] }, tracks: [] });

    const changed = new Map([[idOf(start, 'A'), { title: 'Longer' }]]);
    const edited = reread(editTracks(start, { changed, added: [song('C')] }, now));
    const track = itemsOf(edited.file, setTypes.tracks)![0]!;
    expect(edited.tracks[0]!.title).toBe('Longer');
    expect([numberAt(track, 0x200), split(track).children.at(-1)]).toEqual([0xfeedface, chapters]);
    expect(Buffer.from(edited.file.sets[0]!.rest).toString()).toBe('genius');
  });

  it.each([
    ['a wrong count of texts', (bytes: Buffer) => bytes.indexOf('mhit') + 0x0c],
    ['a wrong count of entries', (bytes: Buffer) => bytes.indexOf('mhyp') + 16],
    ['a wrong count of sets', () => 0x14],
    ['no master list', (bytes: Buffer) => bytes.indexOf('mhyp') + 20],
  ])('reads, but will not rewrite, a database with %s', (_, offsetIn) => {
    const bytes = Buffer.from(encodeDatabase(sample()));
    bytes[offsetIn(bytes)] = 0;
    const database = decodeDatabase(bytes);
    expect([database.tracks.length, survivesRewrite(database, bytes)]).toEqual([3, false]);
  });

  it('takes a removed track out of both sets of lists, and its album with it', () => {
    const before = sample();
    const after = reread(editTracks(before, { removed: new Set([idOf(before, 'A')]) }, now));
    expect(titled(after)).toEqual([
      ['Pod', 'B', 'E'],
      ['Podcasts', 'E'],
      ['Mix', 'B', 'B'],
    ]);
    const flat = [...playlistsIn(after.file, setTypes.flatLists).values()];
    expect(flat.map(trackIdsOf)).toEqual(listsIn(after).map(({ tracks }) => tracks));
    expect([before, after].map(({ file }) => itemsOf(file, setTypes.albums)!.length)).toEqual([
      3, 2,
    ]);
  });

  it('groups episodes by show and date, and drops a show with its last episode', () => {
    const groups = ({ file, tracks }: Database) =>
      [...playlistsIn(file, setTypes.groupedLists).values()]
        .find((list) => kindOf(list) === 'podcasts')!
        .entries.map(
          (entry) =>
            tracks.find(({ id }) => id === entryField(entry, 'trackId'))?.title ??
            groupNameOf(entry),
        );
    const first = filled([episode('S2', 'S', 20), episode('T1', 'T', 15)]);
    const second = filled([episode('S1', 'S', 10)], first);
    expect(groups(second)).toEqual(['S', 'S1', 'S2', 'T', 'T1']);
    const removed = new Set([idOf(second, 'T1')]);
    expect(groups(editTracks(second, { removed }, now))).toEqual(['S', 'S1', 'S2']);
  });

  it('indexes as iTunes does: without case, accents and leading marks, and digits after Z', () => {
    const names = ['9 Lives', 'zebra', '', '(Été)', 'Apple', 'The Echo'];
    const { file } = filled(
      names.map((title) => song(title, { titleSort: title.slice(4) === 'Echo' ? 'Echo' : '' })),
    );
    const { details } = [...playlistsIn(file, setTypes.flatLists).values()][0]!;
    const wordsOf = (type: number, start: number) => {
      const table = details.find((detail) => typeOf(detail) === type)!;
      return Array.from({ length: (table.length - start) / 4 }, (_, at) =>
        numberAt(table, start + 4 * at),
      );
    };
    expect(wordsOf(52, 72)).toEqual([4, 5, 3, 1, 0, 2]);
    expect(wordsOf(53, 40)).toEqual([65, 0, 1, 69, 1, 2, 90, 3, 1, 48, 4, 1, 0, 5, 1]);
  });

  it('puts an entry’s position behind the entry in the oldest databases', () => {
    const empty = newDatabase('Pod', 'seed');
    putNumber(empty.file.head, 0x10, 0x09);
    const bytes = Buffer.from(encodeDatabase(filled([song('A'), song('B')], empty)));
    const entry = bytes.indexOf('mhip');
    expect([numberAt(bytes, entry + 8), bytes.toString('latin1', entry + 76, entry + 80)]).toEqual([
      76,
      'mhod',
    ]);
    expect(titled(decodeDatabase(bytes))).toEqual([['Pod', 'A', 'B']]);
    expect(survivesRewrite(decodeDatabase(bytes), bytes)).toBe(true);
  });

  it('unpacks an iTunesCDB', () => {
    const bytes = encodeDatabase(sample());
    const packed = concat([bytes.subarray(0, 244), deflateSync(bytes.subarray(244))]);
    putNumber(packed, 8, packed.length);
    packed[0xa8] = 1;
    expect(unpacked(packed, inflateSync)).toEqual(bytes);
  });

  it('refuses over 200,000 tracks', () => {
    const items = new Array<Uint8Array>(200_001).fill(newHead('mhit', 12));
    const bytes = encodeChunkFile(withItems(sample().file, setTypes.tracks, items));
    expect(() => decodeDatabase(bytes)).toThrow(/over 200,000 tracks/);
  });

  it('ends every mutant in a named error, or in a database that can be edited and read again', () => {
    mutations([encodeDatabase(sample())], (bytes) => {
      const database = decodeDatabase(bytes);
      listsIn(database);
      if (!survivesRewrite(database, bytes)) return;
      const removed = new Set(database.tracks.slice(0, 1).map(({ id }) => id));
      const edited = editTracks(database, { removed, added: [episode('N', 'Show', 9)] }, now);
      const rewritten = encodeDatabase(editLists(edited, new Set(), [{ name: 'New' }], now));
      expect(() => listsIn(decodeDatabase(rewritten))).not.toThrow();
    });
  });
});

describe('what an iPod writes', () => {
  const counts = [{ ...noPlays, plays: 2, lastPlayedAt: now, rating: 0, skips: 1 }];

  it('takes a rating of 0 as cleared only in the longer entries of later firmware', () => {
    const bytes = encodePlayCounts(counts);
    expect(decodePlayCounts(bytes)).toEqual(counts);
    putNumber(bytes, 8, 16);
    expect(decodePlayCounts(bytes)).toEqual([{ ...noPlays, plays: 2, lastPlayedAt: now }]);
  });

  it('ends every mutant in a value or a named error', () => {
    mutations([encodePlayCounts(counts)], decodePlayCounts);
    mutations([encodeOnTheGo([1, 0, 2])], decodeOnTheGo);
    mutations([concat([Uint8Array.of(2), new Uint8Array(41)])], decodeShuffleStats);
    const words = (tag: string, ...values: number[]) =>
      concat([Buffer.from(tag), new Uint8Array(Uint32Array.from(values).buffer)]);
    const newForm = concat([
      words('bdhs', 0, 44, 1, 1, 0, 0, 0, 0, 44, 60),
      words('hths', 16, 1, 76),
      words('hphs', 16, 1, 108),
      concat([words('rths', 32, 0, 0, 0, 1), Buffer.from('/a.mp3\0\0')]),
      words('lphs', 32, 1, 1, 0, 0, 2, 0),
    ]);
    expect(decodeShuffleList(newForm)).toEqual({ paths: ['a.mp3'], playlists: [[0]] });
    mutations([newForm, concat([Uint8Array.of(0, 0, 1), new Uint8Array(573)])], decodeShuffleList);
  });

  it('finds its GUID in either description, whatever the letter case', () => {
    const extended =
      '<key>UpdaterFamilyID</key><integer>9</integer>\n<key>FireWireGUID</key> <string>000a2700c0ffee01</string>';
    expect(
      decodeDeviceInfo('ModelNumStr: xA953\r\nFirewireGuid: 0x0053ABDE\r\n', extended),
    ).toEqual({
      modelNumber: 'A953',
      guids: ['000A2700C0FFEE01'],
    });
  });
});

describe('covers', () => {
  const format = { id: 1028, side: 2, bytes: 8 };
  const thumbnail = { file: 'F1028_1.ithmb', offset: 16, bytes: 8 };
  const image = newImage({ id: 100, lastingTrackId: idFrom('A'), sourceBytes: 9 }, [
    { ...thumbnail, format },
  ]);
  const bytes = encodeChunkFile(withImages(newArtwork(), [image], [format]));

  it('reads back where their pixels lie', () => {
    expect(imagesIn(decodeArtwork(bytes))).toMatchObject([{ id: 100, thumbnails: [thumbnail] }]);
  });

  it('are shrunk to two bytes a pixel, in rows of an even length', () => {
    const rgb = Uint8Array.of(255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255);
    const pixels = (side: number, bytes: number) => [
      ...new Uint16Array(encodeThumbnail(rgb, { id: 1, side, bytes }).buffer),
    ];
    expect(pixels(2, 8)).toEqual([0xf800, 0x07e0, 0x001f, 0xffff]);
    expect(pixels(1, 4)).toEqual([0x7bef, 0]);
  });

  it('end every mutant in a value or a named error', () => {
    mutations([bytes], (mutant) => imagesIn(decodeArtwork(mutant)));
  });
});
