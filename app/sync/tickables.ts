// Everything in the library that can be ticked, and what each tick takes.

import { groupBy } from '../../shared/lists.ts';
import type { LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import { baseName, fold, folderOf } from '../../shared/names.ts';
import { libraryGroups, sortedNames, tracksWithIds } from '../tracks/groups.ts';
import { rememberPerObject } from '../ui/remember.ts';
import type { Tick } from './ticks.ts';

export const tabs = ['albums', 'artists', 'tracks', 'genres', 'playlists', 'folders'] as const;
export type Tab = (typeof tabs)[number];

export interface Tickable {
  kind: Tab | 'rating';
  tick: Tick;
  name: string;
  detail: string;
  tracks: LibraryTrack[];
}

type ByKey = (library: MusicLibrary) => Map<string, Tickable>;

const albums: ByKey = rememberPerObject((library) =>
  byValue(
    libraryGroups(library, 'albums').map(({ id, ...album }) => ({
      ...album,
      kind: 'albums',
      tick: { field: 'albumIds', value: id },
    })),
  ),
);

const artists = byName('artists', ({ artist, albumArtist }) => [artist, albumArtist]);
const genres = byName('genres', ({ genre }) => [genre]);
/** Only the command ticks albums by their name. */
const albumNames = byName('albums', ({ album }) => [album]);

const playlists: ByKey = rememberPerObject((library) =>
  byValue(
    library.playlists.map(({ id, name, kind, tracks }) => ({
      kind: 'playlists',
      tick: { field: 'only', value: id },
      name,
      detail: kind === 'smart' ? 'Smart playlist' : '',
      tracks: tracksWithIds(library.tracks, [...new Set(tracks)]),
    })),
  ),
);

/** Each with all that lies below it. `/` stands for the tracks in the library's own folder. */
const folders: ByKey = rememberPerObject((library) => {
  const found = new Map<string, Tickable>();
  for (const [folder, tracks] of groupBy(library.tracks, ({ path }) => folderOf(path) || '/')) {
    for (let path = folder; path; path = folderOf(path)) {
      const tickable = found.get(path) ?? ofFolder(path, []);
      for (const track of tracks) tickable.tracks.push(track);
      found.set(path, tickable);
    }
  }
  return found;
});

const allTracks = rememberPerObject((library: MusicLibrary) => library.tracks.map(ofTrack));

export function tickablesIn(library: MusicLibrary, tab: Tab, searching: boolean): Tickable[] {
  if (tab === 'tracks') return allTracks(library);
  if (tab === 'folders' && !searching) return foldersIn(library, '');
  const listed = [...{ albums, artists, genres, playlists, folders }[tab](library).values()];
  if (tab !== 'playlists') return listed;
  return [...listed, ...[5, 4, 3].flatMap((stars) => ofRating(library, stars) ?? [])];
}

/** What opening it shows. */
export function tickablesInside(library: MusicLibrary, outer: Tickable): Tickable[] {
  const { kind, tick, tracks } = outer;
  if (kind === 'artists' || kind === 'genres') {
    const ids = new Set(tracks.map(({ albumId }) => albumId));
    return [...albums(library).values()].filter((album) => ids.has(album.tick.value));
  }
  if (kind !== 'folders') return tracks.map(ofTrack);
  const own = tracks.filter(({ path }) => (folderOf(path) || '/') === tick.value);
  return [...foldersIn(library, tick.value), ...own.map(ofTrack)];
}

/** Undefined when it names nothing in the library. */
export function tickableOf(library: MusicLibrary, tick: Tick): Tickable | undefined {
  const { field, value } = tick;
  if (field === 'minRating') return ofRating(library, Number(value));
  if (field === 'albumIds') return albums(library).get(value);
  if (field !== 'only') {
    return { artists, genres, albums: albumNames }[field](library).get(fold(value.trim()));
  }
  const [track] = tracksWithIds(library.tracks, [value]);
  if (track) return ofTrack(track);
  // The command names a playlist that Cradle stores by its name.
  const stored = library.playlists.find(
    ({ kind, name }) => kind !== 'file' && fold(name) === fold(value),
  );
  return (
    playlists(library).get(value) ??
    folders(library).get(value) ??
    playlists(library).get(stored?.id ?? '') ??
    ofPath(library, value)
  );
}

const pathsLookedUp = rememberPerObject<MusicLibrary, Map<string, Tickable | undefined>>(
  () => new Map(),
);

/** The command may have named a file of several tracks, or a path in other letter case. */
function ofPath(library: MusicLibrary, path: string): Tickable | undefined {
  const known = pathsLookedUp(library);
  if (known.has(path)) return known.get(path);
  const start = fold(path);
  const tracks = library.tracks.filter(
    ({ id }) => '#/'.includes(id.charAt(path.length)) && fold(id).startsWith(start),
  );
  known.set(path, tracks.length > 0 ? ofFolder(path, tracks) : undefined);
  return known.get(path);
}

function foldersIn(library: MusicLibrary, parent: string): Tickable[] {
  return [...folders(library).values()].filter(({ tick }) => folderOf(tick.value) === parent);
}

function ofTrack(track: LibraryTrack): Tickable {
  const { id, title, artist, album } = track;
  const detail = artist && album ? `${artist} · ${album}` : artist || album;
  return {
    kind: 'tracks',
    tick: { field: 'only', value: id },
    name: title,
    detail,
    tracks: [track],
  };
}

function ofRating({ tracks }: MusicLibrary, stars: number): Tickable | undefined {
  const rated = tracks.filter(({ rating }) => rating >= stars);
  if (rated.length === 0) return undefined;
  return {
    kind: 'rating',
    tick: { field: 'minRating', value: String(stars) },
    name: stars === 5 ? 'Rated 5 stars' : `Rated ${stars} or more stars`,
    detail: '',
    tracks: rated,
  };
}

function ofFolder(path: string, tracks: LibraryTrack[]): Tickable {
  const name = baseName(path) || 'Tracks in the top folder';
  return {
    kind: 'folders',
    tick: { field: 'only', value: path },
    name,
    detail: folderOf(path),
    tracks,
  };
}

function byValue(tickables: Tickable[]): Map<string, Tickable> {
  return new Map(tickables.map((tickable) => [tickable.tick.value, tickable]));
}

/** Spellings that differ only in letter case are one name, as they are for the engine. */
function byName(
  field: 'artists' | 'genres' | 'albums',
  namesOf: (track: LibraryTrack) => string[],
): ByKey {
  return rememberPerObject((library) => {
    const byKey = new Map<string, Tickable>();
    const bySpelling = new Map<string, Tickable>();
    for (const track of library.tracks) {
      for (const name of namesOf(track)) {
        if (!name) continue;
        let tickable = bySpelling.get(name);
        if (!tickable) {
          const tick = { field, value: name };
          tickable = byKey.get(fold(name)) ?? { kind: field, tick, name, detail: '', tracks: [] };
          byKey.set(fold(name), tickable);
          bySpelling.set(name, tickable);
        }
        if (tickable.tracks.at(-1) !== track) tickable.tracks.push(track);
      }
    }
    const inOrder = sortedNames(bySpelling.keys()).flatMap((name) => bySpelling.get(name) ?? []);
    return new Map(inOrder.map((tickable) => [fold(tickable.name), tickable]));
  });
}
