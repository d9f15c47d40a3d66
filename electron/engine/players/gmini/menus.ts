import { listTypes } from '../../../../shared/formats/arclib/layout.ts';
import type { Menu } from '../../../../shared/formats/arclib/tree.ts';
import { albumOrder, groupBy } from '../../../../shared/lists.ts';
import type { Track, TrackList } from '../../../../shared/model.ts';
import { fold, naturalOrder } from '../../../../shared/names.ts';
import { albumArtistSortKey, sortKey } from '../../../../shared/tags.ts';
import { ownerOf, unknownAlbum } from '../files/naming.ts';
import { fitted } from './entries.ts';
import { separateNamesakes } from './namesakes.ts';

/** Made from the ratings. It stands in the first menu, apart from the user's playlists. */
export const topRatedName = 'Top rated';

export const unknownGenre = 'Unknown Genre';

export function isTopRated(track: Track): boolean {
  return track.rating >= 4;
}

/** A track and its id in the library. */
interface Item {
  track: Track;
  id: number;
}

interface Group {
  name: string;
  /** What it is sorted by. */
  key: string;
  items: Item[];
}

type TextOf = (track: Track) => string;

/** The player's first menu. A track's id is its place in `tracks`. */
export function menusOf(tracks: Track[], playlists: TrackList[]): { menus: Menu[]; songs: Menu } {
  const byTitle = tracks
    .map((track, id) => ({ track, id, key: sortKey(track.title, track.titleSort) }))
    .sort(keyOrder);
  const artists = groupsOf(
    byTitle,
    ownerOf,
    (track) => albumArtistSortKey(track) || ownerOf(track),
  ).map(({ name, items }) => ({
    name,
    albums: albumsOf(items),
  }));
  const byAlbum = artists.flatMap(({ albums }) => albums.flatMap(({ items }) => items));
  const ids = new Map(tracks.map((track, id) => [track.id, id]));
  const top = byAlbum.filter(({ track }) => isTopRated(track));
  top.sort((a, b) => b.track.rating - a.track.rating);

  const { artist, album, song, genre, year, playlist } = listTypes;
  const songs = filesMenu(song, { name: 'Songs', items: byTitle });
  const genres = groupsOf(byAlbum, (track) => track.genre || unknownGenre);
  const years = groupsOf(byAlbum, (track) => String(track.year || 'Unknown Year'));
  const menus: Menu[] = [
    { type: artist, name: 'Artists', menus: artists.map(artistMenu) },
    groupsMenu(album, 'Albums', toldApart(artists)),
    songs,
    groupsMenu(genre, 'Genres', genres),
    groupsMenu(year, 'Years', years),
    {
      type: playlist,
      name: 'Playlists',
      menus: playlists.map((list) => ({
        type: playlist,
        name: fitted(list.name),
        files: list.tracks.flatMap((id) => ids.get(id) ?? []),
      })),
    },
  ];
  if (top.length > 0) menus.push(filesMenu(playlist, { name: topRatedName, items: top }));
  return { menus, songs };
}

interface Artist {
  name: string;
  albums: Group[];
}

function artistMenu({ name, albums }: Artist): Menu {
  const menus = albums.map((album) => filesMenu(listTypes.album, album));
  if (albums.length > 1) {
    const items = albums.flatMap((album) => album.items);
    menus.unshift(filesMenu(listTypes.song, { name: 'All Tracks', items }));
  }
  return { type: listTypes.artist, name: fitted(name), menus };
}

function albumsOf(items: Item[]): Group[] {
  const nameOf: TextOf = (track) => track.album || unknownAlbum;
  const playingOrder = ({ track: a }: Item, { track: b }: Item): number =>
    albumOrder(a, b) || naturalOrder(a.path, b.path);
  return groupsOf(items, nameOf, (track) => sortKey(nameOf(track), track.albumSort))
    .flatMap((group) =>
      separateNamesakes(group.items).map(({ label, items: own }) => ({
        ...(label ? labelled(group, label) : group),
        items: own.sort(playingOrder),
      })),
    )
    .sort(keyOrder);
}

/** All albums, with the artist behind each name that more than one of them has. */
function toldApart(artists: Artist[]): Group[] {
  const albums = artists.flatMap(({ name, albums }) =>
    albums.map((album) => ({ ...album, artist: name })),
  );
  return [...groupBy(albums, ({ name }) => fold(name)).values()]
    .flatMap((same) =>
      same.length === 1 ? same : same.map((album) => labelled(album, album.artist)),
    )
    .sort(keyOrder);
}

function labelled({ name, key, items }: Group, label: string): Group {
  return { name: `${name} (${label})`, key: `${key} (${label})`, items };
}

/** One group for each name, whatever its letter case. Items keep their order. */
function groupsOf(items: Item[], nameOf: TextOf, keyOf = nameOf): Group[] {
  return [...groupBy(items, ({ track }) => fold(nameOf(track))).values()]
    .map((members) => {
      const { track: first } = members[0] as Item;
      // Often only some of the tracks have a sort tag.
      const sorted = members.find(({ track }) => keyOf(track) !== sortKey(nameOf(track)));
      return { name: nameOf(first), key: keyOf(sorted?.track ?? first), items: members };
    })
    .sort(keyOrder);
}

function keyOrder(a: { key: string }, b: { key: string }): number {
  return naturalOrder(a.key, b.key);
}

function groupsMenu(type: number, name: string, groups: Group[]): Menu {
  return { type, name, menus: groups.map((group) => filesMenu(type, group)) };
}

function filesMenu(type: number, { name, items }: Omit<Group, 'key'>): Menu {
  return { type, name: fitted(name), files: items.map(({ id }) => id) };
}
