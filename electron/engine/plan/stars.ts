// The stars of the tracks that a plan leaves on the player. library/rating-change.ts decides
// whose are the later.

import type { Track } from '../../../shared/model.ts';
import { ratingChangeOf, timeAfter } from '../library/rating-change.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';

/** `track` with stars that the user gives it now. */
export function ratedByUser(track: Track, stars: number, now: number): Track {
  return { ...track, rating: stars, rated: { stars, at: timeAfter(now, track.rated?.at) } };
}

/** Dates the stars that were given with the player's own buttons since `stored` was written. */
export function withNewStarsDated(tracks: Track[], stored: Track[], now: number): Track[] {
  const before = new Map(stored.map(({ path, rating }) => [path, rating]));
  return tracks.map((track) => {
    const { path, rating, rated } = track;
    const isNew = rating !== (before.get(path) ?? rating) && rated?.stars !== rating;
    return isNew ? ratedByUser(track, rating, now) : track;
  });
}

/** The stars of a copy that is made of `source`. `from` is the track that it replaces. */
export function starsFor(source: CatalogueTrack, from?: Track): Pick<Track, 'rating' | 'rated'> {
  if (from && ratingChangeOf(from, source)?.to === 'library') {
    return { rating: from.rating, rated: from.rated };
  }
  const stars = source.tags.rating;
  const [own, at] = [
    from?.rated?.stars === stars ? from.rated : undefined,
    source.storedRating?.at,
  ];
  return { rating: stars, rated: at === undefined || (own && own.at >= at) ? own : { stars, at } };
}

/**
 * `track` with the later of its own stars and those of `source`. It is the very same track if that
 * changes nothing. Call it while `track.origin` still tells of the file as it was.
 */
export function withLaterStars(track: Track, source: CatalogueTrack): Track {
  const stars = starsFor(source, track);
  const isSame = stars.rating === track.rating && stars.rated === track.rated;
  return isSame ? track : { ...track, ...stars };
}

/** Notes, as the last step of a sync, that the library has the track's stars too. */
export function agreedWithLibrary(track: Track): Track {
  const { origin, rating } = track;
  const agreedRating = rating === origin?.rating ? undefined : rating;
  if (!origin || origin.agreedRating === agreedRating) return track;
  return { ...track, origin: { ...origin, agreedRating } };
}

/** For `Origin.rating`: what came with the file, whatever Cradle has stored since. */
export function starsOfFile({ storedRating, tags }: CatalogueTrack): number {
  return storedRating?.replaces ?? tags.rating;
}
