import { chmodSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { mp3 } from '../testing/music.ts';
import { contentsOf, eachModel, newPlayer } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';
import { emptySlots, held } from '../testing/systems/windows.ts';
import { openVolume } from './disk.ts';
import { ensureFolder } from './folder.ts';
import { readWhole } from './lookup.ts';
import { replaceHomeFile, writeNewFile } from './new-file.ts';

vi.mock('node:timers/promises', () => ({ setTimeout: vi.fn() }));

const song = (title: string) => ({ 'a.mp3': mp3({ seed: title.charCodeAt(0), title }) });

describe('a drive', () => {
  it('takes a new file in its root', async () => {
    const drive = scratch();
    await writeNewFile(drive, 'a.txt', [Buffer.from('new')]);
    expect(contentsOf(drive)).toEqual({ 'a.txt': 'new' });
  });

  it('is not mistaken for a file in the way', async () => {
    const file = join(scratch({ file: '' }), 'file');
    await expect(ensureFolder(file)).rejects.toMatchObject({ code: 'EEXIST' });
  });

  it('without a card is called an empty slot', async () => {
    const path = scratch();
    emptySlots.add(path);
    const fault = { code: 'unplugged', path, message: expect.stringContaining('card slot') };
    await expect(openVolume(path)).rejects.toMatchObject(fault);
    await expect(ensureFolder(path)).rejects.toMatchObject(fault);
  });
});

describe('a file that another program holds', () => {
  it('is waited for, whatever is to be done with it', async () => {
    const root = scratch({ file: 'old' });
    const [volume, path] = [await openVolume(root), join(root, 'file')];
    for (const attempt of [
      () => volume.patch('file', 0, Buffer.from('n')),
      () => volume.flushFile('file'),
      () => readWhole(volume, 'file', 10),
      () => replaceHomeFile(path, 'new'),
      () => volume.remove('file'),
    ]) {
      held.set(path, 12);
      await attempt();
      expect(held.get(path)).toBe(0);
    }
    expect(contentsOf(root)).toEqual({});
  });

  it('is named after one wait of several seconds, and stays as it was', async () => {
    const root = scratch({ index: 'old', staged: 'new' });
    const path = join(root, 'index');
    held.set(path, Infinity);
    vi.mocked(sleep).mockClear();
    const volume = await openVolume(root);
    await expect(volume.open('index')).rejects.toMatchObject({ code: 'busy' });
    await expect(volume.rename('staged', 'index')).rejects.toMatchObject({
      code: 'busy',
      path,
      message: expect.stringContaining('virus scanner'),
    });
    const waitedMs = vi.mocked(sleep).mock.calls.reduce((sum, [ms = 0]) => sum + ms, 0);
    expect(Math.round(waitedMs / 1000)).toBe(6);
    expect(readFileSync(path, 'utf8')).toBe('old');
  });

  it.each(eachModel)('is no damage to the %s, whichever file it is', async (model) => {
    const player = await newPlayer(model);
    await player.add(song('A'));
    await player.makeList('Mix', 'A');
    for (const file of Object.keys(contentsOf(player.root))) {
      held.set(join(player.root, file), Infinity);
      const damage = await player.view().then(
        ({ damage }) => damage,
        (error) => error,
      );
      expect([undefined, 'busy'], file).toContain(damage?.code);
      expect(damage?.fix, file).toBeUndefined();
      await player.run({ kind: 'repair' }).catch(() => undefined);
      held.clear();
      expect((await player.lists()).Mix, file).toEqual(['A']);
    }
  });

  it('does not fail a job when it is only an empty folder', async () => {
    const root = scratch();
    mkdirSync(join(root, 'empty'));
    held.set(join(root, 'empty'), Infinity);
    expect(await (await openVolume(root)).removeFolder('empty')).toBe(false);
  });
});

it.each(eachModel)('the %s is changed although all its files are read-only', async (model) => {
  const player = await newPlayer(model);
  await player.add({ ...song('A'), 'b.mp3': song('B')['a.mp3'] });
  await player.makeList('Mix', 'A', 'B');
  for (const path of Object.keys(contentsOf(player.root)))
    chmodSync(join(player.root, path), 0o444);
  const { id, path } = await player.track('A');
  await player.done({ kind: 'remove', tracks: [id] });
  expect([await player.titles(), existsSync(join(player.root, path))]).toEqual([['B'], false]);
  expect((await player.lists()).Mix).toEqual(['B']);
});
