// Everything in the library that can be ticked, as the page lists it.

import { trackStates, type ChoiceView } from '../../shared/choice-calls.ts';
import { keyOf, type Tick } from '../../shared/choice.ts';
import { groupBy } from '../../shared/lists.ts';
import type { LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import { baseName, folderOf } from '../../shared/names.ts';
import { artistsOf, genresOf, nameKey } from '../../shared/tags.ts';
import { libraryGroups, sortedNames, tracksWithIds } from '../tracks/groups.ts';
import { rememberPerObject } from '../ui/remember.ts';

export const tabs = ['albums', 'artists', 'tracks', 'genres', 'playlists', 'folders'] as const;
export type Tab = (typeof tabs)[number];

export interface Tickable {
  tick: Tick;
  name: string;
  detail: string;
  tracks: LibraryTrack[];
}

export type TickState = boolean | 'mixed';

/** A playlist reaches the player only if it is ticked itself, whatever else brings its tracks. */
export function stateOf(choice: ChoiceView, { tick, tracks }: Tickable): TickState {
  const hasOwnState = tick.kind === 'playlist' || (tick.kind === 'rating' && !choice.everything);
  if (hasOwnState) return choice.tickedLists.includes(keyOf(tick));
  let taken = 0;
  for (const { index } of tracks) if (choice.states[index] === trackStates.ticked) taken++;
  return taken === tracks.length || (taken > 0 && 'mixed');
}

export function isLeftOut({ states }: ChoiceView, { tracks }: Tickable): boolean {
  return tracks.length > 0 && tracks.every(({ index }) => states[index] === trackStates.leftOut);
}

type Lister = (library: MusicLibrary) => Tickable[];

const albums: Lister = rememberPerObject((library) =>
  libraryGroups(library, 'albums').map(({ id, ...album }) => ({
    ...album,
    tick: { kind: 'album', value: id },
  })),
);

const artists = byName('artist', (track) => [...artistsOf(track), track.albumArtist]);
const genres = byName('genre', genresOf);

const playlists: Lister = rememberPerObject((library) => [
  ...library.playlists.map(({ id, name, kind, tracks }): Tickable => {
    return {
      tick: { kind: 'playlist', value: id },
      name,
      detail: kind === 'smart' ? 'Smart playlist' : '',
      tracks: tracksWithIds(library.tracks, [...new Set(tracks)]),
    };
  }),
  ...[5, 4, 3].map((stars) => ofRating(library, stars)).filter(({ tracks }) => tracks.length > 0),
]);

/** Each with all that lies below it. `/` stands for the tracks in the library's own folder. */
const folders: Lister = rememberPerObject((library) => {
  const found = new Map<string, Tickable>();
  for (const [folder, tracks] of groupBy(library.tracks, ({ path }) => folderOf(path) || '/')) {
    for (let path = folder; path; path = folderOf(path)) {
      const tickable = found.get(path) ?? ofFolder(path);
      for (const track of tracks) tickable.tracks.push(track);
      found.set(path, tickable);
    }
  }
  return [...found.values()];
});

const tracks: Lister = rememberPerObject((library) => library.tracks.map(ofTrack));

const listers = { albums, artists, tracks, genres, playlists, folders };

export function tickablesIn(library: MusicLibrary, tab: Tab, searching: boolean): Tickable[] {
  return tab === 'folders' && !searching ? foldersIn(library, '') : listers[tab](library);
}

/** What opening it shows. */
export function tickablesInside(library: MusicLibrary, { tick, tracks }: Tickable): Tickable[] {
  if (tick.kind === 'artist' || tick.kind === 'genre') {
    const ids = new Set(tracks.map(({ albumId }) => albumId));
    return albums(library).filter((album) => ids.has(album.tick.value));
  }
  if (tick.kind !== 'path') return tracks.map(ofTrack);
  const own = tracks.filter(({ path }) => (folderOf(path) || '/') === tick.value);
  return [...foldersIn(library, tick.value), ...own.map(ofTrack)];
}

/** Something that was opened, in the library as it is now. */
export function tickableOf(library: MusicLibrary, tick: Tick): Tickable | undefined {
  const lister = { album: albums, artist: artists, genre: genres, path: folders }[
    tick.kind as string
  ];
  return (lister ?? playlists)(library).find((one) => keyOf(one.tick) === keyOf(tick));
}

function foldersIn(library: MusicLibrary, parent: string): Tickable[] {
  return folders(library).filter(({ tick }) => folderOf(tick.value) === parent);
}

function ofTrack(track: LibraryTrack): Tickable {
  const { id, title, artist, album } = track;
  const detail = artist && album ? `${artist} · ${album}` : artist || album;
  return { tick: { kind: 'track', value: id }, name: title, detail, tracks: [track] };
}

function ofRating(library: MusicLibrary, stars: number): Tickable {
  return {
    tick: { kind: 'rating', value: String(stars) },
    name: stars === 5 ? 'Rated 5 stars' : `Rated ${stars} or more stars`,
    detail: '',
    tracks: library.tracks.filter(({ rating }) => rating >= stars),
  };
}

function ofFolder(path: string): Tickable {
  const name = baseName(path) || 'Tracks in the top folder';
  return { tick: { kind: 'path', value: path }, name, detail: folderOf(path), tracks: [] };
}

/** Spellings that differ only in letter case are one name, as they are for the engine. */
function byName(kind: 'artist' | 'genre', namesOf: (track: LibraryTrack) => string[]): Lister {
  return rememberPerObject((library) => {
    const byKey = new Map<string, Tickable>();
    const bySpelling = new Map<string, Tickable>();
    for (const track of library.tracks) {
      for (const name of namesOf(track)) {
        if (!name) continue;
        let tickable = bySpelling.get(name);
        if (!tickable) {
          const tick = { kind, value: name };
          tickable = byKey.get(nameKey(name)) ?? { tick, name, detail: '', tracks: [] };
          byKey.set(nameKey(name), tickable);
          bySpelling.set(name, tickable);
        }
        if (tickable.tracks.at(-1) !== track) tickable.tracks.push(track);
      }
    }
    return [...new Set(sortedNames(bySpelling.keys()).flatMap((one) => bySpelling.get(one) ?? []))];
  });
}
