// A library claims each track on a player that its sync has wanted there.

import type { Track } from './model.ts';

/** False for a file that came another way, even once it has been matched or adopted. */
export function isWrittenByCradle({ origin }: Track): boolean {
  return origin !== undefined && !origin.foreign;
}

export function isClaimedBy({ origin }: Track, library?: string): boolean {
  return library !== undefined && origin?.libraries?.[library] !== undefined;
}

/** Only such a track may be removed, or given other audio, by that library's sync. */
export function isOnlyFrom(track: Track, library?: string): boolean {
  const { byHand, libraries = {} } = track.origin ?? {};
  return !byHand && isClaimedBy(track, library) && Object.keys(libraries).length === 1;
}
