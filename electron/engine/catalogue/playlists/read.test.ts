import { join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { itunesLibrary, wpl, xspf } from '../../../../shared/formats/playlist/testing/samples.ts';
import { encodeIn } from '../../../../shared/formats/text/testing/encode.ts';
import { corpus, scratch, writeFiles } from '../../testing/scratch.ts';
import { PlaylistReader } from './read.ts';
import { TrackFinder } from './track-finder.ts';

const song = 'Björk/Post/Army of Me.mp3';
type Content = string | Uint8Array;

/** Reads one playlist of a library that holds `music`. Paths come back from the library's root. */
async function read(
  content: Content | ((root: string) => Content),
  music = [song],
  name = 'Lists/Old/Road trip.m3u',
) {
  const root = join(scratch(), 'Library');
  writeFiles(root, Object.fromEntries(music.map((file) => [file, 'x'])));
  writeFiles(root, { [name]: typeof content === 'function' ? content(root) : content });
  const finder = new TrackFinder([{ root, files: music.map((file) => join(root, file)) }]);
  const found = await new PlaylistReader(finder).read({ path: join(root, name) });
  const [playlist] = found?.playlists ?? [];
  const files = playlist?.files.map(({ path }) => relative(root, path).replaceAll(sep, '/'));
  return { found, root, ...playlist, files };
}

describe('a line of a playlist', () => {
  it.each<[string, string | ((root: string) => string)]>([
    ['a relative path', `../../${song}`],
    ['backslashes', '..\\..\\Björk\\Post\\Army of Me.mp3'],
    ['the wrong letter case', './../../BJÖRK/post/army of me.MP3'],
    ['decomposed accents', song.normalize('NFD')],
    ['percent escapes', encodeURI(song)],
    ['an absolute path', (root) => join(root, song)],
    ['an absolute path in capitals', (root) => join(root, song).toUpperCase()],
    ['a file URL', (root) => pathToFileURL(join(root, song)).href],
    ['its path from the library', song],
    ['its path from above the library', `Library/${song}`],
    ['its path from where the playlist once was', `../Music/${song}`],
    ['its path on a Windows computer', 'Q:\\Users\\Old\\Songs\\Björk\\Post\\Army of Me.mp3'],
    ['its URL on a Mac', `file://localhost/Users/old/Music/${encodeURI(song)}`],
    ['its path on a share', '\\\\nas.invalid\\music\\Björk\\Post\\Army of Me.mp3'],
    ['its path on a player', `/<microSD1>/MUSIC/${song}`],
  ])('finds a file by %s', async (_, line) => {
    expect(await read(line)).toMatchObject({ name: 'Road trip', files: [song], skipped: [] });
  });

  it.each([song, `D:/Old/${song}`])('finds %s in a folder beside the playlists', async (line) => {
    expect((await read(line, [`Audio/${song}`])).files).toEqual([`Audio/${song}`]);
  });

  it('prefers the playlist’s folder to the library’s, and that to any other', async () => {
    const [beside, copy] = [`Lists/Old/${song}`, `Backup/${song}`];
    expect((await read(song, [song, beside, copy])).files).toEqual([beside]);
    expect((await read(`D:/Old/${song}`, [song, copy])).files).toEqual([song]);
  });

  it.each([
    ['two folders above', song, [song, `Lists/${song}`]],
    ['two copies', `D:/Old/${song}`, [`FLAC/${song}`, `MP3/${song}`]],
  ])('does not guess between %s', async (_, line, music) => {
    const { files, skipped } = await read(line, music);
    expect([files, skipped]).toMatchObject([
      [],
      [{ message: expect.stringContaining('could be') }],
    ]);
  });

  it.each([
    ['D:/Abba/Hits/01.mp3', 'Queen/Hits/01.mp3'],
    ['D:/Abba/Hits/CD1/01.mp3', 'Queen/Hits/CD1/01.mp3'],
    ['D:/Abba/01.mp3', '01.mp3'],
  ])('does not take %s for %s', async (line, other) => {
    expect((await read(line, [other])).files).toEqual([]);
  });

  it('does not replace a track that is gone from among its neighbours', async () => {
    const { files } = await read('1.mp3\n2.mp3', ['Album/1.mp3', '2.mp3'], 'Album/a.m3u');
    expect(files).toEqual(['Album/1.mp3']);
  });

  it('goes by a name alone where the other lines show its folder', async () => {
    const { files } = await read(`D:/Old/a.mp3\nD:/Old/${song}`, ['a.mp3', song]);
    expect(files).toEqual(['a.mp3', song]);
    const album = ['Post/1.mp3', 'Post/2.mp3'];
    expect((await read('C:/Rip/1.mp3\nC:/Rip/2.mp3', album, 'Post/a.m3u')).files).toEqual(album);
  });

  it.each([
    ['windows-1251', 'Кино/Кукушка.mp3'],
    ['shift_jis', '歌/表.mp3'],
    ['windows-1250', 'Żółw/Świt.mp3'],
  ])('is found in %s', async (codePage, file) => {
    expect((await read(encodeIn(codePage, file), [file])).files).toEqual([file]);
  });

  it('may be a cue sheet, which stands for its image', async () => {
    const cue = (root: string) => {
      writeFiles(root, { 'A/a.cue': 'FILE "image.wav" WAVE\nTRACK 01 AUDIO' });
      return 'A/a.cue';
    };
    expect((await read(cue, ['A/image.flac'])).files).toEqual(['A/image.flac']);
  });

  it('is named if it is no file here, and the rest is kept', async () => {
    const lines = {
      'gone.mp3': 'not-found',
      Björk: 'not-found',
      '/elsewhere/Army of Me.mp3': 'not-found',
      'https://radio.invalid/stream': 'unsupported',
      '\\\\nas.invalid\\music\\a.mp3': 'unsafe-path',
    };
    const { files, skipped } = await read([...Object.keys(lines), song].join('\n'));
    expect(files).toEqual([song]);
    expect(skipped!.map(({ path, code }) => [path, code])).toEqual(Object.entries(lines));
    expect(skipped![0]!.message).toContain('Road trip.m3u');
  });
});

describe('a playlist file', () => {
  const names = ['c.mp3', 'a%20b.mp3', 'a b.mp3', 'c.mp3'];

  it.each([
    ['a.m3u', names.join('\n')],
    ['a.wpl', wpl(names)],
    ['a.xspf', xspf(names.map(encodeURI))],
    ['xspf.m3u', xspf(names.map(encodeURI))],
  ])('keeps order and repeats as %s', async (name, text) => {
    expect((await read(text, names, name)).files).toEqual(names);
  });

  it.each([
    ['a.m3u', ''],
    ['a.m3u8', '#EXTM3U\n'],
    ['a.pls', '[playlist]\nNumberOfEntries=0'],
    ['a.wpl', wpl([])],
    ['a.xspf', xspf([])],
  ])('is an empty playlist once %s is emptied', async (name, text) => {
    expect(await read(text, [], name)).toMatchObject({ files: [], skipped: [] });
  });

  it.each([
    ['a.m3u', '\x01\0\0\0\xff\xfe\0\0junk'],
    ['a.m3u', '\0'.repeat(512)],
    ['a.wpl', ''],
    ['a.xspf', '<html></html>'],
    ['a.xml', itunesLibrary([], []).slice(0, -20)],
  ])('is a fault when %s is damaged', async (name, text) => {
    const fault = { code: 'damaged', path: expect.stringContaining(name) };
    await expect(read(text, [], name)).rejects.toMatchObject(fault);
  });

  it('gives the playlists and stars of an iTunes library, and nothing of other XML', async () => {
    const Location = `file://localhost/C:/iTunes%20Media/Music/${encodeURI(song)}`;
    const tracks = [
      { Location, Rating: 100 },
      { Location: 'file:///gone.mp3', Rating: 20 },
    ];
    const { found, root } = await read(
      itunesLibrary(tracks, [{ Name: 'Best', items: [1] }]),
      [song],
      'i.xml',
    );
    const file = { path: join(root, song) };
    expect(found).toEqual({
      playlists: [{ key: 'Best', name: 'Best', files: [file], skipped: [] }],
      ratings: [{ file, stars: 5 }],
    });
    expect((await read('<album/>', [], 'album.xml')).found).toBeUndefined();
  });

  it('names in a zip only what is in that zip', async () => {
    const zip = zipSync({
      'A/list.m3u': Buffer.from('cd1\\B.mp3\n../../out.mp3'),
      'A/CD1/b.mp3': Buffer.from('x'),
    });
    const path = join(scratch({ 'a.zip': zip, 'out.mp3': 'x' }), 'a.zip');
    expect(
      (await new PlaylistReader().read({ path, entry: 'A/list.m3u' }))!.playlists,
    ).toMatchObject([
      { name: 'list', files: [{ path, entry: 'A/CD1/b.mp3' }], skipped: [{ code: 'not-found' }] },
    ]);
  });
});

describe.skipIf(!corpus)('playlists that other programs wrote', () => {
  it.each([
    ['absolute.m3u', 2, '/This/is/a/path/to_a_file.mp3'],
    ['no-header.m3u', 2, '/This/is/a/path/to_a_file.mp3'],
    ['windows-bom.m3u8', 2, 'x:\\This\\is\\å\\path\\to_a_file.mp3'],
    ['pls_one.pls', 1, 'filename with spaces.mp3'],
    ['pls_somafm.pls', 4, 'http://streamer-dtc-aa05.somafm.com:80/stream/1018'],
  ])('reads the lines of %s', async (name, count, first) => {
    const found = await new PlaylistReader().read({ path: join(corpus, 'audio/playlists', name) });
    const { skipped } = found!.playlists[0]!;
    expect([skipped.length, skipped[0]!.path]).toEqual([count, first]);
  });
});
