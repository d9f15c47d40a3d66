import { realpathSync } from 'node:fs';
import type { Entry } from '../../../../shared/formats/playlist/contents.ts';
import type { Pause } from '../../../../shared/formats/playlist/xml/parse.ts';
import type { Folder } from './folder.ts';
import { pathsOf, startOf, type LinePath } from './line-path.ts';
import type { TrackFinder } from './track-finder.ts';

interface Line {
  paths: LinePath[];
  files: string[];
}

/**
 * The files that each entry of the playlist file at `path` may mean. One is a find; more are a
 * doubt, which is not settled by a guess.
 */
export async function locateEntries(
  entries: Set<Entry>,
  path: string,
  finder: TrackFinder,
  pause: Pause,
): Promise<Map<Entry, string[]>> {
  const folder = finder.folderOf(path);
  const lines = new Map<Entry, Line>();
  for (const entry of entries) lines.set(entry, { paths: pathsOf(entry), files: [] });

  async function search(find: (path: LinePath) => string[]): Promise<void> {
    for (const line of lines.values()) {
      for (const path of line.paths) if (line.files.length === 0) line.files = find(path);
      await pause();
    }
  }

  /** Where the folders in this playlist's lines have turned out to be. */
  const bases = new Map<string, Folder>();
  const rightAsWritten = new Set<string>();
  await search((path) => {
    const files = finder.asWritten(path, folder);
    if (files.length > 0 && path.top === undefined) rightAsWritten.add(startOf(path));
    return files;
  });
  await search((path) => {
    // Its neighbours are where it says, so it is missing, and a namesake elsewhere is not it.
    if (rightAsWritten.has(startOf(path))) return [];
    const match = finder.elsewhere(path, folder);
    if (match?.base) bases.set(startOf(path, match.depth), match.base);
    return match?.files ?? [];
  });

  // A file's name alone is too weak a match, unless the other lines show where its folder is.
  const missing = [...lines.values()].filter(({ files }) => files.length === 0);
  if (missing.length === lines.size) {
    const start = commonFolderOf(missing, folder);
    if (start !== undefined) bases.set(start, folder);
  }
  await search((path) => bases.get(startOf(path))?.files(path.names.slice(-1)) ?? []);

  return new Map([...lines].map(([entry, { files }]) => [entry, withoutAliases(files)]));
}

/** An album's own playlist names one folder, and all its files lie beside it under any folder name. */
function commonFolderOf(lines: Line[], folder: Folder): string | undefined {
  const paths = lines.map(({ paths }) =>
    paths.find(({ names }) => folder.files(names.slice(-1)).length > 0),
  );
  const starts = new Set(paths.map((path) => path && startOf(path)));
  return starts.size === 1 ? [...starts][0] : undefined;
}

/** A few paths may be links to one file. */
function withoutAliases(files: string[]): string[] {
  if (files.length < 2 || files.length > 8) return files;
  try {
    return new Set(files.map((file) => realpathSync(file))).size === 1 ? files.slice(0, 1) : files;
  } catch {
    return files;
  }
}
