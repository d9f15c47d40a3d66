import { listsOf } from '../../../shared/lists.ts';
import type { PlayerFacts } from './facts.ts';
import type { ContentsSize } from './player.ts';

const spareClusters = 8;
/** How much a track's entry in the state can grow by, as when it is named in the journal. */
const stateGrowthPerTrack = 300;
/** A track's id in the state's copy of a synced list, in the old state and the new. */
const stateBytesPerEntry = 24;

export function contentsSizeOf({ contents, model }: PlayerFacts): ContentsSize {
  const lists = listsOf(contents, model.capabilities);
  return {
    tracks: contents.tracks.length,
    folders:
      model.capabilities.layout === 'directories'
        ? contents.folders.length
        : new Set(contents.tracks.map(({ album }) => album)).size,
    lists: lists.length,
    entries: lists.reduce((sum, { tracks }) => sum + tracks.length, 0),
  };
}

/** A commit writes a whole new index and state beside the old ones, so this much stays free. */
export function commitBytes(facts: PlayerFacts, size = contentsSizeOf(facts)): number {
  const { rules, stateBytes, space } = facts;
  const state = stateBytes + stateGrowthPerTrack * size.tracks + stateBytesPerEntry * size.entries;
  return spareClusters * space.clusterBytes + state + rules.reservedBytes(size, space.clusterBytes);
}
