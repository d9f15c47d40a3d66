// Keeps the store's references up to date. A track is found again after a move or after a retag,
// but after both it could not be told from the same recording on a sampler.
import { dirname } from 'node:path';
import { once } from '../../../shared/once.ts';
import { referenceTo, type TrackIndex, type TrackReference } from '../match/references.ts';
import { statOnDisk } from '../storage/disk-names.ts';
import type { Stored } from './stored.ts';

/** Changes `stored` in place, and tells whether it has. */
export function followMoves(stored: Stored, index: TrackIndex): boolean {
  const listed = once(() => new Set(index.tracks.map(({ location }) => dirname(location.path))));
  const vacated = new Map<string, boolean>();
  /** A folder that is still there, and is not this library's, belongs to a copy of the library. */
  function hasLeft(folder: string): boolean {
    if (!vacated.has(folder)) vacated.set(folder, listed().has(folder) || !exists(folder));
    return vacated.get(folder) === true;
  }

  let hasChanged = false;
  function followed(old: TrackReference, track = index.find(old)): TrackReference {
    if (!track) return old;
    const now = referenceTo(track);
    const isOutdated =
      now.path === old.path
        ? now.album !== old.album || now.title !== old.title || now.identity !== old.identity
        : now.album === old.album && hasLeft(dirname(old.path));
    hasChanged ||= isOutdated;
    return isOutdated ? index.referenceTo(track) : old;
  }
  for (const [track, note] of index.notesByTrack(stored.notes))
    note.track = followed(note.track, track);
  for (const playlist of stored.playlists.filter((playlist) => index.owns(playlist))) {
    playlist.tracks = playlist.tracks.map((reference) => followed(reference));
  }
  return hasChanged;
}

function exists(path: string): boolean {
  try {
    return Boolean(statOnDisk(path));
  } catch {
    return false;
  }
}
