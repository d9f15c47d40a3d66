// Pairs a library's tracks on a player with the files that have taken their place.

import { extname } from 'node:path';
import { groupBy } from '../../../../shared/lists.ts';
import type { Track } from '../../../../shared/model.ts';
import { fold } from '../../../../shared/names.ts';
import type { Tags } from '../../../../shared/tags.ts';
import { pathOf } from '../../audio/location.ts';
import type { CatalogueTrack } from '../../types/catalogue.ts';
import { isMadeFrom } from './same-audio.ts';
import { mayBeRetaggedSource, sameLengthMs } from './version-1.ts';

/** Two rips of one song differ by less. */
const sameSongMs = 2000;

/**
 * A file replaces a track if it lies where that track's file lay, or has its names and length, as
 * a new rip does. Where the sync `deletes`, the same name in another format is enough.
 * Both `sources` and `tracks` are those that their audio did not match.
 */
export function findReplacements(
  sources: CatalogueTrack[],
  tracks: Track[],
  deletes: boolean,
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
    (track, source) => isMadeFrom(track, source) && isSameSong(track, source),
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
  if (deletes) {
    pair(
      ({ origin }) => withoutExtension(origin?.source ?? ''),
      ({ location }) => withoutExtension(pathOf(location)),
      (track, source) => track.origin?.part === source.part && isSameSong(track, source),
    );
  }
  return replacements;
}

/** A file with another title and another length is another song that took the name. */
function isSameSong(track: Track, { tags, durationMs }: CatalogueTrack): boolean {
  return (
    fold(track.title) === fold(tags.title) || Math.abs(track.durationMs - durationMs) < sameSongMs
  );
}

function namesOf({ title, artist, album }: Tags): string {
  return [title, artist, album].join('\0');
}

function withoutExtension(path: string): string {
  return path.slice(0, path.length - extname(path).length);
}
