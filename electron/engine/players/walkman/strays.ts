import { within } from '../../../../shared/names.ts';
import { isAudioName, isHiddenName } from '../../catalogue/file-kinds.ts';
import type { Volume } from '../../storage/volume.ts';

const maxDepth = 16;

/** Ordinary audio files, which the Walkman stores but cannot play. */
export async function findStrays(volume: Volume, folder = '', depth = 0): Promise<string[]> {
  const found: string[][] = [];
  for (const { name, kind } of await volume.list(folder)) {
    // Sony's own folders hold ATRAC files, which the player does play.
    if (isHiddenName(name) || (depth === 0 && /^(hifi|control|omgaudio)$/i.test(name))) continue;
    const path = within(folder, name);
    if (kind === 'file' && isAudioName(name)) found.push([path]);
    if (kind === 'folder' && depth < maxDepth)
      found.push(await findStrays(volume, path, depth + 1));
  }
  return found.flat();
}
