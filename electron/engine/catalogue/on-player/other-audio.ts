// Pairs a library's tracks on a player with the files that have taken their place.

import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import type { Tags } from '../../../../shared/tags.ts';
import type { CatalogueTrack } from '../../types/catalogue.ts';
import { isMadeFrom } from './same-audio.ts';
import { mayBeRetaggedSource, sameLengthMs } from './version-1.ts';
import { pathOf } from '../../audio/location.ts';

/**
 * A file replaces a track if it lies where that track's file lay, or has its names and length, as
 * a new rip does. Both `sources` and `tracks` are those that their audio did not match.
 */
export function findReplacements(
  sources: CatalogueTrack[],
  tracks: Track[],
): Map<CatalogueTrack, Track> {
  const replacements = new Map<CatalogueTrack, Track>();
  const left = new Set(tracks);

  function pair<Key>(
    keyOfTrack: (track: Track) => Key,
    keyOfSource: (source: CatalogueTrack) => Key,
    fits: (track: Track, source: CatalogueTrack) => boolean,
  ): void {
    if (left.size === 0) return;
    const byKey = groupBy(left, keyOfTrack);
    for (const source of sources) {
      if (replacements.has(source)) continue;
      const track = byKey
        .get(keyOfSource(source))
        ?.find((one) => left.has(one) && fits(one, source));
      if (track && left.delete(track)) replacements.set(source, track);
    }
  }

  pair(
    ({ origin }) => origin?.source,
    ({ location }) => pathOf(location),
    isMadeFrom,
  );
  pair(
    namesOf,
    ({ tags }) => namesOf(tags),
    (track, { untitled, durationMs }) =>
      !untitled && Math.abs(track.durationMs - durationMs) < sameLengthMs,
  );
  pair(
    ({ trackNumber }) => trackNumber,
    ({ fileTags }) => fileTags.trackNumber,
    mayBeRetaggedSource,
  );
  return replacements;
}

function namesOf({ title, artist, album }: Tags): string {
  return [title, artist, album].join('\0');
}
