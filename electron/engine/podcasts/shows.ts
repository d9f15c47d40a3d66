// Gathers a library's episodes into shows, in the order of their dates.

import { basename, dirname } from 'node:path';
import { groupBy } from '../../../shared/lists.ts';
import { nameKey } from '../../../shared/tags.ts';
import { isFullDate } from '../../../shared/podcasts.ts';
import { pathOf } from '../audio/location.ts';
import { categoryOfFolder } from '../catalogue/albums/category.ts';
import type { Album, CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import { markFinder, type Mark } from './marks.ts';

export interface DatedEpisode {
  track: CatalogueTrack;
  /** The catalogue's album that holds it. */
  album: Album;
  date: string;
}

export interface LibraryShow {
  name: string;
  /** The oldest first. Those of one day stand as the catalogue has them. */
  episodes: DatedEpisode[];
}

const dateInName = /(?<!\d)((?:19|20)\d\d)[-._]?([01]\d)[-._]?([0-3]\d)(?!\d)/;
const seasonFolder = /^((season|series|staffel|saison|temporada|s)[ ._-]*\d+|\d{4}(-\d\d)?)$/i;

/** `marks` count as if they were stored. */
export function showsOf({ albums, folders }: LibraryCatalogue, marks?: Mark[]): LibraryShow[] {
  const episodes = albums.flatMap((album) =>
    album.tracks
      .filter(({ category }) => category === 'podcast')
      .map((track) => ({ track, album, date: dateOf(track) })),
  );
  if (episodes.length === 0) return [];
  const markAt = markFinder(marks);
  const roots = new Set(folders.map(({ root }) => root));

  /** A podcatcher keeps a folder for each show. Elsewhere, several shows may lie together. */
  function nameOf({ location, fileTags }: CatalogueTrack): string {
    const own = dirname(pathOf(location));
    const isPodcastFolder = (path: string): boolean =>
      (markAt(path)?.category ?? categoryOfFolder(path)) === 'podcast';
    const folder = seasonFolder.test(basename(own)) && !roots.has(own) ? dirname(own) : own;
    const name = basename(folder).normalize();
    const isOfShow = isPodcastFolder(dirname(folder)) && !categoryOfFolder(name);
    return isOfShow ? name : fileTags.album || fileTags.albumArtist || fileTags.artist || name;
  }

  const named = episodes.map((episode) => ({ episode, name: nameOf(episode.track) }));
  return [...groupBy(named, ({ name }) => nameKey(name)).values()].map((members) => ({
    name: members[0]?.name ?? '',
    episodes: members.map(({ episode }) => episode).sort((a, b) => a.date.localeCompare(b.date)),
  }));
}

/** From the tags, else the file's name, else the time at which it was downloaded. */
function dateOf({ tags, location, stamp, addedAt = Infinity }: CatalogueTrack): string {
  const named = dateInName
    .exec(basename(pathOf(location)))
    ?.slice(1)
    .join('-');
  const told = [tags.date, named].find(isFullDate);
  if (told) return told;
  const time = new Date(Math.min(addedAt, Number(stamp.split(':')[1]) || Infinity, 4e12));
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}
