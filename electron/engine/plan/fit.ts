// Decides what there is room for: first what keeps the player's tracks current, then whole albums.

import type { OpenPlayer } from '../players/open.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import type { Comparison } from '../types/on-player.ts';
import type { Wanted, WantedAlbum } from '../types/wanted.ts';
import { Allocator, type Fitted, type Removable } from './allocator.ts';
import type { Need } from './needs.ts';

export interface Fit {
  /** In the order of writing. */
  taken: Fitted[];
  /** What was chosen and has no room. */
  leftOut: Need[];
  leftOutLists: CataloguePlaylist[];
  /** The albums of the fill that have. */
  filled: WantedAlbum[];
  tight: boolean;
  overBytes: number;
  tooLargeBytes?: number;
}

/** `needs` holds those of each wanted album. `library` is set for a sync. */
export function fit(
  opened: OpenPlayer,
  { catalogue, matches }: Comparison,
  wanted: Wanted,
  needs: Need[][],
  removable: Removable,
  library?: string,
): Fit {
  const allocator = new Allocator(opened, wanted.playlists, removable, library);
  const albums = wanted.albums.map((album, at) => ({
    album,
    needs: needs[at] ?? [],
    onPlayer: album.tracks.flatMap(({ id }) => matches.get(id)?.track ?? []),
  }));
  const chosen = albums.filter(({ album }) => !album.isFill);

  const replaces = (need: Need): boolean => allocator.replacedBy(need) !== undefined;
  const replacements = chosen.flatMap(({ needs }) => needs.filter(replaces));
  for (const need of allocator.shrinkingFirst(replacements)) allocator.take([need]);
  const leftOutLists = wanted.playlists.filter(
    ({ name, tracks }) =>
      !allocator.takeList(name, tracks.filter(({ id }) => matches.has(id)).length),
  );

  // An album that is there in part is completed before another is begun.
  const additions = chosen
    .toSorted((a, b) => Number(b.onPlayer.length > 0) - Number(a.onPlayer.length > 0))
    .map(({ needs }) => needs.filter((need) => !replaces(need)));
  // Part of an album is better than nothing only where no other album could have the room.
  const [first = []] = additions;
  const takesPart =
    (library ? catalogue.albums : chosen).length === 1 ||
    (chosen.every(({ onPlayer }) => onPlayer.length === 0) &&
      additions.every((group) => allocator.canNeverFit(group)));
  const groups = takesPart ? [...first.map((need) => [need]), ...additions.slice(1)] : additions;
  for (const group of groups) allocator.take(group);
  const leftOut = chosen.flatMap(({ needs }) => needs.filter(({ key }) => !allocator.has(key)));
  const overBytes = allocator.overBytes(leftOut);

  const filled = albums
    .filter(
      ({ album, needs, onPlayer }) =>
        album.isFill && allocator.take(allocator.shrinkingFirst(needs), onPlayer),
    )
    .map(({ album }) => album);
  return { ...allocator.schedule(), leftOut, leftOutLists, filled, overBytes };
}
