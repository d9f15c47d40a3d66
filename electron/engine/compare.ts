// The first two stages for a library: reading it, and holding it against a player.

import { resolve } from 'node:path';
import { CradleError } from '../../shared/errors.ts';
import { readLibrary } from './catalogue/catalogue.ts';
import { readOptionsFor } from './catalogue/keep-whole.ts';
import { takeStarsAndPlays, type Pair } from './library/from-player.ts';
import { matchLibrary } from './match/match.ts';
import type { OpenPlayer } from './players/open.ts';
import { isInside } from './storage/containment.ts';
import type { Task } from './task.ts';
import type { CatalogueTrack, LibraryCatalogue, ReadOptions } from './types/catalogue.ts';
import { FaultPlaces } from './types/fault-places.ts';
import type { LibraryComparison, LibraryMatch } from './types/match.ts';

/** A library's folders, or its catalogue where that is open already. */
export type LibrarySource = string[] | LibraryCatalogue;

interface Options extends Pick<ReadOptions, 'markedAs'> {
  noSplit?: boolean;
  /** The job may remove what the library no longer has. */
  removing?: boolean;
}

export async function matchWithLibrary(
  opened: OpenPlayer,
  library: LibrarySource,
  task: Task,
  { noSplit, removing, markedAs }: Options = {},
): Promise<LibraryMatch> {
  const folders = Array.isArray(library)
    ? library.map((folder) => resolve(folder))
    : library.folders.map(({ path }) => path);
  const { root } = opened.volume;
  const overlapping = folders.find((folder) => isInside(folder, root) || isInside(root, folder));
  if (overlapping)
    throw new CradleError('invalid', 'The library and the player overlap.', { path: overlapping });
  const options = { ...readOptionsFor(opened, noSplit), ...(markedAs && { markedAs }) };
  const read = (some: string | string[]): Promise<LibraryCatalogue> =>
    readLibrary(some, options, task);
  // An open catalogue has its cue albums and books split.
  const catalogue = Array.isArray(library) || options.keepWhole ? await read(folders) : library;
  const link = catalogue.links.find(({ target }) => isInside(target, root));
  if (link) {
    const about = { path: link.path, remedy: 'Delete the link.' };
    throw new CradleError('invalid', 'This link in the library leads to the player itself.', about);
  }
  return matchLibrary(catalogue, opened, task, { read, removing });
}

/** The same, with the player's stars and plays: without them, the next sync would choose otherwise. */
export async function compareWithStars(
  opened: OpenPlayer,
  library: LibrarySource,
  task: Task,
  options?: Options,
): Promise<LibraryComparison> {
  const found = await matchWithLibrary(opened, library, task, options);
  const catalogue = withUnreadStars(found);
  const pairs = catalogue.albums.flatMap(({ tracks }) =>
    tracks.flatMap((source): Pair[] => {
      const match = found.matches.get(source.id);
      return match?.isSource ? [{ track: match.track, source }] : [];
    }),
  );
  const player = { identity: opened.stored.state?.identity, root: opened.volume.root };
  return { ...found, ...(await takeStarsAndPlays(catalogue, pairs, player)) };
}

/** An iTunes XML that cannot be read has not taken back the stars that it gave. */
function withUnreadStars({ catalogue, matches }: LibraryMatch): LibraryCatalogue {
  if (!new FaultPlaces(catalogue.skipped).ofStars) return catalogue;
  const asBefore = (source: CatalogueTrack): CatalogueTrack => {
    const { origin } = matches.get(source.id)?.track ?? {};
    if (!origin || source.storedRating) return source;
    return { ...source, tags: { ...source.tags, rating: origin.agreedRating ?? origin.rating } };
  };
  return {
    ...catalogue,
    albums: catalogue.albums.map((album) => ({ ...album, tracks: album.tracks.map(asBefore) })),
  };
}
