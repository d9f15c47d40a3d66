import type { Track } from '../../../shared/model.ts';
import type { LibraryTrack, MusicLibrary } from '../../../shared/music-library.ts';
import { folderOf } from '../../../shared/names.ts';
import { noTags } from '../../../shared/tags.ts';

export const trackAt = (path: string, fields: Partial<Track> = {}): Track => ({
  ...noTags,
  id: path,
  path,
  title: path,
  bytes: 10,
  durationMs: 1000,
  category: 'music',
  ...fields,
});

/** A library with an album for each folder. A track's identity is its path. */
export function libraryOf(
  files: Record<string, Partial<LibraryTrack>>,
  playlists: Record<string, string[]> = {},
): MusicLibrary {
  const tracks = Object.entries(files).map(([path, fields], index) => ({
    ...trackAt(path, { album: folderOf(path) }),
    index,
    identity: path,
    albumId: `album ${folderOf(path)}`,
    addedAt: 0,
    ...fields,
  }));
  const albums = new Map(
    tracks.map((t) => [t.albumId, { id: t.albumId, name: t.album, artist: t.artist }]),
  );
  return {
    path: '/music',
    folders: ['/music'],
    away: [],
    warnings: [],
    codePages: {},
    revision: 1,
    tracks,
    albums: [...albums.values()],
    playlists: Object.entries(playlists).map(([id, tracks]) => ({
      id,
      name: id,
      kind: 'stored',
      tracks,
    })),
    skipped: [],
    passedOver: [],
  };
}
