import { fileNameOf } from '../../../shared/names.ts';
import { openVolume } from '../storage/disk.ts';
import { systemPathOf } from '../storage/lookup.ts';
import { openPlayer } from './open.ts';
import { sizeOfStamp } from '../storage/stamp.ts';

/** Music that was copied to the player by hand, cannot play there, and has not been imported. */
export async function findStrays(path: string): Promise<string[]> {
  const { player, volume } = await openPlayer(await openVolume(path));
  // The player may be mounted elsewhere than it was at the import.
  const imported = new Set(
    player.contents.tracks.map(
      ({ origin }) => origin && `${fileNameOf(origin.source)}/${sizeOfStamp(origin.stamp)}`,
    ),
  );
  const strays: string[] = [];
  for (const stray of await player.strays()) {
    if (!imported.has(`${fileNameOf(stray)}/${await volume.sizeOf(stray)}`)) {
      strays.push(systemPathOf(volume, stray));
    }
  }
  return strays;
}
