// Which tracks and playlists a choice takes by their place, however that place was spelled.

import { dirname } from 'node:path';
import { groupBy } from '../../../shared/lists.ts';
import { fold } from '../../../shared/names.ts';
import { pathOf } from '../audio/location.ts';
import type {
  CataloguePlaylist,
  CatalogueTrack,
  LibraryCatalogue,
  Link,
} from '../types/catalogue.ts';
import type { ChosenPath } from '../types/match.ts';

interface PathChoices {
  /** The names that were chosen. */
  all: string[];
  /** Those of them that take a track. */
  choosers(track: CatalogueTrack): string[];
  choosersAt(path: string): string[];
  choosersOfPlaylist(playlist: CataloguePlaylist): string[];
}

/** The sync page's name for the files that lie in the library's own folder, and in no other. */
const looseFiles = '/';

export function pathChoicesOf(catalogue: LibraryCatalogue, only: ChosenPath[]): PathChoices {
  const names = new Set(only.map(({ name }) => name));
  const reached = only
    .filter(({ name }) => name !== looseFiles)
    .flatMap(({ name, path }) => withLinked(path, catalogue.links).map((path) => ({ name, path })));
  const byPath = groupBy(reached, ({ path }) => fold(path));
  const byFolder = new Map<string, string[]>();

  function choosersAt(path: string): string[] {
    const own = byPath.get(fold(path))?.map(({ name }) => name) ?? [];
    const folder = dirname(path);
    if (folder === path) return own;
    const above = byFolder.get(folder) ?? choosersAt(folder);
    byFolder.set(folder, above);
    return [...own, ...above];
  }

  function choosersOf(id: string, path?: string): string[] {
    if (names.size === 0) return [];
    const isLoose = path !== undefined && dirname(path) === catalogue.root;
    const named = [id, ...(isLoose ? [looseFiles] : [])].filter((name) => names.has(name));
    return path === undefined ? named : [...named, ...choosersAt(path)];
  }

  return {
    all: [...names],
    choosersAt,
    choosers: ({ id, location }) => choosersOf(id, pathOf(location)),
    // A playlist that Cradle stores has no path, so the command names it by its name.
    choosersOfPlaylist: ({ id, name, file }) => [
      ...choosersOf(id, file),
      ...(file ? [] : [...names].filter((chosen) => fold(chosen) === fold(name))),
    ],
  };
}

/** `path`, and wherever the links below it lead. */
function withLinked(path: string, links: Link[]): string[] {
  const reached = new Set([path]);
  for (let size = 0; reached.size > size;) {
    size = reached.size;
    for (const link of links) if (isBelowAny(link.path, reached)) reached.add(link.target);
  }
  return [...reached];
}

function isBelowAny(path: string, folders: Set<string>): boolean {
  return folders.has(path) || (dirname(path) !== path && isBelowAny(dirname(path), folders));
}
