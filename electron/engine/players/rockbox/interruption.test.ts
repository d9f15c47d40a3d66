import { expect, it, vi } from 'vitest';
import { encodeDatabase } from '../../../../shared/formats/rockbox/database.ts';
import { FatVolume, type Disk } from '../../testing/fat-volume.ts';
import { offeredAudio } from '../../testing/firmware-view.ts';
import { mp3 } from '../../testing/music.ts';
import { newPlayer } from '../../testing/players.ts';
import { scratch } from '../../testing/scratch.ts';
import { setUpPlayer } from '../set-up.ts';

vi.mock('../../storage/disk.ts', async (original) =>
  (await import('../../testing/fat-volume.ts')).mockedDisk(original),
);

it('loses no star or playlist when a switch to Rockbox is cut at any moment', async () => {
  const root = scratch();
  const volume = new FatVolume(root);
  const player = await newPlayer('clip-plus', root);
  await player.add({ 'a.mp3': mp3({ title: 'A', frames: 4, rating: 4 }) }, { playlist: 'Mix' });
  const records = [{ path: `/${(await player.track('A')).path}`, rating: 2, flags: 4 }];
  await volume.makeFolder('.rockbox');
  const files = encodeDatabase(records, { version: 0x10, order: 'little' });
  for (const [name, bytes] of Object.entries(files))
    await volume.create(`.rockbox/${name}`, [bytes]);

  const running = new FatVolume(root, volume.live);
  const remains: Disk[] = [];
  running.before = (operation) => {
    if (!['list', 'sizeOf', 'open'].includes(operation)) remains.push(...running.remains());
  };
  const switchOver = async () => {
    await setUpPlayer(root, 'rockbox');
    await player.done({ kind: 'settle' });
  };
  await switchOver();
  expect(remains.length).toBeGreaterThan(30);

  for (const [cut, disk] of remains.entries()) {
    const left = new FatVolume(root, disk);
    const paths = [...left.live.keys()];
    expect(await offeredAudio('rockbox', { paths, read: (path) => left.read(path) })).toHaveLength(
      1,
    );
    await switchOver();
    expect(await player.lists(), `cut ${cut}`).toEqual({ Mix: ['A'] });
    expect(await player.tracks(), `cut ${cut}`).toMatchObject([{ rating: 4 }]);
    expect(left.read('Playlists/Mix.m3u8'), `cut ${cut}`).toBeDefined();
  }
});
