import type { Catalogue, CatalogueTrack } from './catalogue.ts';

/** Each track of a catalogue once, also those that only its playlists hold. */
export function tracksOf({ albums, playlists }: Catalogue): CatalogueTrack[] {
  const inAlbums = albums.flatMap(({ tracks }) => tracks);
  if (playlists.length === 0) return inAlbums;
  const listed = playlists.flatMap(({ tracks }) => tracks);
  return [...new Map([...inAlbums, ...listed].map((track) => [track.id, track])).values()];
}
