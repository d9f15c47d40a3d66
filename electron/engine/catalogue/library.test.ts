import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Fault } from '../../../shared/errors.ts';
import type { MusicLibrary } from '../../../shared/music-library.ts';
import { cradleHome } from '../home.ts';
import { setUpPlayer } from '../players/set-up.ts';
import { flac } from '../testing/flac.ts';
import { mp3 } from '../testing/music.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { loadLibrary } from './library.ts';
import { watchLibrary } from './watch.ts';
import { wrapFiles } from '../audio/wrap/wrap.ts';

const music = {
  'Album/10.mp3': mp3({ title: 'Ten', artist: 'Ana' }),
  'Album/2.flac': flac({ seconds: 0.2, title: 'Two' }),
  'Album/._2.flac': 'fork',
  'Album/cover.jpg': 'picture',
  'loose.mp3': mp3(),
  'text.mp3': 'words',
  'Lists/Mix.m3u': '../loose.mp3\n..\\album\\10.MP3\ngone.mp3\n../loose.mp3',
};
const caches = () => join(cradleHome(), 'libraries');
const titlesOf = (library?: MusicLibrary) => library?.tracks.map((track) => track.title);

async function filesRead(folder: string) {
  const read: string[] = [];
  await loadLibrary(folder, { onProgress: ({ item, total }) => total > 0 && read.push(item) });
  return read;
}

beforeEach(() => fs.rmSync(caches(), { recursive: true, force: true }));

describe('loadLibrary', () => {
  it('gives tracks, folders and playlists, and names what is of no use', async () => {
    const folder = scratch(music);
    const library = await loadLibrary(folder);
    expect(library).toMatchObject({
      path: folder,
      tracks: [
        { id: 'Album/2.flac', title: 'Two', durationMs: 200 },
        { id: 'Album/10.mp3', title: 'Ten', artist: 'Ana' },
        { id: 'loose.mp3', title: 'loose' },
      ],
      folders: [
        { tracks: ['loose.mp3'] },
        { id: 'Album', tracks: ['Album/2.flac', 'Album/10.mp3'] },
      ],
      playlists: [
        { id: 'Lists/Mix.m3u', name: 'Mix', tracks: ['loose.mp3', 'Album/10.mp3', 'loose.mp3'] },
      ],
      skipped: [{ code: 'not-audio', path: join(folder, 'text.mp3') }, { path: 'gone.mp3' }],
    });
    expect(await loadLibrary(folder)).toEqual(library);
  });

  it('shows an Mp3Wrap file by its name and its parts’ album', async () => {
    const [parts, folder] = [scratch({ a: mp3({ album: 'Live', title: 'A' }) }), scratch()];
    await wrapFiles(join(folder, 'Concert'), [join(parts, 'a'), join(parts, 'a')]);
    expect((await loadLibrary(folder)).tracks).toMatchObject([{ title: 'Concert', album: 'Live' }]);
  });

  it('reads again only what changed', async () => {
    const folder = scratch(music);
    expect(await filesRead(folder)).toHaveLength(4);
    expect(await filesRead(folder)).toEqual([]);
    writeFiles(folder, { 'loose.mp3': mp3({ title: 'Named' }) });
    expect(await filesRead(folder)).toEqual(['loose.mp3']);
    expect(titlesOf(await loadLibrary(folder))).toContain('Named');
  });

  it.each([
    ['replaces a damaged cache', '{"version":1,"entries":[{"path":7', 0],
    ['leaves a newer Cradle’s cache alone', '{"version":2}', 4],
  ])('%s', async (_, content, readsAfterwards) => {
    const folder = scratch(music);
    const library = await loadLibrary(folder);
    const cache = join(caches(), fs.readdirSync(caches())[0]!);
    fs.writeFileSync(cache, content);
    expect(await loadLibrary(folder)).toEqual(library);
    expect(await filesRead(folder)).toHaveLength(readsAfterwards);
    expect(fs.readFileSync(cache, 'utf8') === content).toBe(readsAfterwards > 0);
  });

  it('looks again at a file that an earlier Cradle refused, and only then', async () => {
    const folder = scratch({ ...music, 'text.mp3': 'not music' });
    await loadLibrary(folder);
    expect(await filesRead(folder)).toEqual([]);
    const cache = join(caches(), fs.readdirSync(caches())[0]!);
    const { abilities, ...earlier } = JSON.parse(fs.readFileSync(cache, 'utf8'));
    fs.writeFileSync(cache, JSON.stringify(earlier));
    expect(await filesRead(folder)).toContain('text.mp3');
    expect(await filesRead(folder)).toEqual([]);
  });

  it('names a folder that is not there', async () => {
    const path = join(scratch(), 'gone');
    await expect(loadLibrary(path)).rejects.toMatchObject({ code: 'not-found', path });
  });
});

describe('watchLibrary', () => {
  async function watching(folder: string) {
    const [libraries, faults]: [MusicLibrary[], Fault[]] = [[], []];
    onTestFinished(
      await watchLibrary(
        folder,
        (library) => libraries.push(library),
        (fault) => faults.push(fault),
      ),
    );
    const shows = (titles: string[]) =>
      expect.poll(() => titlesOf(libraries.at(-1)), { timeout: 60_000 }).toEqual(titles);
    return { shows, faults };
  }

  it('follows files that come, change and go', async () => {
    const folder = join(scratch({ '.music/a.mp3': mp3() }), '.music');
    const { shows, faults } = await watching(folder);
    await shows(['a']);
    writeFiles(folder, { 'New/Deep/b.mp3': mp3() });
    await shows(['a', 'b']);
    writeFiles(folder, { 'New/Deep/b.mp3': mp3({ title: 'Retagged' }) });
    await shows(['a', 'Retagged']);
    fs.rmSync(join(folder, 'New'), { recursive: true });
    await shows(['a']);
    expect(faults).toEqual([]);
  });

  it('says once that the folder is gone, and goes on when it is back', async () => {
    const disk = scratch({ 'Music/a.mp3': mp3() });
    const { shows, faults } = await watching(join(disk, 'Music'));
    await shows(['a']);
    fs.renameSync(disk, `${disk}-away`);
    await vi.waitUntil(() => faults.length, { timeout: 60_000 });
    writeFiles(disk, { 'Music/b.mp3': mp3() });
    await shows(['b']);
    writeFiles(disk, { 'Music/c.mp3': mp3() });
    await shows(['b', 'c']);
    expect(faults).toMatchObject([{ code: 'not-found' }]);
  });

  it('refuses a player, and a folder on one', async () => {
    const player = scratch({ 'MUSIC/a.mp3': mp3() });
    await setUpPlayer(player, 'clip-plus');
    await expect(watching(player)).rejects.toThrow('on a player');
    await expect(watching(join(player, 'MUSIC'))).rejects.toThrow('on a player');
  });
});
