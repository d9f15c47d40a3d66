import { albumOrder, groupBy, listsOf } from '../../shared/lists.ts';
import type { Library, PlayerView, Track, TrackList } from '../../shared/model.ts';
import { baseName, folderOf, naturalOrder } from '../../shared/names.ts';
import type { Grouping, Part } from '../shell/place.ts';

/** Something to browse: a player, or the music library, which has no `view`. */
export interface TrackSource {
  path: string;
  library: Library;
  lists: TrackList[];
  view?: PlayerView;
}

/** An artist, an album or a directory. */
export interface Group {
  id: string;
  name: string;
  detail: string;
  tracks: Track[];
}

export function playerSource(path: string, view: PlayerView): TrackSource {
  const { library, model } = view;
  return { path, library, lists: listsOf(library, model.capabilities), view };
}

export function tracksById(library: Library, ids: string[]): Track[] {
  const byId = new Map(library.tracks.map((track) => [track.id, track]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}

export function groupsOf(library: Library, grouping: Grouping): Group[] {
  if (grouping === 'folders') return directoriesIn(library);
  const groups = grouping === 'artists' ? artistsIn(library.tracks) : albumsIn(library.tracks);
  const isNameless = ({ id }: Group): boolean => id.trim() === '';
  return groups.sort(
    (a, b) =>
      Number(isNameless(a)) - Number(isNameless(b)) ||
      naturalOrder(a.name, b.name) ||
      naturalOrder(a.detail, b.detail),
  );
}

function directoriesIn({ tracks, folders }: Library): Group[] {
  const byId = new Map(tracks.map((track) => [track.id, track]));
  return folders.map(({ id, name, tracks }) => ({
    id,
    name: baseName(name) || 'Top folder',
    detail: folderOf(name),
    tracks: tracks.flatMap((track) => byId.get(track) ?? []),
  }));
}

function artistsIn(tracks: Track[]): Group[] {
  return [...groupBy(tracks, (track) => track.artist)].map(([id, members]) => ({
    id,
    name: id || 'Unknown artist',
    detail: '',
    tracks: members.sort((a, b) => naturalOrder(a.album, b.album) || albumOrder(a, b)),
  }));
}

/** Albums of one name by different artists stay apart. */
function albumsIn(tracks: Track[]): Group[] {
  const artistOf = (track?: Track): string =>
    track?.album ? track.albumArtist || track.artist : '';
  return [...groupBy(tracks, (track) => `${track.album}\n${artistOf(track)}`)].map(
    ([id, members]) => ({
      id,
      name: members[0]?.album || 'Unknown album',
      detail: artistOf(members[0]),
      tracks: members.sort(albumOrder),
    }),
  );
}

export function listIn(source: TrackSource, part: Part): TrackList | undefined {
  return part.kind === 'list' ? source.lists.find(({ id }) => id === part.id) : undefined;
}
