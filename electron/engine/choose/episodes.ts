// Which episodes are due, and how they are gathered by show.

import type { EpisodeLimit } from '../../../shared/choice.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import type { Choice, Episode, Show } from '../types/choice.ts';
import type { WantedAlbum } from '../types/wanted.ts';

/**
 * The ids of the episodes that stay at home whatever names them: those that were heard, and those
 * beyond the limit. An episode that is ticked by itself, or begun on this player, needs no place
 * within the limit.
 */
export function withheldEpisodes(
  shows: Show[],
  { episodes: limit, ticks }: Choice,
  isLeftOut: (id: string) => boolean,
  isOnPlayer: (id: string) => boolean,
): Set<string> {
  const singles = ticks.filter(({ tick }) => tick.kind === 'track');
  const tickedAlone = new Set(singles.flatMap(({ tracks }) => tracks.map(({ id }) => id)));
  const withheld = shows.flatMap(({ episodes }) => {
    const allowed = episodes.filter(({ track }) => !isLeftOut(track.id));
    const due = new Set(withinLimit(allowed, limit));
    return episodes.filter((episode) => {
      const { track, status } = episode;
      const isSpared = tickedAlone.has(track.id) || (status === 'begun' && isOnPlayer(track.id));
      return status === 'heard' || !(due.has(episode) || isSpared);
    });
  });
  return new Set(withheld.map(({ track }) => track.id));
}

/** A heard episode still counts among the newest, so hearing one brings no older one. */
function withinLimit(episodes: Episode[], limit?: EpisodeLimit): Episode[] {
  if (!limit) return episodes;
  if (limit.order === 'newest') return episodes.slice(Math.max(0, episodes.length - limit.count));
  return episodes.filter(({ status }) => status !== 'heard').slice(0, limit.count);
}

/** Takes the episodes out of their albums. Each show stands where the first of them stood. */
export function byShow(albums: WantedAlbum[], shows: Show[]): WantedAlbum[] {
  if (shows.length === 0) return albums;
  const showOf = new Map(shows.flatMap((show) => show.album.tracks.map(({ id }) => [id, show])));
  const wanted = new Set(albums.flatMap(({ tracks }) => tracks.map(({ id }) => id)));
  const isWanted = ({ id }: CatalogueTrack): boolean => wanted.has(id);
  const placed = new Set<Show>();
  return albums.flatMap((one) => {
    const met = new Set(one.tracks.flatMap(({ id }) => showOf.get(id) ?? []));
    if (met.size === 0) return one;
    const first = [...met].filter((show) => !placed.has(show) && placed.add(show));
    return [
      { ...one, tracks: one.tracks.filter(({ id }) => !showOf.has(id)) },
      ...first.map(({ album }) => ({ ...one, album, tracks: album.tracks.filter(isWanted) })),
    ].filter(({ tracks }) => tracks.length > 0);
  });
}
