import { smartTracks } from '../../../shared/smart-playlist.ts';
import type { CataloguePlaylist, CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import type { Note, Stored } from './stored.ts';
import { TrackIndex } from '../match/references.ts';

/** `catalogue` with the stored stars, plays and playlists, in place of any that it had. Pure. */
export function overlay(
  catalogue: LibraryCatalogue,
  stored: Stored,
  now: number,
  index = new TrackIndex(catalogue),
): LibraryCatalogue {
  const notes = [...index.notesByTrack(stored.notes)];
  const noted = new Map(notes.map(([track, note]) => [track, withNote(track, note)]));
  const current = (tracks: CatalogueTrack[]): CatalogueTrack[] =>
    noted.size > 0 ? tracks.map((track) => noted.get(track) ?? track) : tracks;
  const ofFiles = catalogue.playlists
    .filter(({ file }) => file)
    .map((playlist) => ({ ...playlist, tracks: current(playlist.tracks) }));
  const all = current(index.tracks);
  const own = stored.playlists
    .filter((playlist) => index.owns(playlist))
    .map(({ id, name, smart, tracks }): CataloguePlaylist => {
      if (smart) return { id, name, smart, tracks: smartTracks(smart, all, now), skipped: [] };
      const found = tracks.flatMap((reference) => index.find(reference) ?? []);
      return { id, name, tracks: current(found), skipped: [] };
    });
  return {
    ...catalogue,
    albums: catalogue.albums.map((album) =>
      album.tracks.some((track) => noted.has(track))
        ? { ...album, tracks: current(album.tracks) }
        : album,
    ),
    playlists: [...ofFiles, ...own],
    deletedPlaylists: stored.deleted,
  };
}

function withNote(track: CatalogueTrack, { rating, plays, lastPlayedAt }: Note): CatalogueTrack {
  const playCount = plays?.reduce((sum, { total }) => sum + total, 0);
  const noted = { ...track, plays, playCount, lastPlayedAt };
  const replaces = track.storedRating?.replaces ?? track.tags.rating;
  if (!rating || isReplaced(rating, track)) return noted;
  const tags = { ...track.tags, rating: rating.stars };
  return { ...noted, tags, storedRating: { at: rating.at, replaces } };
}

/** Whether a tagger or iTunes has given new stars since. To drop the stars is not to give any. */
export function isReplaced(rating: NonNullable<Note['rating']>, track: CatalogueTrack): boolean {
  const [ofFile, own] = [track.fileTags.rating, track.storedRating?.replaces ?? track.tags.rating];
  if (![rating.ofFile, 0].includes(ofFile)) return true;
  // Version 1 stored neither a time nor what an iTunes XML said.
  return rating.at > 0 && !track.hasJudgedRating && ![rating.ofList, ofFile, 0].includes(own);
}
