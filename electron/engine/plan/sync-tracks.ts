import type { Track } from '../../../shared/model.ts';
import type { Removal } from '../types/job.ts';
import { hasSameAudio, libraryIdsOf, type Comparison, type Match } from '../types/match.ts';
import type { WantedAlbum } from '../types/wanted.ts';
import { claimed, releasedBy, withSource } from './origins.ts';
import { agreedWithLibrary, withLaterStars } from './stars.ts';

/**
 * The tracks on the player as a sync leaves them, before any is written: each knows its file and has
 * the later stars, and those among `staying` are claimed.
 */
export function syncedTracks(
  comparison: Comparison,
  staying: WantedAlbum[],
  released: Track[],
  removals: Removal[],
): Map<string, Track> {
  const { catalogue, tracks, matches } = comparison;
  const libraries = libraryIdsOf(comparison);
  const result = new Map(tracks.map((track) => [track.id, track]));
  // Where a track goes, a further copy of its file stands for that file from then on.
  const leaving = new Set<Track | undefined>(removals.map(({ track }) => track));
  const heirs = new Map(
    [...comparison.extraCopies]
      .filter(([, { id, verdict }]) => hasSameAudio(verdict) && leaving.has(matches.get(id)?.track))
      .reverse()
      .map(([track, { id }]): [string, Pick<Match, 'track' | 'isSource' | 'change'>] => [
        id,
        { track, isSource: true },
      ]),
  );

  for (const album of catalogue.albums) {
    for (const source of album.tracks) {
      const match = heirs.get(source.id) ?? matches.get(source.id);
      if (!match?.isSource) continue;
      let track = withLaterStars(match.track, source);
      // A track that is out of date keeps its old facts, which show the next sync that it is.
      if (!match.change && !(track.isAway && track.origin))
        track = withSource(track, source, comparison);
      // Version 1 of the state has no checksum with a claim.
      if (!match.change && libraries.some((id) => track.origin?.libraries?.[id] === '')) {
        track = claimed(track, source, album, comparison);
      }
      result.set(track.id, match.change ? track : agreedWithLibrary(track));
    }
  }
  for (const track of released)
    result.set(track.id, releasedBy(result.get(track.id) ?? track, libraries));
  for (const { album, tracks: sources } of staying) {
    for (const source of sources) {
      const match = matches.get(source.id);
      const track =
        match && !match.change && match.verdict !== 'similar' && result.get(match.track.id);
      if (track) result.set(track.id, claimed(track, source, album, comparison));
    }
  }
  return result;
}
