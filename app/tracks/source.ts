import { listsOf } from '../../shared/lists.ts';
import type { PlayerView, Track, TrackList } from '../../shared/model.ts';
import type { MusicLibrary } from '../../shared/music-library.ts';
import { edit } from '../jobs/store.ts';
import { editLibraryTable, type TableEdit } from '../library/edits.ts';
import { takesChanges } from '../players/store.ts';
import type { Part } from '../shell/place.ts';
import { tracksWithIds } from './groups.ts';

/** Something to browse: a player, which has a `view`, or the music `library`. */
export interface TrackSource {
  path: string;
  tracks: Track[];
  lists: TrackList[];
  view?: PlayerView;
  library?: MusicLibrary;
  /** A player's tracks that the library lacks. */
  onlyHere?: Track[];
  /** Whether it takes ratings, or with `list` changes to that list. */
  isEditable(list?: TrackList): boolean;
  edit(edit: TableEdit): void;
}

export function playerSource(path: string, view: PlayerView, onlyHere?: Track[]): TrackSource {
  return {
    path,
    tracks: view.contents.tracks,
    lists: listsOf(view.contents, view.model.capabilities),
    view,
    onlyHere,
    isEditable: (list) => takesChanges(view) && !list?.isSmart,
    edit: (change) => edit(path, change),
  };
}

export function librarySource(library: MusicLibrary): TrackSource {
  const { path, tracks, playlists } = library;
  return {
    path,
    tracks,
    lists: playlists,
    library,
    isEditable: (list) =>
      !list || playlists.some(({ id, kind }) => id === list.id && kind === 'stored'),
    edit: editLibraryTable,
  };
}

export function listIn(source: TrackSource, part: Part): TrackList | undefined {
  return part.kind === 'list' ? source.lists.find(({ id }) => id === part.id) : undefined;
}

/** For a grouping, the tracks of all its groups. */
export function tracksIn(source: TrackSource, part: Part): Track[] {
  const { tracks, onlyHere = [] } = source;
  if (part.kind === 'list') return tracksWithIds(tracks, listIn(source, part)?.tracks ?? []);
  if (part.kind === 'category') return tracks.filter(({ category }) => category === part.id);
  return part.kind === 'only-here' ? onlyHere : tracks;
}
