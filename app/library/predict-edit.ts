import type { LibraryEdit } from '../../shared/library-edits.ts';
import { groupBy } from '../../shared/lists.ts';
import type { LibraryPlaylist, LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import { smartTracks, type SmartRules } from '../../shared/smart-playlist.ts';

/** The library as it will most likely be after an edit. The engine has the last word. */
export function predictLibraryEdit(library: MusicLibrary, edit: LibraryEdit): MusicLibrary {
  if (edit.kind === 'rate') {
    const rated = new Set(edit.tracks);
    const tracks = library.tracks.map((track) =>
      rated.has(track.id) ? { ...track, rating: edit.rating } : track,
    );
    return { ...library, tracks };
  }
  const before = library.playlists.find(({ id }) => id === edit.id);
  const after = playlistAfter(library, edit, before);
  const playlists = before
    ? library.playlists.flatMap((list) => (list === before ? (after ?? []) : list))
    : library.playlists.concat(after ?? []);
  return { ...library, playlists };
}

function playlistAfter(
  library: MusicLibrary,
  edit: Exclude<LibraryEdit, { kind: 'rate' }>,
  list?: LibraryPlaylist,
): LibraryPlaylist | undefined {
  switch (edit.kind) {
    case 'create-playlist':
      return { id: edit.id, name: edit.name, kind: 'stored', tracks: edit.tracks ?? [] };
    case 'save-smart-playlist': {
      const { id, name, smart } = edit;
      const tracks = tracksByRules(library, smart).map((track) => track.id);
      return { id, name, kind: 'smart', smart, tracks };
    }
    case 'rename-playlist':
      return list && { ...list, name: edit.name };
    case 'set-playlist-tracks':
      return list && { ...list, tracks: edit.tracks };
    case 'add-to-playlist': {
      if (!list) return undefined;
      const { at = list.tracks.length } = edit;
      return {
        ...list,
        tracks: list.tracks.slice(0, at).concat(edit.tracks, list.tracks.slice(at)),
      };
    }
    case 'delete-playlist':
      return undefined;
  }
}

export function tracksByRules({ tracks }: MusicLibrary, smart: SmartRules): LibraryTrack[] {
  const ruled = tracks.map((tags) => {
    const { identity, addedAt, lastPlayedAt, playCount, durationMs, bytes } = tags;
    return { tags, identity, addedAt, lastPlayedAt, playCount, durationMs, bytes };
  });
  return smartTracks(smart, ruled, Date.now()).map(({ tags }) => tags);
}

/** The edits that take `edit` back, given the library as it was before it. */
export function undoOf(library: MusicLibrary, edit: LibraryEdit): LibraryEdit[] {
  if (edit.kind === 'rate') {
    const rated = new Set(edit.tracks);
    const tracks = library.tracks.filter(({ id }) => rated.has(id));
    return [...groupBy(tracks, ({ rating }) => rating)].map(([rating, members]) => ({
      kind: 'rate',
      tracks: members.map(({ id }) => id),
      rating,
    }));
  }
  const list = library.playlists.find(({ id }) => id === edit.id);
  if (!list) return [{ kind: 'delete-playlist', id: edit.id }];
  const { id, name, tracks, smart } = list;
  if (smart) return [{ kind: 'save-smart-playlist', id, name, smart }];
  if (edit.kind === 'delete-playlist') return [{ kind: 'create-playlist', id, name, tracks }];
  if (edit.kind === 'rename-playlist') return [{ kind: 'rename-playlist', id, name }];
  return [{ kind: 'set-playlist-tracks', id, tracks }];
}
