import { expect, it } from 'vitest';
import { mp3 } from '../../testing/music.ts';
import { contentsOf, newPlayer } from '../../testing/players.ts';
import { scratch } from '../../testing/scratch.ts';

it('gives back albums from a Walkman’s folder that mixes them', async () => {
  const player = await newPlayer('nw-s23');
  const files = {
    'a.mp3': mp3({ seed: 1, title: 'A', artist: 'Ash', album: 'One', trackNumber: 7 }),
    'b.mp3': mp3({ seed: 2, title: 'B', artist: 'Birch', album: 'Two', trackNumber: 3 }),
  };
  await player.add(files, { folder: 'Run' });
  const folder = scratch();
  await player.done({ kind: 'export', folder });
  const exported = Object.keys(contentsOf(folder)).filter((path) => path.endsWith('.mp3'));
  expect(exported.sort()).toEqual(['Ash/One/07 A.mp3', 'Birch/Two/03 B.mp3']);
});
