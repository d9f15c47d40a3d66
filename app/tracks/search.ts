import type { Track } from '../../shared/model.ts';
import { plain, wordsOf } from '../ui/search.ts';

/** Tests whether a track holds every word of `query`. */
export function matcher(query: string): (track: Track) => boolean {
  const words = wordsOf(query);
  // Neighbours mostly differ only in their titles, so their other tags are searched once.
  let last: Track | undefined;
  let wordsLeft = words;
  return (track) => {
    if (!last || !sharesTags(track, last)) {
      const { artist, album, albumArtist, genre, artists = [], genres = [] } = (last = track);
      const text = plain([artist, album, albumArtist, genre, ...artists, ...genres].join(' '));
      wordsLeft = words.filter((word) => !text.includes(word));
    }
    if (wordsLeft.length === 0) return true;
    const title = plain(track.title);
    return wordsLeft.every((word) => title.includes(word));
  };
}

function sharesTags(a: Track, b: Track): boolean {
  return (
    a.album === b.album &&
    a.artist === b.artist &&
    a.albumArtist === b.albumArtist &&
    a.genre === b.genre &&
    a.artists === b.artists &&
    a.genres === b.genres
  );
}

/** Where the tracks that hold `query` stand. Undefined without a query. */
export function positionsFound(tracks: Track[], query: string): Set<number> | undefined {
  if (!query) return undefined;
  const matches = matcher(query);
  const found = new Set<number>();
  tracks.forEach((track, position) => matches(track) && found.add(position));
  return found;
}
