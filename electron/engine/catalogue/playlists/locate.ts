import type { Entry } from '../../../../shared/formats/playlist/contents.ts';
import type { Pause } from '../../../../shared/formats/playlist/xml/parse.ts';
import { realPathOnDisk } from '../../storage/disk-names.ts';
import type { Allowance } from './allowance.ts';
import type { Folder } from './folder.ts';
import { pathsOf, startOf, type LinePath } from './line-path.ts';
import type { TrackFinder } from './track-finder.ts';

const usualDepth = 8;

/**
 * The files that each entry of the playlist file at `path` may mean. Where there are several,
 * all are given and none is chosen.
 */
export async function locateEntries(
  entries: Set<Entry>,
  path: string,
  finder: TrackFinder,
  pause: Pause,
  misses: Allowance,
): Promise<Map<Entry, string[]>> {
  const folder = finder.folderOf(path);
  const found = new Map<Entry, string[]>();
  const missing = new Set(entries);

  async function search(find: (path: LinePath, isFirst: boolean) => string[]): Promise<void> {
    for (const entry of missing) {
      let readings = 0;
      for (const path of pathsOf(entry)) {
        const files = find(path, readings++ === 0);
        if (files.length === 0) continue;
        found.set(entry, withoutAliases(files));
        missing.delete(entry);
        break;
      }
      await pause();
    }
  }

  /** Where the folders in this playlist's lines have turned out to be. */
  const bases = new Map<string, Folder>();
  const rightAsWritten = new Set<string>();
  await search((path) => {
    const files = finder.asWritten(path, folder);
    // Once the limit is used up, the first miss ends the search.
    if (files.length === 0) misses.spend(0);
    if (files.length > 0 && path.top === undefined) rightAsWritten.add(startOf(path));
    return files;
  });
  await search((path, isFirst) => {
    // Its neighbours are where it says, so it is missing, and a namesake elsewhere is not it.
    const match = rightAsWritten.has(startOf(path)) ? undefined : finder.elsewhere(path, folder);
    // A longer path takes longer to try. A line's further readings add no message, and count less.
    if (!match) misses.spend(Math.ceil(path.names.length / usualDepth) * (isFirst ? 1 : 0.2));
    if (match?.base) bases.set(startOf(path, match.depth), match.base);
    return match?.files ?? [];
  });

  // A file's name alone is too weak a match, unless the other lines show where its folder is.
  const commonStart = found.size === 0 ? commonStartOf(missing, folder) : undefined;
  if (commonStart !== undefined) bases.set(commonStart, folder);
  await search((path) => bases.get(startOf(path))?.files(path.names.slice(-1)) ?? []);
  return found;
}

/** An album's own playlist names one folder, and all its files lie beside it under any folder name. */
function commonStartOf(entries: Set<Entry>, folder: Folder): string | undefined {
  let start: string | undefined;
  for (const entry of entries) {
    const path = [...pathsOf(entry)].find(({ names }) => folder.files(names.slice(-1)).length > 0);
    if (!path || (start ??= startOf(path)) !== startOf(path)) return undefined;
  }
  return start;
}

/** A few paths may be links to one file. */
function withoutAliases(files: string[]): string[] {
  if (files.length < 2 || files.length > 8) return files;
  try {
    return new Set(files.map((file) => realPathOnDisk(file))).size === 1
      ? files.slice(0, 1)
      : files;
  } catch {
    return files;
  }
}
