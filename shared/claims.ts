// Whose a track on a player is. A library claims each track that its sync has wanted there.

import type { Track } from './model.ts';

/** The ids of a library's folders, or of its only one. */
type LibraryIds = string | readonly string[] | undefined;

/** False for a file that came another way, even once it has been matched or adopted. */
export function isWrittenByCradle({ origin }: Track): boolean {
  return origin !== undefined && !origin.foreign;
}

/** Cradle wrote its file, or the user has adopted it. No add or sync changes any other file. */
export function mayBeRewritten({ origin }: Track): boolean {
  return origin !== undefined && !(origin.foreign && origin.byHand);
}

/** It was adopted by its names, so nothing proves that its source is the same recording. */
export function isOnlySimilar({ origin }: Track): boolean {
  return Boolean(origin?.foreign && origin.converted);
}

export function isClaimedBy({ origin }: Track, ids: LibraryIds): boolean {
  const claims = origin?.libraries;
  if (!claims || ids === undefined) return false;
  return typeof ids === 'string' ? ids in claims : ids.some((id) => id in claims);
}

/** Only such a track may be removed, or given other audio, by that library's sync. */
export function isOnlyFrom(track: Track, ids: LibraryIds): boolean {
  const { byHand, libraries = {} } = track.origin ?? {};
  const isOwn = (id: string): boolean =>
    typeof ids === 'string' ? id === ids : Boolean(ids?.includes(id));
  return !byHand && isClaimedBy(track, ids) && Object.keys(libraries).every(isOwn);
}
