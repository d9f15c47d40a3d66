// The first two stages for a library: reading it, and holding it against a player.

import { resolve } from 'node:path';
import { isClaimedBy } from '../../shared/claims.ts';
import { CradleError } from '../../shared/errors.ts';
import { groupBy } from '../../shared/lists.ts';
import type { Track } from '../../shared/model.ts';
import { readLibrary } from './catalogue/catalogue.ts';
import { readOptionsFor } from './catalogue/keep-whole.ts';
import { takeStarsAndPlays, type Pair } from './library/from-player.ts';
import { matchLibrary } from './match/match.ts';
import type { OpenPlayer } from './players/open.ts';
import { isInside } from './storage/containment.ts';
import type { Task } from './task.ts';
import type { CatalogueTrack, LibraryCatalogue, ReadOptions } from './types/catalogue.ts';
import { FaultPlaces } from './types/fault-places.ts';
import type { Effects } from './types/job.ts';
import type { LibraryComparison, LibraryMatch, Match } from './types/match.ts';

/** A library's folders, or its catalogue where that is open already. */
export type LibrarySource = string[] | LibraryCatalogue;

interface Options extends Pick<ReadOptions, 'markedAs'> {
  noSplit?: boolean;
  /** The job may remove what the library no longer has. */
  removing?: boolean;
  /** Picks the matches whose stars and plays count. Otherwise those of tracks that follow their files do. */
  counts?(match: Match): boolean;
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
  options: Options = {},
): Promise<LibraryComparison> {
  const found = await matchWithLibrary(opened, library, task, options);
  const catalogue = withUnreadStars(found);
  const { counts = ({ isSource }) => isSource } = options;
  const extras = groupBy([...found.extraCopies], ([, { id }]) => id);
  const pairs = catalogue.albums.flatMap(({ tracks }) =>
    tracks.flatMap((source): Pair[] => {
      const match = found.matches.get(source.id);
      if (!match || !counts(match)) return [];
      const copies = extras.get(source.id)?.map(([copy]) => copy);
      return [{ track: copies ? withStarsOf(copies, match.track, source) : match.track, source }];
    }),
  );
  const player = { identity: opened.stored.state?.identity, root: opened.volume.root };
  return { ...found, ...(await takeStarsAndPlays(catalogue, pairs, player)) };
}

/** Where nobody has rated a track, the stars of its extra copies on the player count. */
function withStarsOf(copies: Track[], track: Track, source: CatalogueTrack): Track {
  const isRated = track.rating > 0 || track.rated || source.tags.rating > 0 || source.storedRating;
  return isRated ? track : { ...track, rating: Math.max(...copies.map(({ rating }) => rating)) };
}

/**
 * The stars and plays of `tracks` that their library lacks, which would leave the player with them.
 * If the library cannot be read now, only their records in the bin keep them.
 */
export async function reportOnLeaving(
  opened: OpenPlayer,
  tracks: Track[],
  task: Task,
): Promise<Effects['report']> {
  const withNews = tracks.filter(
    ({ origin, rating, playCount, heard }) =>
      playCount || heard || rating !== (origin?.agreedRating ?? origin?.rating),
  );
  const folders = (opened.stored.state?.libraries ?? [])
    .filter(({ id }) => withNews.some((track) => isClaimedBy(track, id)))
    .map(({ path }) => path);
  if (folders.length === 0) return undefined;
  const ids = new Set(withNews.map(({ id }) => id));
  const counts = ({ track, isSource }: Match): boolean => isSource && ids.has(track.id);
  try {
    const { catalogue, report } = await compareWithStars(opened, folders, task, { counts });
    return report && { catalogue, report };
  } catch (error) {
    if (error instanceof CradleError && !task.signal?.aborted) return undefined;
    throw error;
  }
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
