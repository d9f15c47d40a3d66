import { useEffect } from 'react';
import type { Track } from '../../shared/model.ts';
import { rememberPerObject } from '../ui/remember.ts';
import { plain, searchFor } from '../ui/search.ts';

const tracksPerPause = 2000;

const searchTextOf = rememberPerObject(({ title, artist, album, albumArtist, genre }: Track) =>
  plain(`${title} ${artist} ${album} ${albumArtist} ${genre}`),
);

/** Tests whether a track holds every word of `query`. */
export function matcher(query: string): (track: Track) => boolean {
  const isFound = searchFor(query);
  return (track) => isFound(searchTextOf(track));
}

/** Where the tracks that hold `query` stand. Undefined without a query. */
export function positionsFound(tracks: Track[], query: string): Set<number> | undefined {
  if (!query) return undefined;
  const matches = matcher(query);
  const found = new Set<number>();
  tracks.forEach((track, position) => matches(track) && found.add(position));
  return found;
}

/** Works out the tracks' search texts while the page is idle, so that the first key need not. */
export function usePreparedSearch(tracks: Track[]): void {
  useEffect(() => {
    let request = requestIdleCallback(() => prepareFrom(0));
    function prepareFrom(start: number): void {
      const end = start + tracksPerPause;
      tracks.slice(start, end).forEach(searchTextOf);
      if (end < tracks.length) request = requestIdleCallback(() => prepareFrom(end));
    }
    return () => cancelIdleCallback(request);
  }, [tracks]);
}
