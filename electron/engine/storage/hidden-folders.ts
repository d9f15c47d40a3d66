import { within } from '../../../shared/names.ts';
import type { Volume } from './volume.ts';

/** The trash, search index and change log that macOS, Windows and Linux keep in a volume's root. */
const hiddenFolder =
  /^(\.(trashes|trash(-\d+)?|fseventsd|spotlight-v100|temporaryitems|documentrevisions-v100)|\$recycle\.bin|recycle[rd]|system volume information)$/i;

/** Keeps opening a player quick, and ends the walk of a damaged folder that contains itself. */
const maxEntries = 20_000;

/** The room that those folders take, as far as the system lets them be read. It only reads. */
export async function hiddenBytes(volume: Volume, clusterBytes: number): Promise<number> {
  const folders = (await volume.list(''))
    .filter(({ name, kind }) => kind === 'folder' && hiddenFolder.test(name))
    .map(({ name }) => name);
  let [clusters, entries] = [0, 0];
  for (const folder of folders) {
    for (const { name, kind } of await volume.list(folder).catch(() => [])) {
      if (++entries > maxEntries) return clusters * clusterBytes;
      const path = within(folder, name);
      if (kind === 'folder') folders.push(path);
      else clusters += Math.ceil(((await volume.sizeOf(path).catch(() => 0)) ?? 0) / clusterBytes);
    }
  }
  return clusters * clusterBytes;
}
