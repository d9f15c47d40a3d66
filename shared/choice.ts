// Which tracks a sync's choice takes by their tags. The engine and the sync page both ask here.

import type { SyncChoice } from './model.ts';
import { fold } from './names.ts';
import type { Tags } from './tags.ts';

/** With nothing named and no fill, the choice is the whole library. An empty `only` is nothing. */
export function isWholeLibrary(choice: Omit<SyncChoice, 'library' | 'delete'>): boolean {
  const { only, artists, albums, albumIds, genres, minRating, fill } = choice;
  return [only, artists, albums, albumIds, genres, minRating, fill].every(
    (field) => field === undefined,
  );
}

type Choosers = (tags: Tags, albumId: string) => string[];

/** A description of each thing that `choice` names by tags, such as `the artist “Shore”`. */
export function tagChoicesOf(choice: Partial<SyncChoice>): { all: string[]; choosers: Choosers } {
  const index = (kind: string, names: string[] = []): Map<string, string> =>
    new Map(names.map((name) => [fold(name.trim()), `the ${kind} “${name}”`]));
  const artists = index('artist', choice.artists);
  const albums = index('album', choice.albums);
  const genres = index('genre', choice.genres);
  const albumIds = new Map(choice.albumIds?.map((id) => [id, `the album “${id}”`]));
  const { minRating = Infinity } = choice;
  const rated = minRating === Infinity ? [] : [`a rating of ${minRating} or more`];
  const find = (names: Map<string, string>, text: string): string | undefined =>
    names.size > 0 ? names.get(fold(text)) : undefined;
  return {
    all: [...[artists, albums, genres, albumIds].flatMap((names) => [...names.values()]), ...rated],
    /** Those of `all` that take this track. */
    choosers: (tags, albumId) =>
      [
        find(artists, tags.artist),
        find(artists, tags.albumArtist),
        find(albums, tags.album),
        find(genres, tags.genre),
        albumIds.get(albumId),
        tags.rating >= minRating ? rated[0] : undefined,
      ].filter((description) => description !== undefined),
  };
}
