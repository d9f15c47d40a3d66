import { encodeDatabase } from '../../../../shared/formats/rockbox/database.ts';
import type { Track } from '../../../../shared/model.ts';
import { makeFolders, replaceFile } from '../../storage/durable.ts';
import type { Volume } from '../../storage/volume.ts';
import { hasRockbox, infoName, rockboxFolder } from './installation.ts';

const info = 'Target: sansafuze\nFeatures: albumart:codec_aac_he:swcodec:tagcache\n';

/** Writes what Rockbox would have, had it found `tracks` and played some of them. */
export async function simulateUse(volume: Volume, tracks: Track[]): Promise<void> {
  if (hasRockbox(await volume.list(''))) return;
  const records = tracks.map(({ path, rating }, index) => ({
    path: `/${path}`,
    rating: rating * 2,
    playCount: index % 3 === 0 ? 0 : (index * 7) % 11,
  }));
  const files = {
    [infoName]: Buffer.from(info),
    ...encodeDatabase(records, { version: 0x10, order: 'little' }),
  };
  await makeFolders(volume, rockboxFolder);
  for (const [name, bytes] of Object.entries(files)) {
    await replaceFile(volume, `${rockboxFolder}/${name}`, bytes);
  }
}
