import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { corpus, scratch, writeFiles } from '../../testing/scratch.ts';
import { readPlaylistFile } from './playlist-file.ts';

const song = 'Music/Björk/Army of Me.mp3';

async function read(linesFor: (root: string) => string[], files = [song]) {
  const root = scratch(Object.fromEntries(files.map((file) => [file, 'x'])));
  writeFiles(root, { 'Music/Road trip.m3u': linesFor(root).join('\n') });
  return { root, ...(await readPlaylistFile(join(root, 'Music', 'Road trip.m3u'))) };
}

describe('readPlaylistFile', () => {
  it.each<[string, (root: string) => string]>([
    ['a relative path', () => 'Björk/Army of Me.mp3'],
    ['backslashes', () => '..\\Music\\Björk\\Army of Me.mp3'],
    ['the wrong letter case', () => './BJÖRK/army of me.MP3'],
    ['decomposed accents', () => 'Björk/Army of Me.mp3'.normalize('NFD')],
    ['percent escapes', () => 'Bj%C3%B6rk/Army%20of%20Me.mp3'],
    ['an absolute path', (root) => join(root, song)],
    ['an absolute path in capitals', (root) => join(root, song).toUpperCase()],
    ['a file URL', (root) => pathToFileURL(join(root, song)).href],
    ['its path on another computer', () => 'Q:\\Users\\Old\\Songs\\Björk\\Army of Me.mp3'],
  ])('finds a file by %s', async (_, lineFor) => {
    const { root, ...playlist } = await read((root) => [lineFor(root)]);
    expect(playlist).toEqual({ name: 'Road trip', files: [join(root, song)], skipped: [] });
  });

  it('keeps order and repeats, and prefers the name as written', async () => {
    const names = ['c.mp3', 'a%20b.mp3', 'a b.mp3', 'c.mp3'];
    const { root, files } = await read(
      () => names,
      names.map((name) => `Music/${name}`),
    );
    expect(files).toEqual(names.map((name) => join(root, 'Music', name)));
  });

  it('names each line that is no file here, and keeps the rest', async () => {
    const lines = {
      'gone.mp3': 'not-found',
      Björk: 'not-found',
      '/elsewhere/Army of Me.mp3': 'not-found',
      'https://radio.invalid/stream': 'unsupported',
      '\\\\nas.invalid\\music\\a.mp3': 'unsafe-path',
    };
    const { files, skipped } = await read(() => [...Object.keys(lines), `../${song}`]);
    expect(files).toHaveLength(1);
    expect(skipped.map(({ path, code }) => [path, code])).toEqual(Object.entries(lines));
    expect(skipped[0]!.message).toContain('Road trip.m3u');
  });

  it('names a playlist that cannot be read', async () => {
    const path = join(scratch({ 'a.m3u': '\x01\0\0\0\xff\xfe\0\0junk' }), 'a.m3u');
    await expect(readPlaylistFile(path)).rejects.toMatchObject({ code: 'damaged', path });
    await expect(readPlaylistFile(`${path}8`)).rejects.toMatchObject({ code: 'not-found' });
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
    const { skipped } = await readPlaylistFile(join(corpus, 'audio/playlists', name));
    expect([skipped.length, skipped[0]!.path]).toEqual([count, first]);
  });
});
