import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { folderOf } from '../../../shared/names.ts';
import { FatVolume, mounted, systemError } from '../testing/fat-volume.ts';
import { flac } from '../testing/flac.ts';
import { mp3 } from '../testing/music.ts';
import { contentsOf, eachModel, newPlayer, type TestModel } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';
import { watchedVolume } from '../testing/watched-volume.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);

const songBytes = 417 * 240;
const songs = (first: number, count: number, frames = 240) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, index) => {
      const seed = first + index;
      return [`${seed}.mp3`, mp3({ seed, frames, title: `Song ${seed}`, album: 'Album' })];
    }),
  );

async function onVolume(model: TestModel) {
  const volume = new FatVolume(scratch());
  const leaveFree = (bytes: number) => (volume.totalBytes += bytes - volume.freeBytes);
  return { volume, leaveFree, player: await newPlayer(model, volume.root) };
}

describe.each(eachModel)('space on the %s', (model) => {
  it('counts the converted size', async () => {
    const { player, leaveFree } = await onVolume(model);
    const file = flac({ seconds: 3, channels: 6, title: 'Big' });
    leaveFree(file.length / 3);
    expect(await player.drop({ 'big.flac': file })).toMatchObject({ status: 'done', skipped: [] });
    expect(await player.titles()).toEqual(['Big']);
  });

  it('does not count what is there already', async () => {
    const { player, leaveFree } = await onVolume(model);
    await player.drop(songs(1, 9));
    leaveFree(2 * songBytes);
    expect(await player.drop(songs(1, 10))).toMatchObject({ skipped: [], changes: { length: 1 } });
  });

  it('says how much is over before it writes, and brings what fits', async () => {
    const { player, leaveFree } = await onVolume(model);
    leaveFree(2.5 * songBytes);
    const request = {
      kind: 'add' as const,
      paths: [scratch({ ...songs(1, 4), ...songs(5, 1, 10) })],
    };
    const plan = await player.plan(request);
    expect(plan.overBytes / songBytes).toBeGreaterThan(1.5);
    // A song and a half, and the room that the index takes while it is written.
    expect(plan.overBytes / songBytes).toBeLessThan(2.25);
    expect(plan.notices.join()).toMatch(/\d+ kB over/);
    expect(plan.skipped).toMatchObject(
      [3, 4].map((name) => ({ code: 'no-space', path: join(request.paths[0]!, `${name}.mp3`) })),
    );
    expect((await player.run(request)).status).toBe('done');
    expect(await player.titles()).toEqual(['Song 1', 'Song 2', 'Song 5']);
  });

  it('counts on the room that a sync frees', async () => {
    const { player, leaveFree } = await onVolume(model);
    const library = scratch({
      ...Object.fromEntries(
        Object.entries(songs(1, 3)).map(([name, bytes]) => [`Old/${name}`, bytes]),
      ),
      'New/4.mp3': songs(4, 1)['4.mp3']!,
    });
    await player.run({ kind: 'sync', library, only: ['Old'], delete: true });
    leaveFree(songBytes / 2);
    expect(await player.run({ kind: 'sync', library, only: ['New'], delete: true })).toMatchObject({
      status: 'done',
      skipped: [],
    });
    expect(await player.titles()).toEqual(['Song 4']);
  });

  it('lets tracks be removed from a player with no byte free', async () => {
    const { player, leaveFree } = await onVolume(model);
    await player.drop(songs(1, 2));
    leaveFree(0);
    expect((await player.run({ kind: 'remove', tracks: await player.ids('Song 1') })).status).toBe(
      'done',
    );
    expect([await player.titles(), await player.findings()]).toEqual([['Song 2'], []]);
  });

  it('names a read-only player, and still exports from it', async () => {
    const { player, volume } = await onVolume(model);
    await player.drop(songs(1, 1));
    volume.before = (operation) => {
      if (!['list', 'sizeOf', 'space', 'open', 'read'].includes(operation))
        throw systemError('EROFS');
    };
    await expect(player.drop(songs(2, 1))).rejects.toMatchObject({
      code: 'read-only',
      path: volume.root,
    });
    expect((await player.run({ kind: 'export', folder: scratch() })).changes).toHaveLength(1);
  });

  it('has flushed an export whole when it ends, since the originals may go next', async () => {
    const { player } = await onVolume(model);
    await player.drop(songs(1, 3, 4));
    const folder = scratch();
    const { volume, calls } = await watchedVolume(folder);
    mounted.set(folder, volume);
    await player.done({ kind: 'export', folder });
    const files = Object.keys(contentsOf(folder));
    expect(files.filter((path) => path.endsWith('.mp3'))).toHaveLength(3);
    for (const path of files) {
      expect(calls).toEqual(
        expect.arrayContaining([`flushFile ${path}`, `flushFolder ${folderOf(path)}`]),
      );
    }
  });

  it('never goes on with another player that takes its place', async () => {
    const { player, volume } = await onVolume(model);
    const other = (await onVolume(model)).volume.live;
    volume.before = (operation) => {
      if (operation !== 'flushFile') return;
      volume.before = () => undefined;
      const staged = [...volume.live].filter(([path]) => path.endsWith('.tmp'));
      volume.live.clear();
      for (const [path, node] of [...other, ...staged]) volume.live.set(path, node);
    };
    expect(await player.drop(songs(1, 1))).toMatchObject({
      status: 'interrupted',
      fault: { code: 'unplugged' },
      changes: [],
    });
    for (const [path, node] of other) expect(volume.live.get(path)).toBe(node);
  });
});
