// Which tracks of the library are on a player, and which of a player's are nowhere else.

import type { Track } from '../../shared/model.ts';
import type { LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import { rememberPerObject } from '../ui/remember.ts';

/** Finds a library track's copy among a player's `tracks`. */
export function copiesAmong(
  tracks: Track[],
  { root }: Pick<MusicLibrary, 'root'>,
): (track: LibraryTrack) => Track | undefined {
  const byIdentity = new Map<string, Track>();
  const byId = new Map<string, Track>();
  for (const track of tracks) {
    const identity = identityOf(track);
    const id = identity ? undefined : idInLibrary(track, root);
    if (identity) byIdentity.set(identity, track);
    if (id) byId.set(id, track);
  }
  return ({ identity, id }) => byIdentity.get(identity) ?? (byId.size ? byId.get(id) : undefined);
}

/** Those of a player's `tracks` whose audio is not known to be in the library. */
export function missingFrom(library: MusicLibrary, tracks: Track[]): Track[] {
  const copyOf = copiesAmong(tracks, library);
  const identities = identitiesIn(library.tracks);
  const found = new Set(tracks.every(identityOf) ? [] : library.tracks.map(copyOf));
  return tracks.filter((track) => !identities.has(identityOf(track) ?? '') && !found.has(track));
}

const identitiesIn = rememberPerObject(
  (tracks: LibraryTrack[]) => new Set(tracks.map(({ identity }) => identity)),
);

function identityOf({ origin, fileIdentity }: Track): string | undefined {
  return origin?.identity ?? fileIdentity;
}

/** Until its first sync, a track that an earlier Cradle brought is known only by its path. */
function idInLibrary({ origin }: Track, root: string): string | undefined {
  const withSlashes = (path: string): string => path.replaceAll('\\', '/');
  const folder = withSlashes(root).replace(/\/?$/, '/');
  const path = withSlashes(origin?.source ?? '');
  if (!path.startsWith(folder)) return undefined;
  return path.slice(folder.length) + (origin?.part ? `#${origin.part}` : '');
}
