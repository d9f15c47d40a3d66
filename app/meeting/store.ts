// What the engine's matcher says of each player and the library. The page never judges by itself.

import { useMemo } from 'react';
import { create } from 'zustand';
import type { ComparisonStatus, Events } from '../../shared/ipc.ts';
import type { PlayerView, Track } from '../../shared/model.ts';
import { tracksWithIds } from '../tracks/groups.ts';

/** By the player's path. */
export const useComparisons = create<Record<string, ComparisonStatus | undefined>>(() => ({}));

export function receiveComparison({ path, ...status }: Events['comparison']): void {
  useComparisons.setState((all) => ({ [path]: { meeting: all[path]?.meeting, ...status } }));
}

/** The player's tracks that the library lacks. Undefined until the two have been compared. */
export function useOnlyHere(path: string, view?: PlayerView): Track[] | undefined {
  const ids = useComparisons((all) => all[path]?.meeting?.onlyHere);
  const tracks = view?.contents.tracks;
  return useMemo(() => ids && tracks && tracksWithIds(tracks, ids), [ids, tracks]);
}

/** It holds music, and Cradle has neither brought nor adopted any of it. */
export function isStranger(view?: PlayerView): boolean {
  const tracks = view?.contents.tracks ?? [];
  return tracks.length > 0 && tracks.every(({ origin }) => !origin);
}
