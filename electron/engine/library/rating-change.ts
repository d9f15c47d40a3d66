// Stars travel both ways. Each track remembers what player and library last agreed on.

import type { RatingChange } from '../../../shared/jobs.ts';
import type { Origin, Track } from '../../../shared/model.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';
import { pathOf } from '../audio/location.ts';

/** What has to change for both sides to agree. Where both have changed, the player wins. */
export function ratingChangeOf(track: Track, source: CatalogueTrack): RatingChange | undefined {
  const { id, title, rating, origin } = track;
  const inLibrary = source.tags.rating;
  if (rating === inLibrary) return undefined;
  const agreed = origin?.agreedRating ?? origin?.rating ?? 0;
  const isLibraryChanged = source.hasStoredRating
    ? inLibrary !== agreed
    : hasNewStars(source, origin);
  if (isLibraryChanged && rating === agreed) {
    return { track: id, title, rating: inLibrary, to: 'player' };
  }
  return {
    track: id,
    title,
    rating,
    to: 'library',
    ...(isLibraryChanged && { overrules: inLibrary }),
  };
}

/**
 * Goes by what came with the file, since another computer lacks the stars that Cradle stored on
 * this one. Only the track's own file can take stars away: a copy of it may never have had any.
 */
function hasNewStars({ tags, location }: CatalogueTrack, origin?: Origin): boolean {
  const isOwnFile = origin?.source === pathOf(location);
  return tags.rating !== (origin?.rating ?? 0) && (tags.rating > 0 || isOwnFile);
}
