import type { Catalogue, CatalogueTrack, LibraryCatalogue, LibraryFolder } from './catalogue.ts';

/** Each track of a catalogue once, also those that only its playlists hold. */
export function tracksOf({ albums, playlists }: Catalogue): CatalogueTrack[] {
  const inAlbums = albums.flatMap(({ tracks }) => tracks);
  if (playlists.length === 0) return inAlbums;
  const listed = playlists.flatMap(({ tracks }) => tracks);
  return [...new Map([...inAlbums, ...listed].map((track) => [track.id, track])).values()];
}

/**
 * The folder that a track, an album or a playlist file lies in. In a library of several folders it
 * is undefined for a stored playlist, and for a track outside them all that a playlist names.
 */
export function folderOfId(
  { folders }: Pick<LibraryCatalogue, 'folders'>,
  id: string,
): LibraryFolder | undefined {
  // An album's id is its folder's, then `#`.
  return folders.find(
    ({ idPrefix }) => id.startsWith(idPrefix) || id.startsWith(idPrefix.replace(/\/$/, '#')),
  );
}
