// Stars travel both ways, and the later rating wins. Each rating carries the time at which Cradle
// first saw it, on the player and in the library, so that any number of computers agree.

import type { RatingChange } from '../../../shared/jobs.ts';
import type { Origin, Track } from '../../../shared/model.ts';
import { pathOf } from '../audio/location.ts';
import type { CatalogueTrack } from '../types/catalogue.ts';

/** The time of a rating that Cradle sees for the first time. */
export const justNow = Infinity;
/** The time of stars that nobody gave since the track was copied. */
const never = -Infinity;

/** When the player's stars were given. */
export function timeOnPlayer(track: Track, source: CatalogueTrack): number {
  const { rating, rated } = track;
  if (rated) return rated.stars === rating ? rated.at : justNow;
  return rating === agreedStars(track, source) ? never : justNow;
}

/** When the library's stars were given. */
export function timeInLibrary(source: CatalogueTrack, origin?: Origin): number {
  if (source.storedRating) return source.storedRating.at;
  const { tags, location, stamp } = source;
  // Only the track's own file can take stars away: a copy of it may never have had any.
  const canTell = tags.rating > 0 || origin?.source === pathOf(location);
  if (!canTell || tags.rating === (origin?.rating ?? 0)) return never;
  const savedAt = timeOfStamp(stamp);
  // An iTunes XML, or a tagger that keeps the file's time, does not tell when.
  return origin && savedAt === timeOfStamp(origin.stamp) ? justNow : savedAt;
}

/** What has to change for both sides to agree. Where neither rating is the later, the player's wins. */
export function ratingChangeOf(track: Track, source: CatalogueTrack): RatingChange | undefined {
  const { id, title, rating, origin } = track;
  const inLibrary = source.tags.rating;
  if (rating === inLibrary) return undefined;
  const libraryTime = timeInLibrary(source, origin);
  const agreed = agreedStars(track, source);
  const haveBothChanged = libraryTime > never && inLibrary !== agreed && rating !== agreed;
  const [to, winner, loser] =
    libraryTime > timeOnPlayer(track, source)
      ? (['player', inLibrary, rating] as const)
      : (['library', rating, inLibrary] as const);
  return { track: id, title, rating: winner, to, ...(haveBothChanged && { overrules: loser }) };
}

/** A rating is later than the one that it replaces, even if another computer's clock is ahead. */
export function timeAfter(now: number, ...earlier: (number | undefined)[]): number {
  return Math.max(now, ...earlier.map((time = 0) => time + 1));
}

/** What both sides had at their last sync. A file that was copied by hand came with its own. */
function agreedStars({ rating, origin }: Track, { fileTags }: CatalogueTrack): number {
  if (origin) return origin.agreedRating ?? origin.rating;
  return rating === fileTags.rating ? rating : 0;
}

export function timeOfStamp(stamp: string): number {
  return Number(stamp.split(':')[1]) || 0;
}
