import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeEach, expect, it } from 'vitest';
import { cradleHome } from '../home.ts';
import { flac } from '../testing/flac.ts';
import { mp3 } from '../testing/music.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { readLibrary } from './catalogue.ts';
import { titlesOf, tracksOf } from './testing/summary.ts';

const music = {
  'Album/10.mp3': mp3({ title: 'Ten', artist: 'Ana', rating: 3 }),
  'Album/2.flac': flac({ seconds: 0.2, title: 'Two' }),
  'loose.mp3': mp3({ seed: 2 }),
  'text.mp3': 'words',
  'Mix.m3u': 'loose.mp3\ngone.mp3',
};
const caches = () => join(cradleHome(), 'cache');
const cacheFile = () => join(caches(), fs.readdirSync(caches())[0]!);

async function filesRead(folder: string) {
  const read: string[] = [];
  await readLibrary(folder, {}, { onProgress: ({ item, total }) => total > 0 && read.push(item) });
  return read;
}

beforeEach(() => fs.rmSync(cradleHome(), { recursive: true, force: true }));

it('gives the same catalogue again, and opens and writes nothing for it', async () => {
  const folder = scratch(music);
  const first = await readLibrary(folder);
  const { ino } = fs.statSync(cacheFile());
  expect(await filesRead(folder)).toEqual([]);
  expect(fs.statSync(cacheFile()).ino).toBe(ino);
  expect(await readLibrary(folder)).toEqual(first);
});

it('notices a retag that keeps the size and the time', async () => {
  const folder = scratch(music);
  const path = join(folder, 'Album/10.mp3');
  fs.utimesSync(path, 1e9, 1e9);
  const before = tracksOf(await readLibrary(folder)).find(({ id }) => id === 'Album/10.mp3')!;
  // The system's clock for files ticks only every few milliseconds.
  await sleep(20);
  fs.writeFileSync(path, mp3({ title: 'Net', artist: 'Ana', rating: 3 }));
  fs.utimesSync(path, 1e9, 1e9);
  expect(await filesRead(folder)).toEqual(['10.mp3']);
  const { stamp, identity, addedAt } = before;
  expect(tracksOf(await readLibrary(folder))).toContainEqual(
    expect.objectContaining({ stamp, identity, addedAt, tags: { ...before.tags, title: 'Net' } }),
  );
});

it('follows a playlist whose lines come to name files, inside the library or outside', async () => {
  const outside = join(scratch(), 'o.mp3');
  const folder = scratch({ 'a.mp3': mp3(), 'In.m3u': 'a.mp3\nb.mp3', 'Out.m3u': outside });
  const lengths = async () =>
    (await readLibrary(folder)).playlists.map(({ tracks }) => tracks.length);
  expect([await lengths(), await lengths()]).toEqual([
    [1, 0],
    [1, 0],
  ]);
  fs.writeFileSync(outside, mp3());
  expect(await lengths()).toEqual([1, 1]);
  writeFiles(folder, { 'b.mp3': mp3() });
  expect(await lengths()).toEqual([2, 1]);
  writeFiles(folder, { 'In.m3u': '' });
  expect(await lengths()).toEqual([0, 1]);
});

it('keeps what a cancelled reading has read', async () => {
  const names = Array.from({ length: 160 }, (_, seed) => [`${seed}.mp3`, mp3({ seed })]);
  const folder = scratch(Object.fromEntries(names));
  const cancel = new AbortController();
  const onProgress = ({ done, total }) => void (total > 0 && done === 120 && cancel.abort());
  await expect(readLibrary(folder, {}, { signal: cancel.signal, onProgress })).rejects.toThrow();
  expect((await filesRead(folder)).length).toSatisfy((count) => count > 0 && count < 80);
});

it('outlasts a disk that is not mounted', async () => {
  const folder = scratch(music);
  await readLibrary(folder);
  fs.renameSync(folder, `${folder}-away`);
  fs.mkdirSync(folder);
  expect(titlesOf(await readLibrary(folder))).toEqual([]);
  fs.rmdirSync(folder);
  fs.renameSync(`${folder}-away`, folder);
  expect(await filesRead(folder)).toEqual([]);
});

it.each([
  ['is replaced when cut short', (text: string) => text.slice(0, -9), 0],
  ['is replaced when altered', (text: string) => text.replace('Ten', 'Net'), 0],
  ['is left alone when a newer Cradle wrote it', () => '{"version":99}\n', 4],
])('%s', async (_, change, readsAfterwards) => {
  const folder = scratch(music);
  const catalogue = await readLibrary(folder);
  const content = change(fs.readFileSync(cacheFile(), 'utf8'));
  fs.writeFileSync(cacheFile(), content);
  expect(await readLibrary(folder)).toEqual(catalogue);
  expect(await filesRead(folder)).toHaveLength(readsAfterwards);
  expect(fs.readFileSync(cacheFile(), 'utf8') === content).toBe(readsAfterwards > 0);
});

it('leaves version 1 to the Cradle that wrote it', async () => {
  const stored = join(import.meta.dirname, '../testing/stored-v1');
  const folder = scratch();
  fs.cpSync(join(stored, 'music'), folder, { recursive: true });
  await readLibrary(folder);
  const old = cacheFile().replace(/cache(.)library-(\w+)\.jsonl$/, 'libraries$1$2.json');
  fs.mkdirSync(join(cradleHome(), 'libraries'));
  const sample = join(stored, 'home/libraries', fs.readdirSync(join(stored, 'home/libraries'))[0]!);
  fs.rmSync(cacheFile());
  fs.copyFileSync(sample, old);
  expect(titlesOf(await readLibrary(folder))).toEqual(['Ebb', '満潮', 'Slack']);
  expect(fs.readFileSync(old)).toEqual(fs.readFileSync(sample));
});

it('dates the first files by their own times, and later ones by their arrival', async () => {
  const folder = scratch({ 'a.mp3': mp3() });
  fs.utimesSync(join(folder, 'a.mp3'), 1e9, 1e9);
  await readLibrary(folder);
  writeFiles(folder, { 'b.mp3': mp3({ seed: 2 }) });
  fs.utimesSync(join(folder, 'b.mp3'), 5e8, 5e8);
  const dates = tracksOf(await readLibrary(folder)).map(({ addedAt }) => addedAt);
  expect(dates).toEqual([1e12, Math.floor(fs.statSync(join(folder, 'b.mp3')).ctimeMs)]);
  const copy = scratch({ 'x.mp3': mp3({ title: 'Retagged' }), 'y.mp3': mp3({ seed: 2 }) });
  expect(tracksOf(await readLibrary(copy)).map(({ addedAt }) => addedAt)).toEqual(dates);
});
