import { extensionOf, fold, within } from '../../../../shared/names.ts';
import { cardFolder } from '../../../../shared/pair.ts';
import { audioExtensions } from '../../audio/extensions.ts';
import type { Volume } from '../../storage/volume.ts';
import type { OpenContext } from '../player.ts';

/** The paths on a volume, without what operating systems and Cradle hide there. */
export interface VolumeListing {
  files: string[];
  folders: string[];
}

export function without({ files, folders }: VolumeListing, paths: string[] = []): VolumeListing {
  const gone = new Set(paths.map(fold));
  return { files: gone.size > 0 ? files.filter((path) => !gone.has(fold(path))) : files, folders };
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
  passedOver?: RegExp,
): Promise<VolumeListing> {
  const listing: VolumeListing = { files: [], folders: [] };
  const visit = async (folder: string, depth: number): Promise<void> => {
    onProgress({ phase: 'opening', item: folder, done: listing.files.length, total: 0 });
    const entries = await volume.list(folder);
    // Ids and playlists must not depend on the order in which the system lists a folder.
    for (const { name, kind } of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const isTop = depth === 0 && kind === 'folder';
      if (hiddenName.test(name) || (isTop && (systemName.test(name) || passedOver?.test(name))))
        continue;
      const path = within(folder, name);
      listing[kind === 'file' ? 'files' : 'folders'].push(path);
      if (kind === 'folder' && depth < maxDepth) await visit(path, depth + 1);
    }
  };
  await visit('', 0);
  if (volume.parts?.card) await visit(cardFolder, 0);
  return listing;
}

/** The ordinary audio files on a player that plays only what lies in its `ownFolders`, in the root. */
export async function findStrays(volume: Volume, ownFolders: RegExp): Promise<string[]> {
  const { files } = await scanVolume(volume, () => undefined, ownFolders);
  return files.filter((path) => audioExtensions.has(extensionOf(path)));
}
