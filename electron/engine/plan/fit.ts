// Decides what there is room for: first what keeps the player's tracks current, then whole albums.

import type { VolumeName } from '../../../shared/pair.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import { libraryIdsOf, type Comparison } from '../types/match.ts';
import type { Wanted, WantedAlbum } from '../types/wanted.ts';
import type { Removable, Schedule } from './allocator.ts';
import type { Need } from './needs.ts';
import { Volumes, type FitOptions } from './volumes.ts';

export interface Fit extends Schedule {
  /** What was chosen and has no room. */
  leftOut: Need[];
  leftOutLists: CataloguePlaylist[];
  /** The fill's albums that have room. */
  filled: WantedAlbum[];
  overBytes: number;
  /** What is left over, if anything had no room. */
  roomBytes?: number;
  /** On a paired player, the volume that an album is bound to by the tracks that it has there. */
  homeOf(album: WantedAlbum): VolumeName | undefined;
}

/** `needs` holds those of each wanted album. */
export function fit(
  facts: PlayerFacts,
  comparison: Comparison,
  wanted: Wanted,
  needs: Need[][],
  removable: Removable,
  options: FitOptions = {},
): Fit {
  const { catalogue, matches, successors } = comparison;
  const libraries = libraryIdsOf(comparison);
  const volumes = new Volumes(facts, { wanted, needs, matches, removable, libraries }, options);
  const albums = wanted.albums.map((album, at) => ({
    album,
    needs: needs[at] ?? [],
    onPlayer: album.tracks.flatMap(({ id }) => matches.get(id)?.track ?? []),
  }));
  const chosen = albums.filter(({ album }) => !album.isFill);

  const replaces = ({ from, source: { id } }: Need): boolean =>
    Boolean(from ?? (removable.predecessors.has(id) && successors.get(id)?.isSameAlbum));
  const replacements = chosen.flatMap(({ needs }) => needs.filter(replaces));
  for (const need of volumes.shrinkingFirst(replacements)) volumes.take([need]);
  const leftOutLists = wanted.playlists.filter(
    ({ name, tracks }) =>
      !volumes.takeList(name, tracks.filter(({ id }) => matches.has(id)).length),
  );

  // An album that is there in part is completed before another is begun.
  const additions = chosen
    .toSorted((a, b) => Number(b.onPlayer.length > 0) - Number(a.onPlayer.length > 0))
    .map(({ needs }) => needs.filter((need) => !replaces(need)));
  // Part of an album is better than nothing only where no other album could have the room.
  const [first = []] = additions;
  const takesPart =
    (libraries.length > 0 ? catalogue.albums : chosen).length === 1 ||
    (chosen.every(({ onPlayer }) => onPlayer.length === 0) &&
      additions.every((group) => volumes.canNeverFit(group)));
  if (takesPart) volumes.takePart(first);
  for (const group of additions.slice(takesPart ? 1 : 0)) volumes.take(group);
  const leftOut = chosen.flatMap(({ needs }) => needs.filter(({ key }) => !volumes.has(key)));
  const overBytes = volumes.overBytes(leftOut);

  const fits = ({ album, needs, onPlayer }: (typeof albums)[number]): boolean =>
    volumes.take(needs, onPlayer) || (Boolean(album.isInLastFill) && volumes.take([], onPlayer));
  const filled = albums.filter((one) => one.album.isFill && fits(one)).map(({ album }) => album);
  return {
    ...volumes.schedule(),
    leftOut,
    leftOutLists,
    filled,
    overBytes,
    homeOf: (album) => volumes.homeOf(album),
  };
}

/**
 * Estimates err on the large side, so a sync leaves a little more room than it counted on. That
 * alone must not let the next one bring another album, so it first tries with what was counted.
 */
export function fitSteadily(
  { state, space }: PlayerFacts,
  fitWithin: (options?: FitOptions) => Fit,
): Fit {
  const full = state?.full;
  if (!full) return fitWithin();
  const freedSince = Math.max(0, space.freeBytes - full.freeBytes - space.clusterBytes);
  const counted = fitWithin({ maxBytes: full.roomBytes + freedSince });
  return counted.taken.length > 0 || counted.removes ? fitWithin() : counted;
}
