import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mp3 } from '../../testing/music.ts';
import { contentsOf, playerAt } from '../../testing/players.ts';
import { scratch, writeFiles } from '../../testing/scratch.ts';
import { infoFile, simulateRockbox, type Build } from './testing/simulator.ts';

const [a, b, index] = ['Music/a.mp3', 'Music/É/b.mp3', '.rockbox/database_idx.tcd'];

function rockboxWith(build: Build = {}, files = {}) {
  const tracks = { [a]: mp3({ seed: 1, title: 'A' }), [b]: mp3({ seed: 2, title: 'B' }) };
  const player = playerAt(scratch({ ...infoFile(), ...tracks, ...files }));
  const rockbox = simulateRockbox(player.root, build);
  rockbox.initialize();
  const settle = async () => {
    await player.done({ kind: 'settle' });
    expect((await player.view()).unsettled).toBe(false);
  };
  const stars = async () => (await player.tracks()).map(({ rating }) => rating);
  return { player, rockbox, settle, stars };
}

describe('ratings on Rockbox', () => {
  it.each<Build>([
    {},
    { version: 0x0f },
    { order: 'big', prefix: '/<HDD0>' },
    { version: 0x0f, order: 'big' },
  ])('go both ways, two words at a time, after a backup (%j)', async (build) => {
    const { player, rockbox } = rockboxWith(build, { '.rockbox/database_state.tcd': 'RAM' });
    rockbox.set(a, { rating: 5, playCount: 8 });
    expect(await player.tracks()).toMatchObject([
      { rating: 3, playCount: 8 },
      { rating: 0, playCount: 0 },
    ]);
    const before = player.read(index);
    await player.rate('B', 4);
    expect(rockbox.record(b)).toMatchObject({ rating: 8, flags: 4 });
    expect(rockbox.record(a)?.rating).toBe(5);
    expect(player.read(index).filter((byte, at) => byte !== before[at])).toHaveLength(2);
    expect(player.read('.cradle/previous-database_idx.tcd')).toEqual(before);
    expect(existsSync(join(player.root, '.rockbox/database_state.tcd'))).toBe(false);
    expect((await player.view()).unsettled).toBe(false);
  });

  it('wait for Update Now, also after a move', async () => {
    const { player, rockbox, settle } = rockboxWith();
    await player.add({ 'c.mp3': mp3({ seed: 3, title: 'C', rating: 2 }) });
    await player.rate('A', 5);
    await player.edit({ kind: 'move', tracks: await player.ids('A'), folder: 'Other' });
    expect((await player.view()).notices).toEqual([expect.stringMatching(/2 rated.*Update Now/)]);
    rockbox.update();
    await settle();
    expect(rockbox.record((await player.track('A')).path)?.rating).toBe(10);
    expect(rockbox.record((await player.track('C')).path)?.rating).toBe(4);
    expect((await player.tracks()).filter(({ ratingPending }) => ratingPending)).toEqual([]);
  });

  it('follow what is changed or taken away on the player', async () => {
    const { player, rockbox, stars } = rockboxWith();
    await player.rate('A', 5);
    await player.rate('B', 5);
    rockbox.set(a, { rating: 2 });
    rockbox.set(b, { rating: 0 });
    expect(await stars()).toEqual([1, 0]);
  });

  it.each(['Initialize Now', 'a changed file'])(
    'come back after %s has lost them',
    async (loss) => {
      const { player, rockbox, settle } = rockboxWith();
      await player.rate('A', 4);
      if (loss === 'Initialize Now') rockbox.initialize();
      else rockbox.set(a, { rating: 0, modified: 1_700_000_000 });
      await settle();
      expect(rockbox.record(a)?.rating).toBe(8);
    },
  );

  it('do not pass to another song that gets the same path', async () => {
    const { player, rockbox } = rockboxWith();
    await player.add({ 'c.mp3': mp3({ seed: 3, title: 'C', rating: 5 }) });
    rockbox.update();
    await player.done({ kind: 'settle' });
    await player.done({ kind: 'remove', tracks: await player.ids('C') });
    await player.add({ 'c.mp3': mp3({ seed: 4, title: 'C' }) });
    expect((await player.track('C')).rating).toBe(0);
  });

  it('are matched in any letter case and Unicode form, and only on this volume', async () => {
    const { player, rockbox, stars } = rockboxWith();
    rockbox.save([
      { path: '/<microSD0>/MUSIC/e\u0301/B.mp3', rating: 4 },
      { path: `/<microSD1>/${a}`, rating: 10 },
    ]);
    expect(await stars()).toEqual([0, 2]);
    const before = player.read(index);
    await player.rate('A', 1);
    expect(player.read(index)).toEqual(before);
  });

  it.each([1, 2])('are found on a card that Rockbox starts from, as volume %i', async (number) => {
    const { rockbox, stars } = rockboxWith({}, { 'rockbox_main.clip+': '' });
    rockbox.save([
      { path: `/<microSD0>/${a}`, rating: 2 },
      { path: '/<microSD0>/inside.mp3' },
      { path: `/<microSD${number}>/${a}`, rating: 8 },
    ]);
    expect(await stars()).toEqual([4, 0]);
  });

  it('are found where the settings put the database', async () => {
    const { player, rockbox } = rockboxWith(
      { folder: '.db' },
      {
        '.rockbox/config.cfg': 'database path: /old',
        '.rockbox/fixed.cfg': 'database path: /.db/',
      },
    );
    await player.rate('A', 1);
    expect(rockbox.record(a)?.rating).toBe(2);
  });

  it.each<[string, (root: string, bytes: Buffer) => void]>([
    ['dirty', (root, bytes) => writeFiles(root, { [index]: bytes.with(20, 1) })],
    ['of a later version', (root, bytes) => writeFiles(root, { [index]: bytes.with(0, 0x11) })],
    ['cut short', (root, bytes) => writeFiles(root, { [index]: bytes.subarray(0, -1) })],
    ['without its paths', (root) => rmSync(join(root, '.rockbox/database_4.tcd'))],
  ])('wait while the database is %s, which is never written', async (_, spoil) => {
    const { player, rockbox, settle } = rockboxWith();
    await player.rate('A', 3);
    spoil(player.root, player.read(index));
    const before = contentsOf(join(player.root, '.rockbox'));
    await player.rate('B', 2);
    await player.done({ kind: 'repair' });
    expect(contentsOf(join(player.root, '.rockbox'))).toEqual(before);
    const { contents, notices } = await player.view();
    expect(contents.tracks.map(({ ratingPending }) => ratingPending)).toEqual([undefined, true]);
    expect(notices).toEqual([expect.stringContaining(index)]);
    rockbox.initialize();
    await settle();
    expect([a, b].map((path) => rockbox.record(path)?.rating)).toEqual([6, 4]);
  });
});
