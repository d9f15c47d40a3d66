// Stars travel both ways. Each track remembers what player and library last agreed on.

import type { RatingChange } from '../../../shared/jobs.ts';
import type { Track } from '../../../shared/model.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';

/** What has to change for both sides to agree. Where both have changed, the player wins. */
export function ratingChangeOf(track: Track, source: CatalogueTrack): RatingChange | undefined {
  const { id, title, rating, origin } = track;
  const theirs = source.tags.rating;
  if (rating === theirs) return undefined;
  const agreed = origin?.agreedRating ?? origin?.rating ?? 0;
  // Another computer lacks the stars that Cradle stored on this one, which is no change of them.
  const isLibraryChanged = theirs !== (source.hasStoredRating ? agreed : (origin?.rating ?? 0));
  if (isLibraryChanged && rating === agreed) {
    return { track: id, title, rating: theirs, to: 'player' };
  }
  return {
    track: id,
    title,
    rating,
    to: 'library',
    ...(isLibraryChanged && { overrules: theirs }),
  };
}
