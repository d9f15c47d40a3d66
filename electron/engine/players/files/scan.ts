import { within } from '../../../../shared/names.ts';
import type { Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';

/** The paths on a volume, without what operating systems and Cradle hide there. */
export interface VolumeListing {
  files: string[];
  folders: string[];
}

/** No firmware looks this deep, and a damaged FAT can hold a folder that contains itself. */
const maxDepth = 32;
const systemName =
  /^(\.|(system volume information|\$recycle\.bin|recycle[rd]|lost\.dir|lost\+found|found\.\d+)$)/i;
/** Below the root, "...And Justice for All" and ".38 Special" are music. */
const hiddenName = /^\.[_a-z]/i;

export async function scanVolume(
  volume: Volume,
  onProgress: OpenContext['onProgress'],
): Promise<VolumeListing> {
  const listing: VolumeListing = { files: [], folders: [] };
  const visit = async (folder: string, depth: number): Promise<void> => {
    onProgress({ phase: 'opening', item: folder, done: listing.files.length, total: 0 });
    const entries = await volume.list(folder);
    // Ids and playlists must not depend on the order in which the system lists a folder.
    for (const { name, kind } of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      if (hiddenName.test(name) || (depth === 0 && kind === 'folder' && systemName.test(name)))
        continue;
      const path = within(folder, name);
      listing[kind === 'file' ? 'files' : 'folders'].push(path);
      if (kind === 'folder' && depth < maxDepth) await visit(path, depth + 1);
    }
  };
  await visit('', 0);
  return listing;
}
