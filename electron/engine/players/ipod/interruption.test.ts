// What the iPod wrote down counts exactly once, wherever the cable is pulled.
import { describe, expect, it, vi } from 'vitest';
import { decodeArtwork, imagesIn } from '../../../../shared/formats/ipod/artwork.ts';
import { numberAt } from '../../../../shared/formats/ipod/chunks.ts';
import { folderOf } from '../../../../shared/names.ts';
import { makeFolders, replaceFile } from '../../storage/durable.ts';
import { FatVolume, type Disk } from '../../testing/fat-volume.ts';
import { mp3 } from '../../testing/music.ts';
import { playerAt } from '../../testing/players.ts';
import { scratch } from '../../testing/scratch.ts';
import { paths } from './device.ts';
import { afterUse, listedBy, playCountsPath, testGuid } from './testing/firmware.ts';
import { blue, filledIpod, red, squares } from './testing/ipods.ts';

vi.mock('../../storage/disk.ts', async (original) =>
  (await import('../../testing/fat-volume.ts')).mockedDisk(original),
);
vi.mock('../backups.ts', () => ({ saveBackup: async () => undefined }));
vi.mock('./originals.ts', () => ({ saveOriginal: async () => undefined }));

async function write(volume: FatVolume, files: Record<string, Uint8Array | string>) {
  for (const [path, content] of Object.entries(files)) {
    await makeFolders(volume, folderOf(path));
    await replaceFile(volume, path, Buffer.from(content));
  }
}

/** The disks that a cut can leave while a track is removed, which shifts the places of the others. */
async function remainsOfRemoval(root: string) {
  const volume = new FatVolume(root);
  await write(volume, filledIpod('classic'));
  const uses = { B: { plays: 2, lastPlayedAt: 3.8e9 }, C: { rating: 80, bookmarkMs: 9000 } };
  await write(
    volume,
    afterUse((path) => volume.read(path), uses, ['C', 'B']),
  );
  const player = playerAt(root);
  const tracks = await player.ids('A');
  const remains = new Map<string, Disk>();
  volume.before = () => {
    for (const disk of volume.remains()) {
      const files = [...disk].filter(([path]) => /iTunes|ipod-plays|state/.test(path));
      remains.set(
        files
          .map(([path, node]) => path + (node as Uint8Array).length)
          .sort()
          .join(),
        disk,
      );
    }
  };
  await player.done({ kind: 'remove', tracks });
  return [...remains.values()];
}

describe('plays, stars, bookmarks and On-The-Go lists', () => {
  it.each([
    ['plugged in again at once', false],
    ['listened to before it is plugged in again', true],
  ])('arrive once when the iPod is %s', async (_, listens) => {
    const root = scratch();
    const remains = await remainsOfRemoval(root);
    expect(remains.length).toBeGreaterThan(10);
    for (const [cut, disk] of remains.entries()) {
      const volume = new FatVolume(root, disk);
      const uses = { B: { plays: 1, lastPlayedAt: 3.9e9 }, C: { plays: 5 } };
      if (listens)
        await write(
          volume,
          afterUse((path) => volume.read(path), uses),
        );
      const player = playerAt(root);
      const plays = listens ? [3, 5] : [2, 0];
      const expectOnce = async () => {
        expect([await player.track('B'), await player.track('C')], `cut ${cut}`).toMatchObject([
          { playCount: plays[0], rating: 0 },
          { playCount: plays[1], rating: 4, heard: { positionMs: 9000 } },
        ]);
        const lists = Object.entries(await player.lists()).filter(([name]) => name !== 'Mix');
        expect(lists, `cut ${cut}`).toEqual([['On-The-Go 1', ['C', 'B']]]);
      };
      await expectOnce();
      await player.makeList('Mix 2', 'B');
      await player.edit({ kind: 'delete-list', list: 'Mix 2' });
      await expectOnce();
      const records = listedBy(volume.read(paths.database)!, testGuid).slice(-2);
      expect(
        records.map((record) => record.plays),
        `cut ${cut}`,
      ).toEqual(plays);
      expect(
        [...volume.live.keys()].filter((path) => path === playCountsPath || /OTG|plays/.test(path)),
      ).toEqual([]);
    }
  });
});

it('no cut leaves a cover that points at pixels which are not there', async () => {
  const root = scratch();
  const volume = new FatVolume(root);
  await write(volume, filledIpod('video'));
  const files = (seed: number, colour: number[]) => ({
    'X/1.mp3': mp3({ seed, frames: 4, title: `T${seed}`, album: `Album ${seed}` }),
    'X/cover.png': squares([colour, colour, colour, colour]),
  });
  await playerAt(root).add(files(1, red));
  const shown = new Set<string>();
  volume.before = () => {
    for (const disk of volume.remains() as Map<string, Uint8Array>[]) {
      const images = imagesIn(decodeArtwork(disk.get(paths.artwork)!));
      const covers = listedBy(disk.get(paths.database)!)
        .slice(3)
        .map(({ coverId }) =>
          images
            .find(({ id }) => id === coverId)
            ?.thumbnails.map(({ file, offset, bytes }) => {
              const lastPixel = numberAt(
                disk.get(`iPod_Control/Artwork/${file}`)!,
                offset + bytes - 2,
                2,
              );
              return lastPixel > 0xf000 ? 'red' : lastPixel > 0x10 && 'blue';
            }),
        );
      shown.add(covers.join());
    }
  };
  await playerAt(root).add(files(2, blue));
  expect([...shown]).toEqual(['red,red', 'red,red,blue,blue']);
});
