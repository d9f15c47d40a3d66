// Tracks that came from the computer and the user has deleted since. For an episode, that means heard.

import type { Track } from '../../../shared/model.ts';
import type { State } from '../storage/state.ts';

export type GoneTrack = NonNullable<State['gone']>[number];

const maxGone = 2000;

/** `tracks` are those that the player has now. `deleted` are those that the user is deleting. */
export function goneTracks(
  state: State | undefined,
  tracks: Track[],
  deleted: Track[] = [],
): GoneTrack[] {
  const isThere = ({ bytes, fileMissing }: Track): boolean => bytes > 0 && !fileMissing;
  // What an interrupted job was removing is not the user's doing.
  const ids = new Set(
    [...tracks.filter(isThere), ...(state?.journal?.leaving ?? [])].map(({ id }) => id),
  );
  const missing = (state?.tracks ?? []).filter((track) => !ids.has(track.id));
  // If everything has gone, music included, the player was wiped. That says nothing of what was heard.
  const isWiped =
    missing.length === state?.tracks.length &&
    missing.some(({ category, spokenWord }) => (spokenWord ?? category) !== 'podcast');
  const all = [
    ...(state?.gone ?? []),
    ...[...(isWiped ? [] : missing), ...deleted].flatMap(asGone),
  ];
  if (all.length === 0) return all;
  const leaving = new Set(deleted);
  const back = new Set(
    tracks
      .filter((track) => isThere(track) && !leaving.has(track))
      .map(({ origin }) => origin?.identity),
  );
  const latest = new Map(
    all.filter(({ identity }) => !back.has(identity)).map((one) => [one.identity, one]),
  );
  return [...latest.values()].slice(-maxGone);
}

export function asGone({ origin, title, album }: Track): GoneTrack[] {
  if (!origin?.identity) return [];
  return [{ identity: origin.identity, path: origin.source, title, album }];
}
