import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { wrapFiles } from '../audio/wrap/wrap.ts';
import { canLink } from '../testing/links.ts';
import { mp3, wav } from '../testing/music.ts';
import { scratch } from '../testing/scratch.ts';
import { readDrop, readLibrary } from './catalogue.ts';
import { idsOf, outline, titlesOf, tracksOf } from './testing/summary.ts';

let seed = 0;
const song = (title: string, tags = {}) => mp3({ seed: ++seed, title, ...tags });
const filesAt = (paths: string[]) => Object.fromEntries(paths.map((path) => [path, song(path)]));
const cueSheet = (file: string, ...titles: string[]) =>
  `TITLE "Live"\nFILE "${file}" WAVE\n` +
  titles
    .map((title, i) => `TRACK 0${i + 1} AUDIO\nTITLE "${title}"\nINDEX 01 00:00:${i}0\n`)
    .join('');

describe('what is music', () => {
  it('is nothing that a system has binned, and no word is said of it', async () => {
    const bins = `#recycle @Recycle #snapshot @eaDir .Trash-1000 .Trashes $RECYCLE.BIN $Recycle.Bin
      RECYCLER lost+found .stversions .recycle @Recently-Snapshot .AppleDouble __MACOSX`.split(
      /\s+/,
    );
    const beside = ['._a.mp3', '.DS_Store', 'Thumbs.db', 'rip.log', 'notes.xml', 'A/cover.jpg'];
    const folder = scratch(filesAt([...bins.map((bin) => `A/${bin}/x/1.mp3`), ...beside, 'a.mp3']));
    for (const catalogue of [await readLibrary(folder), await readDrop([folder])]) {
      expect(titlesOf(catalogue)).toEqual(['a.mp3']);
      expect(catalogue).toMatchObject({ skipped: [], passedOver: [] });
    }
  });

  it('may begin with a dot, or sound like a bin', async () => {
    const paths = ['.hack Soundtrack/1.mp3', '...And Justice/1.mp3', '.38/1.mp3', 'Trash/1.mp3'];
    expect(idsOf(await readLibrary(scratch(filesAt(paths)))).sort()).toEqual(paths.sort());
  });

  it('names in three lines whatever else may be', async () => {
    const many = Array.from({ length: 200 }, (_, i) => `x/${i}.rar`);
    const folder = scratch(filesAt([...many, 'y/tune.mod', 'film.avi', '.old/1.mp3', '.x.mp3']));
    const { passedOver, skipped } = await readLibrary(folder);
    expect(passedOver).toEqual([
      expect.stringMatching(/2 hidden files and folders: .*\.old/),
      expect.stringMatching(/1 video: .*film\.avi/),
      expect.stringMatching(/201 files .*\(200 \.rar, 1 \.mod\).*tune\.mod.* and 196 others/),
    ]);
    expect(skipped).toEqual([]);
  });

  it('names what it cannot use, each by its absolute path', async () => {
    const folder = scratch({ 'empty.mp3': '', 'a.zip': 'PK', 'a.xspf': '<', 'a.mp3': song('a') });
    const catalogue = await readLibrary(folder);
    expect(catalogue.skipped.map(({ path }) => path).sort()).toEqual(
      ['a.xspf', 'a.zip', 'empty.mp3'].map((name) => join(folder, name)),
    );
    expect(titlesOf(catalogue)).toEqual(['a']);
    const path = join(folder, 'gone');
    await expect(readLibrary(path)).rejects.toMatchObject({ code: 'not-found', path });
  });

  it('recovers an album’s code page, and keeps what the file says beside it', async () => {
    const misread = { title: 'Ãðóïïà êðîâè', artist: 'Êèíî', album: 'Ïîñëåäíèé ãåðîé' };
    const folder = scratch({ 'A/1.mp3': mp3(misread) });
    for (const read of [readLibrary, readLibrary, (path: string) => readDrop([path])]) {
      const catalogue = await read(folder);
      expect(outline(catalogue)).toEqual(['Кино / Последний герой: Группа крови']);
      expect(tracksOf(catalogue)[0]!.fileTags).toMatchObject(misread);
    }
  });

  it('finds an album’s cover, also above its discs', async () => {
    const paths = ['A/1.mp3', 'A/back.jpg', 'A/Folder.JPG', 'B/CD1/1.mp3', 'B/x.png', 'C/1.mp3'];
    const folder = scratch(filesAt(paths));
    expect((await readLibrary(folder)).albums.map(({ cover }) => cover)).toEqual([
      join(folder, 'A/Folder.JPG'),
      join(folder, 'B/x.png'),
      undefined,
    ]);
  });
});

describe.skipIf(!canLink)('links', () => {
  it('lead to each file once, by a way without links where there is one', async () => {
    const outside = scratch(filesAt(['o.mp3']));
    const folder = scratch({ ...filesAt(['Rock/One/1.mp3']), 'Mix.m3u': 'Best/1.mp3' });
    const links = {
      Best: join(folder, 'Rock/One'),
      Elsewhere: outside,
      Loop: folder,
      'a.mp3': join(folder, 'Rock/One/1.mp3'),
    };
    for (const [name, target] of Object.entries({ ...links, Gone: join(folder, 'nowhere') })) {
      symlinkSync(target, join(folder, name));
    }
    const way = join(scratch(), 'way');
    symlinkSync(folder, way);
    const catalogue = await readLibrary(way);
    expect(tracksOf(catalogue).map(({ id, location }) => [id, location.path])).toEqual([
      ['Rock/One/1.mp3', join(folder, 'Rock/One/1.mp3')],
      ['Elsewhere/o.mp3', join(outside, 'o.mp3')],
    ]);
    expect(catalogue).toMatchObject({
      folders: [{ root: folder }],
      links: Object.entries(links).map(([name, target]) => ({ path: join(folder, name), target })),
      skipped: [{ code: 'not-found', path: join(folder, 'Gone') }],
      playlists: [{ tracks: [{ id: 'Rock/One/1.mp3' }] }],
    });
  });
});

describe('playlists', () => {
  it('bring their tracks from outside the library, into no album', async () => {
    const outside = join(scratch({ 'o.mp3': song('o') }), 'o.mp3');
    const folder = scratch({ 'a.mp3': song('a'), 'L/Mix.m3u': `${outside}\n../a.mp3\ngone.mp3` });
    for (let time = 0; time < 2; time++) {
      const catalogue = await readLibrary(folder);
      expect(titlesOf(catalogue)).toEqual(['a']);
      expect(catalogue.playlists).toMatchObject([
        {
          id: 'L/Mix.m3u',
          tracks: [{ location: { path: outside } }, { id: 'a.mp3' }],
          skipped: [{ path: 'gone.mp3' }],
        },
      ]);
    }
  });

  it('count in a drop only when they are dropped themselves', async () => {
    const folder = scratch({ 'a.mp3': song('a'), 'Mix.m3u': 'a.mp3' });
    expect((await readDrop([folder])).playlists).toEqual([]);
    expect(await readDrop([join(folder, 'Mix.m3u')])).toMatchObject({
      albums: [{ folder: undefined }],
      playlists: [{ name: 'Mix', tracks: [{ tags: { title: 'a' } }] }],
    });
  });

  it('give the stars of an iTunes library to their tracks', async () => {
    const file = join(scratch({ 'a.mp3': song('a', { rating: 1 }) }), 'a.mp3');
    writeFileSync(
      join(file, '../Library.xml'),
      `<plist><dict><key>Tracks</key><dict><key>7</key><dict><key>Track ID</key><integer>7</integer>
      <key>Rating</key><integer>80</integer><key>Location</key><string>${pathToFileURL(file)}</string>
      </dict></dict></dict></plist>`,
    );
    expect(tracksOf(await readLibrary(join(file, '..')))).toMatchObject([
      { tags: { rating: 4 }, fileTags: { rating: 1 } },
    ]);
  });
});

describe('files that hold several tracks', () => {
  const image = { 'Live/image.wav': wav(), 'Live/image.cue': cueSheet('image.wav', 'a', 'b') };

  it('are cut by a cue sheet, however they are given, unless they are to stay whole', async () => {
    const folder = scratch(image);
    expect(idsOf(await readLibrary(folder))).toEqual(['Live/image.wav#1', 'Live/image.wav#2']);
    const files = Object.keys(image).map((path) => join(folder, path));
    for (const paths of [[folder], files, [files[0]!], [files[1]!]]) {
      expect(outline(await readDrop(paths))).toEqual(['Live: 1 a, 2 b']);
    }
    expect(titlesOf(await readLibrary(folder, { keepWhole: () => true }))).toEqual(['image']);
    writeFileSync(files[1]!, cueSheet('image.wav', 'a', 'b', 'c'));
    expect(titlesOf(await readLibrary(folder))).toEqual(['a', 'b', 'c']);
  });

  it('follow each other as discs', async () => {
    const second = {
      'Live/more.wav': wav({ seed: 2 }),
      'Live/x.cue': cueSheet('more.wav', 'c', 'd'),
    };
    expect(outline(await readLibrary(scratch({ ...image, ...second })))).toEqual([
      'Live: 1 a, 2 b, 2-1 c, 2-2 d',
    ]);
  });

  it('may be an Mp3Wrap file, which names the album of untagged parts', async () => {
    const [parts, folder] = [scratch({ 'z.mp3': song(''), 'a.mp3': song('') }), scratch()];
    await wrapFiles(join(folder, 'Concert'), [join(parts, 'z.mp3'), join(parts, 'a.mp3')]);
    for (let time = 0; time < 2; time++) {
      expect(outline(await readLibrary(folder))).toEqual(['Concert: 1 z, 2 a']);
    }
  });

  it('may be a zip, which is a folder', async () => {
    const entries = filesAt(['CD1/1.mp3', 'CD2/1.mp3', '__MACOSX/CD1/1.mp3', 'cover.jpg']);
    const folder = scratch({
      'Shop.zip': zipSync(entries),
      'Scans.zip': zipSync({ 'a.jpg': wav() }),
    });
    for (const catalogue of [
      await readLibrary(folder),
      await readLibrary(folder),
      await readDrop([join(folder, 'Shop.zip')]),
    ]) {
      expect(outline(catalogue)).toEqual(['Shop: CD1/1.mp3, CD2/1.mp3']);
      expect(catalogue).toMatchObject({ albums: [{ folder: { name: 'Shop' } }], skipped: [] });
    }
    expect((await readDrop([join(folder, 'Scans.zip')])).skipped).toMatchObject([
      { code: 'not-audio' },
    ]);
  });
});

describe('a drop', () => {
  it('keeps the order given, and has each file once', async () => {
    const folder = scratch(filesAt(['z', 'B/b.mp3', 'a.mp3']));
    const paths = ['z', 'a.mp3', 'B', 'B/b.mp3', 'a.mp3'].map((path) => join(folder, path));
    expect(titlesOf(await readDrop(paths))).toEqual(['z', 'a.mp3', 'B/b.mp3']);
  });

  it('passes over a cover that was selected with music, and answers for one alone', async () => {
    const folder = scratch({ 'a.mp3': song('a'), 'cover.jpg': 'junk', 'album.cue': 'junk' });
    const paths = ['cover.jpg', 'album.cue', 'a.mp3'].map((name) => join(folder, name));
    expect((await readDrop(paths)).skipped).toEqual([]);
    expect((await readDrop(paths.slice(0, 2))).skipped).toHaveLength(2);
  });
});
