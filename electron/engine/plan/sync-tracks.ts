import { isClaimedBy } from '../../../shared/claims.ts';
import type { RatingChange } from '../../../shared/jobs.ts';
import type { Track } from '../../../shared/model.ts';
import { ratingChangeOf } from '../library/rating-change.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';
import type { LibraryComparison } from '../types/on-player.ts';
import type { WantedAlbum } from '../types/wanted.ts';
import { agreeingOn, claimedBy, pointedAt, releasedBy } from './origins.ts';

/**
 * The tracks on the player as a sync leaves them, before any is written: pointed at their files,
 * with the library's stars, and claimed if they are among `staying`.
 */
export function syncedTracks(
  { catalogue, tracks, matches, library }: LibraryComparison,
  staying: WantedAlbum[],
  released: Track[],
): { tracks: Map<string, Track>; ratings: RatingChange[] } {
  const result = new Map(tracks.map((track) => [track.id, track]));
  const ratings: RatingChange[] = [];

  function follow(source: CatalogueTrack, album?: Album): void {
    const match = matches.get(source.id);
    if (!match?.isSource) return;
    const change = ratingChangeOf(match.track, source);
    if (change?.to === 'player') ratings.push(change);
    // A track that is out of date keeps its old facts, which show the next sync that it is.
    let track = match.change ? match.track : pointedAt(match.track, source, library.id);
    // Version 1 of the state has no checksum with a claim.
    if (!match.change && track.origin?.libraries?.[library.id] === '') {
      track = claimedBy(track, library.id, source, album);
    }
    result.set(track.id, agreeingOn(track, change?.rating ?? track.rating));
  }

  for (const album of catalogue.albums) for (const source of album.tracks) follow(source, album);
  for (const track of released)
    result.set(track.id, releasedBy(result.get(track.id) ?? track, library.id));
  for (const { album, tracks: sources } of staying) {
    for (const source of sources) {
      const match = matches.get(source.id);
      const track = match && !match.change ? result.get(match.track.id) : undefined;
      if (!track || isClaimedBy(track, library.id)) continue;
      result.set(
        track.id,
        claimedBy(pointedAt(track, source, library.id), library.id, source, album),
      );
    }
  }
  return { tracks: result, ratings };
}
