import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { mp3 } from '../testing/music.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { folderOfId, tracksOf } from '../types/tracks-of.ts';
import { readDrop, readLibrary } from './catalogue.ts';

const idsIn = (catalogue) => tracksOf(catalogue).map(({ id }) => id);

function twoFolders() {
  const books = join(scratch({ 'Music/Tale/1.mp3': mp3({ seed: 2 }) }), 'Music');
  const files = { 'Music/a.mp3': mp3(), 'Music/Mix.m3u': `a.mp3\n${join(books, 'Tale/1.mp3')}` };
  return [join(scratch(files), 'Music'), books] as [string, string];
}

it('reads several folders as one collection, with each file once', async () => {
  const [music, books] = twoFolders();
  const catalogue = await readLibrary([music, books, music, join(books, 'Tale')]);
  expect(idsIn(catalogue)).toEqual(['Music/a.mp3', 'Music (2)/Tale/1.mp3']);
  expect(catalogue.playlists[0]!.tracks.map(({ id }) => id)).toEqual(idsIn(catalogue));
  expect(catalogue.albums.map(({ id }) => folderOfId(catalogue, id)?.path)).toEqual([music, books]);
});

it.each(['gone', 'an empty mount point'])('goes on without a folder that is %s', async (how) => {
  const [music, books] = twoFolders();
  await readLibrary([music, books]);
  fs.renameSync(music, `${music}-away`);
  if (how !== 'gone') fs.mkdirSync(music);
  const catalogue = await readLibrary([music, books]);
  expect(idsIn(catalogue)).toEqual(['Music (2)/Tale/1.mp3']);
  expect(catalogue.skipped).toEqual([catalogue.folders[0]!.away]);
  fs.rmSync(books, { recursive: true });
  await expect(readLibrary([music, books])).rejects.toMatchObject({ path: music });
});

it('finds covers and lyrics, and notices when only they change', async () => {
  const folder = scratch({ 'A/Song.mp3': mp3(), 'A/song.LRC': 'la', 'A/cover.jpg': 'x' });
  const sizes = ({ albums: [album] }) =>
    [album.coverStamp, album.tracks[0].lyricsFile.stamp].map((stamp) => parseInt(stamp));
  expect(sizes(await readLibrary(folder))).toEqual([1, 2]);
  writeFiles(folder, { 'A/song.LRC': 'lala', 'A/cover.jpg': 'xyz' });
  expect(sizes(await readLibrary(folder))).toEqual([3, 4]);
  expect(sizes(await readDrop([join(folder, 'A/Song.mp3')]))[1]).toBe(4);
});

it('finds the very same on a slow disk, where it looks up many files at once', async () => {
  const names = Array.from({ length: 120 }, (_, n) => [
    `${n % 5}/${n % 12}/${n}.mp3`,
    mp3({ seed: n }),
  ]);
  const folder = scratch({
    ...Object.fromEntries(names),
    '4/.hid/x.mp3': mp3(),
    '4/cover.jpg': '',
  });
  const quick = await readLibrary(folder);
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 5));
  onTestFinished(() => clock.mockRestore());
  expect(await readLibrary(folder)).toEqual(quick);
  // Only blocking look-ups are timed.
  expect(clock.mock.calls.length).toBeLessThan(30);
});
