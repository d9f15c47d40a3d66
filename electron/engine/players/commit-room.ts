import { listsOf } from '../../../shared/lists.ts';
import type { OpenPlayer } from './open.ts';
import type { ContentsSize } from './player.ts';

const spareClusters = 8;
/** How much a track's entry in the state can grow by, as when it is named in the journal. */
const stateGrowthPerTrack = 300;
/** A track's id in the state's copy of a synced list, in the old state and the new. */
const stateBytesPerEntry = 24;

export function contentsSizeOf({ player: { contents }, model }: OpenPlayer): ContentsSize {
  const lists = listsOf(contents, model.capabilities);
  return {
    tracks: contents.tracks.length,
    folders: model.capabilities.layout === 'directories' ? contents.folders.length : 0,
    lists: lists.length,
    entries: lists.reduce((sum, { tracks }) => sum + tracks.length, 0),
  };
}

/** A commit writes a whole new index and state beside the old ones, so this much stays free. */
export function commitBytes(opened: OpenPlayer, size = contentsSizeOf(opened)): number {
  const { player, stored, space } = opened;
  const state =
    (stored.bytes?.length ?? 0) +
    stateGrowthPerTrack * size.tracks +
    stateBytesPerEntry * size.entries;
  return (
    spareClusters * space.clusterBytes + state + player.reservedBytes(size, space.clusterBytes)
  );
}
