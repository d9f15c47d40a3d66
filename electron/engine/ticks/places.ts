// What lies at a path in a library, whatever links and letter case the path was spelled with.

import { readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { groupBy } from '../../../shared/lists.ts';
import { fold } from '../../../shared/names.ts';
import { once } from '../../../shared/once.ts';
import { existsOnDisk } from '../storage/disk-names.ts';
import { pathOf } from '../audio/location.ts';
import { realPathOf } from '../catalogue/listing.ts';
import type { CatalogueTrack, LibraryCatalogue, Link } from '../types/catalogue.ts';
import type { Named } from '../types/choice.ts';
import { folderOfId } from '../types/tracks-of.ts';

export type Contents = Pick<Named, 'tracks' | 'playlists' | 'skipped'>;

export class Places {
  private readonly byFolder = once(() =>
    groupBy(
      this.catalogue.albums.flatMap(({ tracks }) => tracks),
      ({ location }) => dirname(pathOf(location)),
    ),
  );
  /** From each folded path to the folders that hold tracks at or below it. */
  private readonly foldersBelow = once(() =>
    groupBy(
      [...this.byFolder().keys()].flatMap((folder) =>
        upFrom(fold(folder)).map((above) => ({ above, folder })),
      ),
      ({ above }) => above,
    ),
  );

  constructor(private readonly catalogue: LibraryCatalogue) {}

  /**
   * Where a name may lead. The page gives it as the catalogue's ids begin, and the command from any
   * folder of the library, or in full.
   */
  placesOf(name: string): string[] {
    const own = folderOfId(this.catalogue, `${name}/`);
    const below = own && resolve(own.path, `${name}/`.slice(own.idPrefix.length));
    const paths =
      below && existsOnDisk(below)
        ? [below]
        : this.catalogue.folders.map(({ path }) => resolve(path, name));
    return [...new Set(paths.map((path) => placeOnDisk(path) ?? path))];
  }

  /** The name that the page has for a place, if it lies in one of the library's folders. */
  nameOf(place: string): string | undefined {
    const above = upFrom(place);
    const folder = this.catalogue.folders.find(({ root }) => above.includes(root));
    if (!folder) return undefined;
    const names = above.slice(0, above.indexOf(folder.root)).map((path) => basename(path));
    return (folder.idPrefix + names.reverse().join('/')).replace(/\/$/, '') || '.';
  }

  /** With what the links below it lead to. */
  contentsOf(place: string): Contents {
    const { playlists, skipped, links } = this.catalogue;
    const reached = withLinked(place, links).map(fold);
    const isReached = (path?: string): boolean =>
      path !== undefined && upFrom(fold(path)).some((above) => reached.includes(above));
    return {
      tracks: [...new Set(reached.flatMap((path) => this.tracksAt(path)))],
      playlists: playlists.filter(({ file }) => isReached(file)),
      skipped: skipped.filter(({ path }) => isReached(path)),
    };
  }

  /** The tracks that lie in one of the library's own folders, and in no folder below. */
  looseTracks(): CatalogueTrack[] {
    return this.catalogue.folders.flatMap(({ root }) => this.byFolder().get(root) ?? []);
  }

  private tracksAt(folded: string): CatalogueTrack[] {
    const tracksIn = (folders: { folder: string }[] = []): CatalogueTrack[] =>
      folders.flatMap(({ folder }) => this.byFolder().get(folder) ?? []);
    const below = this.foldersBelow().get(folded);
    if (below) return tracksIn(below);
    const parent = dirname(folded);
    const beside = this.foldersBelow()
      .get(parent)
      ?.filter(({ folder }) => fold(folder) === parent);
    return tracksIn(beside).filter(({ location }) => fold(pathOf(location)) === folded);
  }
}

/** The path itself, and each folder above it. */
export function upFrom(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...upFrom(dirname(path))];
}

/** `path`, and wherever the links below it lead. */
function withLinked(path: string, links: Link[]): string[] {
  const reached = new Set([path]);
  for (let size = 0; reached.size > size;) {
    size = reached.size;
    for (const link of links) {
      if (upFrom(link.path).some((above) => reached.has(above))) reached.add(link.target);
    }
  }
  return [...reached];
}

/** Where a path leads, through no link and as the disk spells it. Undefined if it leads nowhere. */
export function placeOnDisk(path: string): string | undefined {
  const spelled = spelledOnDisk(path);
  return existsOnDisk(spelled) ? realPathOf(spelled) : undefined;
}

function spelledOnDisk(path: string): string {
  if (existsOnDisk(path) || dirname(path) === path) return path;
  const folder = spelledOnDisk(dirname(path));
  const name = basename(path);
  return join(folder, namesIn(folder).find((other) => fold(other) === fold(name)) ?? name);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
