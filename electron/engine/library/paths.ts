// Finds the tracks and folders of a library that the user names by their paths.
import { resolve, sep } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { once } from '../../../shared/once.ts';
import { groupBy } from '../../../shared/lists.ts';
import { realPathOnDisk } from '../storage/disk-names.ts';
import type { CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import { tracksOf } from '../types/tracks-of.ts';

/** Whether `path` is `folder` or lies below it. Neither may pass through a link. */
export function isBelow(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

/** Absolute, and through no link if it exists. */
export function realPath(path: string): string {
  try {
    return realPathOnDisk(path);
  } catch {
    return resolve(path);
  }
}

/** What a typed path can mean: from the current folder, or else from a folder of the library. */
export function readingsOf({ folders }: LibraryCatalogue, name: string): string[] {
  return ['', ...folders.map(({ root }) => root)].map((from) => realPath(resolve(from, name)));
}

/** Each name is a file, a folder that stands for all its tracks, or a track's id. */
export function tracksNamed(catalogue: LibraryCatalogue, names: string[]): CatalogueTrack[] {
  const all = tracksOf(catalogue);
  const byFile = groupBy(all, ({ location }) => location.path.normalize());
  const byId = once(() => groupBy(all, ({ id }) => id.normalize()));
  function tracksAt(path: string): CatalogueTrack[] | undefined {
    const found =
      byFile.get(path.normalize()) ?? all.filter(({ location }) => isBelow(location.path, path));
    return found.length > 0 ? found : undefined;
  }
  return names.flatMap((name) => {
    // An empty name, as from an unset variable, would stand for the whole library.
    for (const path of name ? readingsOf(catalogue, name) : []) {
      const found = tracksAt(path);
      if (found) return found;
    }
    const found = byId().get(name.normalize());
    if (found) return found;
    throw new CradleError('not-found', 'The library has no such track.', {
      path: name,
      remedy: 'Name a file or folder in the library, or an id from “cradle library list”.',
    });
  });
}
