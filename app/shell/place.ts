import { create } from 'zustand';
import type { Category } from '../../shared/tags.ts';

export const groupings = ['albums', 'artists', 'genres', 'folders'] as const;
export type Grouping = (typeof groupings)[number];

/** Which tracks of a player, or of the library, are in view. */
export type Part =
  | { kind: 'all' }
  | { kind: 'only-here' }
  | { kind: 'category'; id: Category }
  | { kind: 'list'; id: string }
  | { kind: Grouping; id?: string };

export type Place =
  | { area: 'welcome' | 'podcasts' | 'history' | 'bin' }
  | { area: 'session'; path: string }
  | { area: 'sync' | 'meeting'; path: string }
  | { area: 'player' | 'library'; path: string; part: Part };

export const allTracks: Part = { kind: 'all' };

export const usePlace = create<{ place: Place }>(() => ({ place: { area: 'welcome' } }));

export function goTo(place: Place): void {
  usePlace.setState({ place });
}

export function goToPlayer(path: string, part: Part = allTracks): void {
  goTo({ area: 'player', path, part });
}

/** The path of the player whose page is in view. */
export function playerAt(place: Place): string | undefined {
  const isOfPlayer = place.area === 'player' || place.area === 'sync' || place.area === 'meeting';
  return isOfPlayer ? place.path : undefined;
}

export function idOf(part: Part): string | undefined {
  return 'id' in part ? part.id : undefined;
}

export function isGrouping(part: Part): part is Extract<Part, { kind: Grouping }> {
  return groupings.some((kind) => kind === part.kind);
}
