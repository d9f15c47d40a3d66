import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { baseName, folderOf } from '../../../shared/names.ts';
import { mp3 } from '../testing/music.ts';
import { contentsOf, eachModel, newPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { openVolume } from './disk.ts';
import { pruneFolders, removeFiles } from './durable.ts';
import { hiddenBytes } from './hidden-folders.ts';

const sidecar = Buffer.concat([Buffer.of(0, 5, 0x16, 7), Buffer.alloc(30_000)]);
const sidecarOf = (path: string) => `${folderOf(path)}/._${baseName(path)}`;

it.skipIf(process.platform === 'darwin')('two spellings of an accent stay two files', async () => {
  const names = ['é', 'é'.normalize('NFD'), 'ü'.normalize('NFD')];
  const volume = await openVolume(scratch(Object.fromEntries(names.map((name) => [name, name]))));
  expect((await volume.list('')).map(({ name }) => name).sort()).toEqual(names.sort());
});

describe('what a Mac leaves on a player', () => {
  it.each(eachModel)('goes with its track on the %s, and the trash stays', async (model) => {
    const player = await newPlayer(model);
    await player.add({
      'a.mp3': mp3({ seed: 1, title: 'A', artist: 'One', album: 'X' }),
      'b.mp3': mp3({ seed: 2, title: 'B', artist: 'Two', album: 'Y' }),
    });
    const [a, b] = [await player.track('A'), await player.track('B')];
    const kept = [sidecarOf(b.path), '.Trashes/501/old.mp3'];
    writeFiles(
      player.root,
      Object.fromEntries([sidecarOf(a.path), ...kept].map((at) => [at, sidecar])),
    );
    await player.done({ kind: 'remove', tracks: [a.id] });
    const left = Object.keys(contentsOf(player.root)).filter((path) => /\._|Trash/.test(path));
    expect(left.sort()).toEqual(kept.sort());
  });

  it('keeps no folder from going, but anything else does', async () => {
    const root = scratch({
      'Music/._Gone': sidecar,
      'Music/Gone/1.mp3': '',
      'Music/Gone/._earlier.mp3': sidecar,
      'Music/Gone/.DS_Store': '',
      'Music/Kept/1.mp3': '',
      'Music/Kept/._1.mp3': mp3(),
    });
    const [volume, paths] = [await openVolume(root), ['Music/Gone/1.mp3', 'Music/Kept/1.mp3']];
    await removeFiles(volume, paths);
    await pruneFolders(volume, paths);
    expect(readdirSync(join(root, 'Music'))).toEqual(['Kept']);
    expect(Object.keys(contentsOf(root))).toEqual(['Music/Kept/._1.mp3']);
  });

  it('is counted in whole clusters, with the Recycle Bin', async () => {
    const root = scratch({
      '.Trashes/501/Album/old.mp3': Buffer.alloc(2500),
      '.fseventsd/log': 'x',
      '.Spotlight-V100/Store-V2/index': Buffer.alloc(1000),
      '$RECYCLE.BIN/old.mp3': 'x',
      '.cradle/state.json': 'x',
      'Music/.Trashes/song.mp3': 'x',
    });
    expect(await hiddenBytes(await openVolume(root), 1000)).toBe(6000);
  });
});
