import * as fs from 'node:fs';
import { join } from 'node:path';
import { watch } from 'chokidar';
import { expect, it, onTestFinished, vi } from 'vitest';
import type { Fault } from '../../../shared/errors.ts';
import { editLibrary } from '../library/store.ts';
import { setUpPlayer } from '../players/set-up.ts';
import type { Task } from '../task.ts';
import { mp3 } from '../testing/music.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import type { LibraryCatalogue } from '../types/catalogue.ts';
import { readLibrary } from './catalogue.ts';
import { OpenLibrary, type Freshness } from './open-library.ts';
import { titlesOf, tracksOf } from './testing/summary.ts';

vi.mock('chokidar', { spy: true });

const patience = { timeout: 60_000 };

async function watcherOf(folder: string) {
  const { mock } = vi.mocked(watch);
  const find = () => mock.results[mock.calls.findIndex(([path]) => path === folder)];
  return (await vi.waitUntil(find, patience)).value;
}

function open(folder: string | string[], task: Task = {}) {
  const [shown, faults]: [[LibraryCatalogue, Freshness][], Fault[]] = [[], []];
  let unwatched;
  const library = new OpenLibrary(folder, {
    onCatalogue: (...news) => shown.push(news),
    onFault: (fault) => faults.push(fault),
    onUnwatched: (folders) => (unwatched = folders),
  });
  const stop = new AbortController();
  const following = library.follow({ ...task, signal: stop.signal });
  onTestFinished(() => (stop.abort(), following.catch(() => undefined)));
  const latest = () => shown.at(-1)![0];
  const shows = (titles: string[]) =>
    expect.poll(() => titlesOf(latest()), patience).toEqual(titles);
  return { library, following, shown, faults, latest, shows, unwatched: () => unwatched };
}

it('follows files that come, change and go', async () => {
  const folder = join(scratch({ '.music/a.mp3': mp3() }), '.music');
  const { shows, faults } = open(folder);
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
  const { shows, faults } = open(join(disk, 'Music'));
  await shows(['a']);
  fs.renameSync(disk, `${disk}-away`);
  await vi.waitUntil(() => faults.length, patience);
  writeFiles(disk, { 'Music/b.mp3': mp3() });
  await shows(['b']);
  writeFiles(disk, { 'Music/c.mp3': mp3() });
  await shows(['b', 'c']);
  expect(faults).toMatchObject([{ code: 'not-found' }]);
});

it('shows what it remembers before it walks', async () => {
  const folder = scratch({ 'a.mp3': mp3(), 'Mix.m3u': 'a.mp3' });
  const known = await readLibrary(folder);
  writeFiles(folder, { 'b.mp3': mp3({ seed: 2 }) });
  const { shows, shown } = open(folder);
  await shows(['a', 'b']);
  expect(shown[0]).toEqual([known, 'remembered']);
});

it('shows a new library while it is read', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const names = Array.from({ length: 30 }, (_, seed) => [`${seed}.mp3`, mp3({ seed })]);
  const onProgress = () => vi.setSystemTime(Date.now() + 100);
  const { shown } = open(scratch(Object.fromEntries(names)), { onProgress });
  await vi.waitUntil(() => shown.at(-1)?.[1] === 'read', patience);
  expect(shown[0]![1]).toBe('partial');
  expect(titlesOf(shown[0]![0]).length).toSatisfy((count) => count > 0 && count < 30);
});

it('shows its own edits at once, and those of another Cradle soon', async () => {
  const { library, shows, latest } = open(scratch({ 'a.mp3': mp3({ seed: 99 }) }));
  const stars = () => tracksOf(latest())[0]!.tags.rating;
  await shows(['a']);
  await library.change((open) =>
    editLibrary(open, [{ kind: 'rate', tracks: ['a.mp3'], rating: 4 }]),
  );
  expect(stars()).toBe(4);
  await editLibrary(latest(), [{ kind: 'rate', tracks: ['a.mp3'], rating: 2 }]);
  await expect.poll(stars, patience).toBe(2);
});

it('refuses a player, and a folder on one', async () => {
  const player = scratch({ 'MUSIC/a.mp3': mp3() });
  await setUpPlayer(player, 'clip-plus');
  await expect(open(player).following).rejects.toThrow('on a player');
  await expect(open(join(player, 'MUSIC')).following).rejects.toThrow('on a player');
});

it('shows the other folders while one is away, and that one again when it is back', async () => {
  const [music, disk] = [scratch({ 'a.mp3': mp3() }), scratch({ 'Books/b.mp3': mp3({ seed: 2 }) })];
  const { shows, faults, latest } = open([music, join(disk, 'Books')]);
  await shows(['a', 'b']);
  fs.renameSync(disk, `${disk}-away`);
  await shows(['a']);
  expect(latest().folders.map(({ away }) => away?.code)).toEqual([undefined, 'not-found']);
  fs.renameSync(`${disk}-away`, disk);
  await shows(['a', 'b']);
  expect(faults).toEqual([]);
});

it('reads a folder again in front of the user when the watches have run out', async () => {
  const folder = scratch({ 'a.mp3': mp3() });
  const { library, shows, unwatched } = open(folder);
  const watcher = await watcherOf(folder);
  watcher.emit('error', new Error('ENOSPC'));
  await expect.poll(unwatched, patience).toEqual([{ path: folder, reason: 'failed' }]);
  expect(watcher.closed).toBe(true);
  writeFiles(folder, { 'b.mp3': mp3({ seed: 2 }) });
  library.setInFront(true);
  await shows(['a', 'b']);
  writeFiles(folder, { 'c.mp3': mp3({ seed: 3 }) });
  library.readAgain();
  await shows(['a', 'b', 'c']);
  expect(unwatched()).toHaveLength(1);
});

it.runIf(process.platform === 'linux')(
  'lets go of another disk while the window is behind',
  async () => {
    const folder = scratch({ 'a.mp3': mp3() });
    const { library, shows } = open(folder);
    const watcher = await watcherOf(folder);
    vi.stubEnv('CRADLE_HOME', '/proc');
    onTestFinished(() => void vi.unstubAllEnvs());
    library.setInFront(false);
    await expect.poll(() => watcher.closed, patience).toBe(true);
    vi.unstubAllEnvs();
    writeFiles(folder, { 'b.mp3': mp3({ seed: 2 }) });
    library.setInFront(true);
    await shows(['a', 'b']);
  },
);
