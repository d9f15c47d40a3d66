// Players and a home folder of each version of Cradle's files, kept as they were written: synced
// from `music`, with one track rated afterwards. A new version adds a folder.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { listBin } from '../bin/bin.ts';
import { cradleHome } from '../home.ts';
import { listBackups } from '../players/backups.ts';
import { mp3 } from '../testing/music.ts';
import { newPlayer, playerAt } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { sync } from '../testing/synced.ts';

const storedIn = (version: number) => join(import.meta.dirname, `../testing/stored-v${version}`);

function copyOf(name: string, version = 1) {
  const folder = scratch();
  cpSync(join(storedIn(version), name), folder, { recursive: true });
  return folder;
}

const samples = [
  ...['nw-s23', 'gmini-220', 'clip-plus'].map((model) => ({ model, version: 1 })),
  ...[2, 3].flatMap((version) => ['nw-s23', 'clip-plus'].map((model) => ({ model, version }))),
];

beforeEach(() => {
  rmSync(cradleHome(), { recursive: true, force: true });
  for (const version of [1, 2, 3])
    cpSync(join(storedIn(version), 'home'), cradleHome(), { recursive: true });
});

describe.each(samples)('a $model stored in version $version', ({ model, version }) => {
  it('syncs without copying or removing anything, and then follows its library', async () => {
    const [player, library] = [playerAt(copyOf(model, version)), copyOf('music')];
    const { did, plan } = await sync(player, library);
    expect([did, plan.listChanges]).toEqual([[], []]);
    expect((await player.track('Ebb')).rating).toBe(5);
    rmSync(join(library, 'Tides/2.mp3'));
    expect((await sync(player, library)).did).toEqual(['remove 満潮']);
  });

  it('knows a file that was retagged and renamed before that sync', async () => {
    const [player, library] = [playerAt(copyOf(model, version)), copyOf('music')];
    rmSync(join(library, 'Tides/1.mp3'));
    writeFiles(library, {
      'Tides/low.mp3': mp3({
        seed: 1,
        frames: 4,
        title: 'Low',
        artist: 'Shore',
        album: 'Tides',
        trackNumber: 1,
      }),
    });
    expect((await sync(player, library)).did).toEqual(['update Low']);
    expect([(await player.track('Low')).rating, (await player.lists()).Evening]).toEqual([
      5,
      ['Slack', 'Low'],
    ]);
  });

  it('opens whole', async () => {
    const player = playerAt(copyOf(model, version));
    expect(await player.view()).toMatchObject({
      notices: [],
      unsettled: false,
      settings: { sync: { library: '/music', delete: true } },
    });
    expect(await player.tracks()).toMatchObject([
      { title: 'Ebb', album: 'Tides', rating: 5, origin: { source: '/music/Tides/1.mp3' } },
      { title: '満潮', trackNumber: 2, rating: 2, durationMs: 104 },
      { title: 'Slack', artist: 'Shore', rating: 0 },
    ]);
    expect((await player.lists()).Evening).toEqual(['Slack', 'Ebb']);
    expect(await player.findings()).toEqual([]);
  });

  it('knows its music again, converted or not', async () => {
    const plan = await playerAt(copyOf(model, version)).plan({
      kind: 'add',
      paths: [copyOf('music')],
    });
    expect(plan).toMatchObject({ changes: [], present: { length: 3 } });
  });

  it('takes a renumbered file for the track that it has', async () => {
    const tags = { title: 'Ebb', artist: 'Shore', album: 'Tides' };
    const renumbered = mp3({ seed: 1, frames: 4, ...tags, trackNumber: 7 });
    const paths = [scratch({ 'a.mp3': renumbered })];
    const player = playerAt(copyOf(model, version));
    await player.done({ kind: 'add', paths });
    expect(await player.tracks()).toHaveLength(3);
    expect(await player.track('Ebb')).toMatchObject({ trackNumber: 7, rating: 5 });
  });

  it('takes back an index that the computer kept', async () => {
    const player = playerAt(copyOf(model, version));
    const [, beforeRating] = await listBackups(player.root);
    await player.done({ kind: 'restore', backup: beforeRating!.id });
    expect(await player.track('Ebb')).toMatchObject({ rating: 0 });
  });
});

it('restores a track from a bin of version 1', async () => {
  // Within the days for which the sample is kept.
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2027-01-01') });
  onTestFinished(() => void vi.useRealTimers());
  const [player, { tracks }] = [await newPlayer('clip-plus'), await listBin()];
  await player.done({ kind: 'restore-tracks', ids: tracks.map(({ id }) => id) });
  expect([(await player.track('Slack')).rating, await player.lists()]).toEqual([
    3,
    { Walk: ['Slack'] },
  ]);
});
