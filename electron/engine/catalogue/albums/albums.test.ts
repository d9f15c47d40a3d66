import { renameSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeId3Frames, textFrame } from '../../../../shared/formats/mpeg/id3.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { flac } from '../../testing/flac.ts';
import { mp3, mp3Frames, wav } from '../../testing/music.ts';
import { scratch, writeFiles } from '../../testing/scratch.ts';
import { readDrop, readLibrary } from '../catalogue.ts';
import { outline, tracksOf } from '../testing/summary.ts';

let seed = 0;
const song = (title = '', tags: Partial<Tags> = {}) => mp3({ seed: ++seed, title, ...tags });
const of = (artist: string, album: string, more: Partial<Tags> = {}) => {
  return (title: string, trackNumber = 0, own: Partial<Tags> = {}) =>
    song(title, { artist, album, trackNumber, ...more, ...own });
};
const framed = (frames: Record<string, string>) =>
  Buffer.concat([
    encodeId3Frames(Object.entries(frames).map(([id, text]) => textFrame(id, text))),
    mp3Frames({ seed: ++seed }),
  ]);
const book = of('V', 'Book');

/** The files are given one time, so that none is older than another. */
function library(files: Record<string, Uint8Array>) {
  const folder = scratch(files);
  for (const path of Object.keys(files)) utimesSync(join(folder, path), 1e9, 1e9);
  return folder;
}
const albums = async (files: Record<string, Uint8Array>) =>
  outline(await readLibrary(library(files)));

describe('discs and sides', () => {
  it.each([
    ['Book/CD1', 'Book/CD2'],
    ['Book/Disc 1 of 2', 'Book/disc 02 - Encore'],
    ['Book/Disk One', 'Book/Disk Two'],
    ['Book/Side A', 'Book/Side B'],
    ['Book/Part 1', 'Book/Part 2'],
    ['Book (Disc 1)', 'Book (Disc 2)'],
    ['Book/Book CD1', 'Book/Book - CD 2'],
    ['Book', 'Book/CD2'],
  ])('joins %s and %s', async (one, two) => {
    const files = { [`${two}/x.mp3`]: book('c', 1), [`${one}/x.mp3`]: book('b', 2) };
    const catalogue = await readLibrary(library({ ...files, [`${one}/y.mp3`]: book('a', 1) }));
    expect(outline(catalogue)).toEqual(['V / Book: 1 a, 2 b, 2-1 c']);
    expect(catalogue.albums[0]!.folder!.name).toBe('Book');
  });

  it('takes no album for a disc because of its name', async () => {
    const files = {
      'A/Disco 2000/x.mp3': song(),
      'A/CD Singles/y.mp3': song(),
      'A/ABCD 2/z.mp3': song(),
    };
    expect(await albums(files)).toEqual(['ABCD 2: z', 'CD Singles: y', 'Disco 2000: x']);
  });

  it('takes LP2 for an album where its tags say so, and else for a disc', async () => {
    const files = {
      'V/LP2/x.mp3': of('V', 'LP2')('a', 1),
      'V/Tape Two/x.mp3': of('V', 'Tape Two')('b', 1),
      'W/Book/LP2/x.mp3': book('c', 1),
    };
    const catalogue = await readLibrary(library(files));
    expect(outline(catalogue)).toEqual(['V / LP2: 1 a', 'V / Tape Two: 1 b', 'V / Book: 2-1 c']);
    expect(catalogue.albums.map(({ folder }) => folder?.name)).toEqual(['LP2', 'Tape Two', 'Book']);
  });

  it('believes the folder where every disc is tagged as the first', async () => {
    const disc = of('V', 'Book', { discNumber: 1 });
    expect(await albums({ 'B/CD1/x.mp3': disc('a', 1), 'B/CD10/x.mp3': disc('b', 1) })).toEqual([
      'V / Book: 1 a, 10-1 b',
    ]);
  });

  it.each([
    ['1-01', '1-02', '2-01', '2-02'],
    ['101 z', '102 y', '201 x', '202 w'],
    ['first a', 'first b', 'second a', 'second b'],
  ])('finds the discs in one folder of %s, %s, %s, %s', async (...names) => {
    const files = names.map((name, i) => [`B/${name}.mp3`, book('abcd'[i]!, (i % 2) + 1)]);
    expect(await albums(Object.fromEntries(files))).toEqual(['V / Book: 1 a, 2 b, 2-1 c, 2-2 d']);
  });

  it('joins albums that are named for their discs', async () => {
    const [one, two] = [of('V', 'Live (Disc 1)'), of('V', 'Live (Disc 2)')];
    expect(await albums({ 'L/a.mp3': two('b', 1), 'L/b.mp3': one('a', 1) })).toEqual([
      'V / Live: 1 a, 2-1 b',
    ]);
  });

  it('counts through the sides of a record', async () => {
    const files = ['B1', 'A2', 'B2', 'A1'].map((side, i) => [
      `LP/${i}.mp3`,
      framed({ TIT2: side, TALB: 'LP', TRCK: side }),
    ]);
    expect(await albums(Object.fromEntries(files))).toEqual(['LP: 1 A1, 2 A2, 3 B1, 4 B2']);
  });
});

describe('tracks without numbers', () => {
  it('numbers untagged files by their names, in an album for each folder', async () => {
    const files = ['A Book/10', 'A Book/2', 'A Book/1', 'B Book/Part 2', 'B Book/Part 1'];
    expect(await albums(Object.fromEntries(files.map((name) => [`${name}.mp3`, song()])))).toEqual([
      'A Book: 1 1, 2 2, 3 10',
      'B Book: 1 Part 1, 2 Part 2',
    ]);
  });

  it('keeps the numbers in names, so that a missing file moves no other', async () => {
    expect(await albums({ 'B/01 z.mp3': book('z'), 'B/04 a.mp3': book('a') })).toEqual([
      'V / Book: 1 z, 4 a',
    ]);
  });

  it('leaves alone titles that sort as their files do', async () => {
    const catalogue = await readLibrary(library({ 'B/x.mp3': book('a'), 'B/y.mp3': book('b') }));
    expect(tracksOf(catalogue).map(({ tags, fileTags }) => tags === fileTags)).toEqual([
      true,
      true,
    ]);
  });

  it('orders episodes by the dates in their names, or else in their tags', async () => {
    const dated = (TIT2: string, TDRC: string) => framed({ TIT2, TDRC, TALB: 'Tagged' });
    expect(
      await albums({
        'Named/Ants 2024-03-05.mp3': song('Ants'),
        'Named/Zebras 2023-12-31.mp3': song('Zebras'),
        'Tagged/a.mp3': dated('Late', '2024-11-02'),
        'Tagged/b.mp3': dated('Soon', '2024-02-11'),
      }),
    ).toEqual(['Named: 1 Zebras, 2 Ants', 'Tagged: 1 Soon, 2 Late']);
  });

  it('numbers files anew that all claim one number', async () => {
    expect(await albums({ 'B/1.mp3': book('z', 1), 'B/2.mp3': book('a', 1) })).toEqual([
      'V / Book: 1 z, 2 a',
    ]);
  });

  it('fits a lone unnumbered track into its gap, or else last', async () => {
    const files = { 'B/01.mp3': book('a', 1), 'B/02.mp3': book('b'), 'B/03.mp3': book('c', 3) };
    expect(await albums({ ...files, 'B/00.mp3': book('bonus') })).toEqual([
      'V / Book: 1 a, 2 b, 3 c, 4 bonus',
    ]);
  });
});

describe('folder names', () => {
  it.each([
    ['Ana/Tides', 'Ana / Tides: x'],
    ['Rock/Ana/Tides/CD1', 'Ana / Tides: x'],
    ['Ana - Tides', 'Ana / Tides: x'],
    ['Ana/Ana - Tides', 'Ana / Tides: x'],
    ['Downloads/Tides', 'Tides: x'],
    ['.', ': x'],
  ])('stand in for the tags of a file in %s', async (folder, line) => {
    expect(await albums({ [`${folder}/x.mp3`]: song() })).toEqual([line]);
  });

  it('never overrule a tag', async () => {
    expect(await albums({ 'Ana/Tides/x.mp3': song('x', { artist: 'Bo' }) })).toEqual([
      'Bo / Tides: x',
    ]);
  });

  it('let an untagged file join the album that its folder is named for', async () => {
    const files = { 'Book [2001]/01.mp3': book('a', 1), 'Book [2001]/02.mp3': song() };
    expect(await albums(files)).toEqual(['V / Book: 1 a, 2 02']);
  });
});

describe('whose album it is', () => {
  const credited = (album: string, artists: string[], folder = album) =>
    albums(
      Object.fromEntries(
        artists.map((artist, i) => [`${folder}/${i}.mp3`, of(artist, album)(`t${i}`, i + 1)]),
      ),
    );

  it.each([
    [['P', 'Q', 'R'], 'Various Artists'],
    [['P', 'P feat. Q', 'P (ft. R)'], 'P'],
    [['P', 'P', 'P & Q', 'P'], 'P'],
    [['P', 'p', ''], 'P'],
  ])('gives an album by %j to %s', async (artists, owner) => {
    expect(await credited('Sampler', artists)).toEqual([expect.stringMatching(`^${owner} / `)]);
  });

  it('is nobody’s where songs by several artists only share a folder', async () => {
    const files = {
      'Mix/1.mp3': of('P', '')('z'),
      'Mix/2.mp3': of('Q', '')('y'),
      'Mix/3.mp3': song(),
    };
    const catalogue = await readLibrary(library(files));
    expect(outline(catalogue)).toEqual(['Mix: z, y, 3']);
    expect(tracksOf(catalogue).map(({ tags }) => tags.albumArtist)).toEqual(['', '', '']);
  });

  it('keeps apart two artists’ albums of one name in one folder', async () => {
    expect(await credited('Greatest Hits', ['P', 'Q'], 'Misc')).toHaveLength(2);
    const files = { 'M/p.mp3': of('P', 'Blue')('p', 1), 'M/q.mp3': of('Q', 'Blue')('q', 1) };
    expect(await albums(files)).toEqual(['P / Blue: 1 p', 'Q / Blue: 1 q']);
  });

  it('completes an album artist that only some tracks have', async () => {
    const files = { 'M/1.mp3': book('a', 1, { albumArtist: 'W' }), 'M/2.mp3': book('b', 2) };
    expect(await albums(files)).toEqual(['W / Book: 1 a, 2 b']);
  });
});

describe('albums of one artist and name', () => {
  it('are told apart by year, or else by folder', async () => {
    expect(
      await albums({
        'A/1.mp3': book('a', 1, { year: 1994 }),
        'B/1.mp3': book('b', 1, { year: 2001 }),
        'Remaster/1.mp3': book('c', 1, { year: 1994 }),
      }),
    ).toEqual(['V / Book: 1 a', 'V / Book (2001): 1 b', 'V / Book (Remaster): 1 c']);
  });

  it.each(['F', 'M'])('are told apart by format, with the FLAC in %s', async (folder) => {
    const tags = { title: 'a', artist: 'V', album: 'Book', trackNumber: 1 };
    const files = { [`${folder}/1.flac`]: flac({ seconds: 0.1, ...tags }), 'M/1.mp3': mp3(tags) };
    expect(await albums(files)).toEqual(['V / Book: 1 a', 'V / Book (MP3): 1 a']);
  });

  it('stay one where they are copies, or two halves', async () => {
    const first = book('a', 1);
    const lines = await albums({ 'A/1.mp3': first, 'B/1.mp3': first, 'C/2.mp3': book('b', 2) });
    expect(lines).toEqual(['V / Book: 1 a', 'V / Book: 1 a', 'V / Book: 2 b']);
  });

  it('are told apart without numbers too', async () => {
    const files = {
      'A/a.mp3': book('a'),
      'A/c.mp3': book('c'),
      'B/b.mp3': book('b'),
      'B/d.mp3': book('d'),
    };
    expect(await albums(files)).toEqual(['V / Book: a, c', 'V / Book (B): b, d']);
  });

  it('become one where discs or a sampler’s tracks lie in folders of their own', async () => {
    const sampler = (artist: string) => of(artist, 'Hits', { albumArtist: 'Various' });
    expect(
      await albums({
        'Book/Dawn/1.mp3': book('b', 1, { discNumber: 2 }),
        'Book/Dusk/1.mp3': book('a', 1, { discNumber: 1 }),
        'P/Hits/2.mp3': sampler('P')('p', 2),
        'Q/Hits/1.mp3': sampler('Q')('q', 1),
      }),
    ).toEqual(['V / Book: 1 a, 2-1 b', 'Various / Hits: 1 q, 2 p']);
  });

  it('leave the name to the one that was there first', async () => {
    const folder = library({ 'Z/1.mp3': book('old', 1) });
    await readLibrary(folder);
    writeFiles(folder, { 'A/1.mp3': book('new', 1) });
    expect(outline(await readLibrary(folder))).toEqual(['V / Book (A): 1 new', 'V / Book: 1 old']);
  });
});

describe('podcasts and books', () => {
  it.each([
    ['x.mp3', song('x', { genre: 'Podcast' }), 'podcast'],
    ['x.mp3', song('x', { genre: 'Hörbuch' }), 'audiobook'],
    ['x.m4b', song(), 'audiobook'],
    ['Podcasts/Show/x.m4b', song(), 'podcast'],
    ['Spoken/Audio Books/Author/Title/CD1/x.wav', wav({ seconds: 0.01 }), 'audiobook'],
    ['The Books/Podcast Themes/x.mp3', song(), 'music'],
  ])('files %s (%#)', async (path, bytes, category) => {
    const folder = scratch({ [path]: bytes });
    for (const catalogue of [await readLibrary(folder), await readDrop([join(folder, path)])]) {
      expect(tracksOf(catalogue)).toMatchObject([{ category }]);
    }
  });
});

describe('any library', () => {
  const file = fc.record({
    folder: fc.constantFrom('', 'A/', 'A/CD2/', 'A/B/', 'C/'),
    title: fc.constantFrom('', 'x', 'y', 'z'),
    artist: fc.constantFrom('', 'P', 'Q'),
    album: fc.constantFrom('', 'A', 'a', 'Other'),
    trackNumber: fc.nat(3),
    year: fc.constantFrom(0, 1999),
  });

  it('has each track once and in order, and is the same when it has moved', () =>
    fc.assert(
      fc.asyncProperty(fc.array(file, { minLength: 1, maxLength: 9 }), async (files) => {
        const entries = files.map(({ folder, title, ...tags }, i) => [
          `${folder}${i}.mp3`,
          song(title, tags),
        ]);
        const folder = library(Object.fromEntries(entries));
        const before = await readLibrary(folder);
        const ids = tracksOf(before).map(({ id }) => id);
        expect(ids.toSorted()).toEqual(entries.map(([path]) => path).sort());
        expect(new Set(before.albums.map(({ id }) => id)).size).toBe(before.albums.length);
        for (const { name, tracks } of before.albums) {
          const owners = new Set(tracks.map(({ tags }) => tags.albumArtist || tags.artist));
          if (!name || owners.size > 1) {
            // Only tracks that name no album are left without one owner.
            expect(tracks.filter(({ fileTags }) => fileTags.album)).toEqual([]);
            continue;
          }
          const places = tracks.map(({ tags }) => (tags.discNumber || 1) * 100 + tags.trackNumber);
          expect(places).toEqual(places.toSorted((a, b) => a - b));
          expect(tracks.map(({ tags }) => tags.album)).toEqual(tracks.map(() => name));
        }
        renameSync(folder, `${folder} moved`);
        const shown = (catalogue: typeof before) =>
          catalogue.albums.map(({ id, tracks }) => [id, tracks.map(({ tags }) => tags)]);
        expect(shown(await readLibrary(`${folder} moved`))).toEqual(shown(before));
      }),
      { numRuns: 60 },
    ));
});
