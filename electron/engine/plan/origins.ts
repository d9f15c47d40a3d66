// What a track remembers of the file that it came from.

import type { Origin, Track } from '../../../shared/model.ts';
import { pathOf } from '../audio/location.ts';
import { fileTagsChecksum, libraryTagsChecksum } from '../audio/tag-checksums.ts';
import { ratingChangeOf } from '../library/rating-change.ts';
import type { Album, CatalogueTrack } from '../types/catalogue.ts';
import type { Need } from './needs.ts';

/** Of a track that is written now. The run adds the checksum of its audio. */
export function originFor({ source, wanted, from, bitrate }: Need, library?: string): Origin {
  const old = from?.origin;
  return {
    audioChecksum: source.fingerprint ?? '',
    ...factsOf(source),
    bitrate: bitrate ?? source.format.bitrate,
    converted: bitrate ? true : undefined,
    keepWhole: old?.keepWhole,
    byHand: !library || (from && !old) ? true : old?.byHand,
    libraries: library ? claimsWith(old, library, source, wanted.album) : old?.libraries,
  };
}

/** Points a track at the file where its audio is now, so that the next sync need not read that. */
export function pointedAt(track: Track, source: CatalogueTrack, library: string): Track {
  const { origin } = track;
  if (!origin) {
    const { bitrate } = source.format;
    return { ...track, origin: { ...factsOf(source), audioChecksum: '', bitrate, byHand: true } };
  }
  // A file of two libraries stays with the first, and a converted track with what it was made from.
  const isShared = Object.keys(origin.libraries ?? {}).some((id) => id !== library);
  const isOtherAudio = (origin.identity ?? source.identity) !== source.identity;
  return isShared || isOtherAudio ? track : withOrigin(track, factsOf(source));
}

export function claimedBy(
  track: Track,
  library: string,
  source: CatalogueTrack,
  album?: Album,
): Track {
  return withOrigin(track, { libraries: claimsWith(track.origin, library, source, album) });
}

export function releasedBy(track: Track, library: string): Track {
  const others = Object.entries(track.origin?.libraries ?? {}).filter(([id]) => id !== library);
  return withOrigin(track, { libraries: Object.fromEntries(others) });
}

/** The stars that `track` is to have, given those of its file or its library. */
export function ratingFor(track: Track, source: CatalogueTrack): number {
  return ratingChangeOf(track, source)?.rating ?? track.rating;
}

/** Notes that the library has these stars too. */
export function agreeingOn(track: Track, rating: number): Track {
  const agreedRating = rating === track.origin?.rating ? undefined : rating;
  return withOrigin(rating === track.rating ? track : { ...track, rating }, { agreedRating });
}

/** The very same track if that changes nothing, which keeps an idle sync cheap. */
export function withOrigin(track: Track, changes: Partial<Origin>): Track {
  const { origin } = track;
  const fields = Object.keys(changes) as (keyof Origin)[];
  if (!origin || fields.every((field) => origin[field] === changes[field])) return track;
  return { ...track, origin: { ...origin, ...changes } };
}

function factsOf(source: CatalogueTrack): Omit<Origin, 'audioChecksum' | 'bitrate'> {
  const { location, part, stamp, identity, fileTags, tags, hasStoredRating } = source;
  const { rating } = hasStoredRating ? fileTags : tags;
  return {
    source: pathOf(location),
    part,
    stamp,
    identity,
    tagsChecksum: fileTagsChecksum(fileTags),
    rating,
  };
}

function claimsWith(
  origin: Origin | undefined,
  library: string,
  source: CatalogueTrack,
  album?: Album,
): Record<string, string> {
  return { ...origin?.libraries, [library]: libraryTagsChecksum(source, album) };
}
