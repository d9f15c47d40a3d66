// What a choice's ticks take, and what its exceptions leave out.

import type { Tick } from '../../../shared/choice.ts';
import type { Catalogue, CataloguePlaylist } from '../types/catalogue.ts';
import type { Choice, Named } from '../types/choice.ts';

/** Each test takes the id of a track. */
export interface Taken {
  isTicked(id: string): boolean;
  /** It is ticked, and not only because a playlist holds it. */
  isPicked(id: string): boolean;
  isLeftOut(id: string): boolean;
  playlists: CataloguePlaylist[];
}

/** The narrower word on a track counts. Between two equal ones, leaving out does. */
const narrowness: Partial<Record<Tick['kind'], number>> = { show: 2, album: 2, track: 3 };

export function takenBy(catalogue: Catalogue, { everything, ticks, except }: Choice): Taken {
  const listIds = (named: Named[]): Set<string> =>
    new Set(named.flatMap(({ playlists }) => playlists.map(({ id }) => id)));
  const [tickedLists, leftOutLists] = [listIds(ticks), listIds(except)];
  const playlists = catalogue.playlists.filter(
    ({ id }) => (everything || tickedLists.has(id)) && !leftOutLists.has(id),
  );
  const listed = new Set(playlists.flatMap(({ tracks }) => tracks.map(({ id }) => id)));
  const [ticked, leftOut] = [narrowestOf(ticks), narrowestOf(except)];
  const isLeftOut = (id: string): boolean => (leftOut.get(id) ?? -1) >= (ticked.get(id) ?? 0);
  const isNamed = (id: string): boolean => everything || ticked.has(id);
  return {
    isTicked: (id) => (isNamed(id) || listed.has(id)) && !isLeftOut(id),
    isPicked: (id) => isNamed(id) && !isLeftOut(id),
    isLeftOut,
    playlists,
  };
}

function narrowestOf(named: Named[]): Map<string, number> {
  const found = new Map<string, number>();
  for (const { tick, tracks } of named) {
    const own = narrowness[tick.kind] ?? 1;
    for (const { id } of tracks) if (own > (found.get(id) ?? 0)) found.set(id, own);
  }
  return found;
}
