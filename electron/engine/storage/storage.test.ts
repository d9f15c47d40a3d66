import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { mutations } from '../../../shared/formats/testing/mutate.ts';
import { canLink } from '../testing/links.ts';
import { mp3 } from '../testing/music.ts';
import { contentsOf, eachModel, newPlayer } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';
import { openVolume } from './disk.ts';
import { withLock } from './lock.ts';
import { writeNewFile } from './new-file.ts';
import { decodeState, statePath } from './state.ts';

const bytes = [Buffer.from('new')];

describe.skipIf(!canLink)('a volume', () => {
  it.each(['../out', 'a/../../out', '/etc/out', 'a//b', 'link/out', 'link/deeper/out'])(
    'refuses %s',
    async (path) => {
      const [root, outside] = [
        scratch({ 'a/b': '' }),
        scratch({ out: 'mine', 'deeper/out': 'mine' }),
      ];
      symlinkSync(outside, join(root, 'link'));
      const volume = await openVolume(root);
      for (const attempt of [
        () => volume.create(path, bytes),
        () => volume.remove(path),
        () => volume.rename('a/b', path),
        () => volume.open(path),
        () => volume.patch(path, 0, bytes[0]!),
      ]) {
        await expect(attempt()).rejects.toMatchObject({ code: 'unsafe-path' });
      }
      expect(contentsOf(outside)).toEqual({ out: 'mine', 'deeper/out': 'mine' });
    },
  );

  it.each(eachModel)(
    'leads no job out of the %s, whichever of its parts is a link',
    async (model) => {
      const songs = (seed: number) => ({ 'a.mp3': mp3({ seed, title: `S${seed}`, album: 'X' }) });
      const filled = async () => {
        const player = await newPlayer(model);
        await player.drop(songs(1), { playlist: 'Mix' });
        return player;
      };
      for (const part of readdirSync((await filled()).root, { recursive: true }).map(String)) {
        const player = await filled();
        const tracks = await player.ids('S1');
        const outside = scratch({ file: 'mine', 'folder/file': 'mine' });
        const isFile = /\.\w+$/.test(part) && part !== '.cradle';
        rmSync(join(player.root, part), { recursive: true });
        symlinkSync(join(outside, isFile ? 'file' : 'folder'), join(player.root, part));
        await player.drop(songs(2)).catch(() => undefined);
        await player.run({ kind: 'repair' }).catch(() => undefined);
        await player.run({ kind: 'remove', tracks }).catch(() => undefined);
        expect(contentsOf(outside), part).toEqual({ file: 'mine', 'folder/file': 'mine' });
      }
    },
  );
});

describe('Cradle’s state', () => {
  it('leads nowhere outside the player', async () => {
    const parent = scratch({ victim: 'mine' });
    const player = await newPlayer('nw-s23', join(parent, 'player'));
    const state = JSON.parse(readFileSync(join(player.root, statePath), 'utf8'));
    const journal = { arriving: [], leaving: [{ id: '1', path: '../victim', bytes: 4 }] };
    writeFileSync(join(player.root, statePath), JSON.stringify({ ...state, journal }));
    expect((await player.run({ kind: 'settle' })).status).toBe('done');
    expect(existsSync(join(parent, 'victim'))).toBe(true);
    expect(() => decodeState(Buffer.from(JSON.stringify({ ...state, identity: '../x' })))).toThrow(
      /identity/,
    );
  });

  it('ends in a value or a named error when mutated', async () => {
    const player = await newPlayer('nw-s23');
    await player.drop({ 'a.mp3': mp3({ title: 'A' }) });
    mutations([readFileSync(join(player.root, statePath))], decodeState);
  });
});

describe('a new file on the computer', () => {
  it.skipIf(!canLink)('overwrites nothing, follows no link, and is never half there', async () => {
    const [folder, outside] = [scratch({ taken: 'mine' }), scratch()];
    symlinkSync(outside, join(folder, 'link'));
    symlinkSync(join(outside, 'target'), join(folder, 'dangling'));
    function* failing() {
      yield* bytes;
      throw new Error('cut');
    }
    for (const path of ['taken', 'dangling', 'link/file', '../file']) {
      await expect(writeNewFile(folder, path, bytes), path).rejects.toHaveProperty(
        'name',
        'CradleError',
      );
    }
    await expect(writeNewFile(folder, 'half', failing())).rejects.toThrow('cut');
    await writeNewFile(folder, 'a/b/whole', bytes);
    expect([contentsOf(folder), readdirSync(outside)]).toEqual([
      { taken: 'mine', 'a/b/whole': 'new' },
      [],
    ]);
  });
});

describe('the lock', () => {
  it('admits one job at a time', async () => {
    const volume = await openVolume(scratch());
    await withLock(volume, () =>
      expect(withLock(volume, async () => 1)).rejects.toMatchObject({ code: 'busy' }),
    );
    expect(await withLock(volume, async () => 2)).toBe(2);
    expect(await volume.list('')).toEqual([]);
  });

  it('holds against another process for as long as that lives', async () => {
    const volume = await openVolume(scratch());
    const outfile = join(scratch(), 'holder.cjs');
    const contents = `
      import { openVolume } from './disk.ts';
      import { withLock } from './lock.ts';
      openVolume(process.argv[2]).then((volume) => withLock(volume, () => new Promise(() => {
        console.log('locked');
        setInterval(() => {}, 1000);
      })));`;
    buildSync({
      stdin: { contents, resolveDir: import.meta.dirname },
      bundle: true,
      platform: 'node',
      outfile,
    });
    const holder = spawn(process.execPath, [outfile, volume.root]);
    try {
      await once(holder.stdout, 'data');
      await expect(withLock(volume, async () => 1)).rejects.toMatchObject({ code: 'busy' });
    } finally {
      holder.kill('SIGKILL');
    }
    await once(holder, 'exit');
    expect(await withLock(volume, async () => 2)).toBe(2);
    expect(await volume.list('')).toEqual([]);
  });
});
