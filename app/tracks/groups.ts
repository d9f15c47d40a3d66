import { albumOrder, groupBy } from '../../shared/lists.ts';
import type { PlayerContents, Track } from '../../shared/model.ts';
import type { LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import { baseName, folderOf, naturalOrder } from '../../shared/names.ts';
import { artistsOf, genresOf, nameKey, sortKey } from '../../shared/tags.ts';
import type { Grouping } from '../shell/place.ts';
import { shownPath } from '../ui/paths.ts';
import { rememberPerObject } from '../ui/remember.ts';

/** An artist, an album, a genre or a directory. */
export interface Group<Member extends Track = Track> {
  id: string;
  name: string;
  detail: string;
  tracks: Member[];
}

const trackMapOf = rememberPerObject(
  (tracks: Track[]) => new Map(tracks.map((track) => [track.id, track])),
);

export function tracksWithIds<Member extends Track>(tracks: Member[], ids: string[]): Member[] {
  const byId = trackMapOf(tracks) as Map<string, Member>;
  return ids.flatMap((id) => byId.get(id) ?? []);
}

export function playerGroups({ tracks, folders }: PlayerContents, grouping: Grouping): Group[] {
  if (grouping === 'folders') {
    return folders.map(({ id, name, tracks: ids }) => ({
      ...folderGroup(shownPath(name), tracksWithIds(tracks, ids)),
      id,
    }));
  }
  // Albums of one name by different artists stay apart.
  const artistOf = (track?: Track): string =>
    track?.album ? track.albumArtist || track.artist : '';
  const albums = [
    ...groupBy(tracks, (track) => `${nameKey(track.album)}\n${nameKey(artistOf(track))}`),
  ].map(([id, members]) =>
    albumGroup(id, members[0]?.album, artistOf(members[0]), members.sort(albumOrder)),
  );
  sortAlbums(albums);
  if (grouping === 'albums') return albums;
  const inOrder = albums.flatMap((album) => album.tracks);
  return groupsByTag(inOrder, grouping);
}

/** The library's tracks come in the order of their folders and albums, which its groups keep. */
export function libraryGroups(library: MusicLibrary, grouping: Grouping): Group<LibraryTrack>[] {
  if (grouping === 'albums') return libraryAlbums(library);
  if (grouping !== 'folders') return groupsByTag(library.tracks, grouping);
  const folders = groupBy(library.tracks, ({ path }) => folderOf(path) || '/');
  return [...folders].map(([path, tracks]) => folderGroup(path, tracks));
}

function libraryAlbums({ albums, tracks }: MusicLibrary): Group<LibraryTrack>[] {
  const members = groupBy(tracks, ({ albumId }) => albumId);
  return sortAlbums(
    albums.map(({ id, name, artist }) => albumGroup(id, name, artist, members.get(id) ?? [])),
  );
}

const unknownAlbum = 'Unknown album';

function albumGroup<Member extends Track>(
  id: string,
  name: string | undefined,
  artist: string,
  tracks: Member[],
): Group<Member> {
  return { id, name: name || unknownAlbum, detail: artist, tracks };
}

/** By artist and then by year. Those of no artist come last. */
function sortAlbums<Album extends Group>(albums: Album[]): Album[] {
  const artists = sortedNames(new Set(albums.map(({ detail }) => detail)));
  const ranks = new Map(artists.map((artist, rank) => [artist, rank]));
  const rankOf = ({ detail }: Album): number => ranks.get(detail) ?? 0;
  const yearOf = ({ tracks }: Album): number => tracks[0]?.year ?? 0;
  return albums.sort(
    (a, b) => rankOf(a) - rankOf(b) || yearOf(a) - yearOf(b) || naturalOrder(a.name, b.name),
  );
}

function groupsByTag<Member extends Track>(
  tracks: Member[],
  grouping: 'artists' | 'genres',
): Group<Member>[] {
  const field = grouping === 'artists' ? 'artist' : 'genre';
  const namesOf = grouping === 'artists' ? artistsOf : genresOf;
  // Names that differ only in letter case are one group, which is spelt as its first track has it.
  const byKey = new Map<string, Group<Member>>();
  const byName = new Map<string, Group<Member>>();
  function groupNamed(id: string): Group<Member> {
    const key = nameKey(id);
    const group = byKey.get(key) ?? { id, name: id || `Unknown ${field}`, detail: '', tracks: [] };
    byKey.set(key, group);
    byName.set(id, group);
    return group;
  }
  for (const track of tracks) {
    const names = namesOf(track);
    for (const name of names.length > 0 ? names : [''])
      (byName.get(name) ?? groupNamed(name)).tracks.push(track);
  }
  return sortedNames([...byKey.values()].map(({ id }) => id)).flatMap((id) => byName.get(id) ?? []);
}

/** "The Shore" comes under S, and the empty name last. */
export function sortedNames(names: Iterable<string>): string[] {
  return [...names]
    .map((name) => ({ name, key: sortKey(name) }))
    .sort((a, b) => Number(!a.name) - Number(!b.name) || naturalOrder(a.key, b.key))
    .map(({ name }) => name);
}

function folderGroup<Member extends Track>(path: string, tracks: Member[]): Group<Member> {
  return { id: path, name: baseName(path) || 'Top folder', detail: folderOf(path), tracks };
}
