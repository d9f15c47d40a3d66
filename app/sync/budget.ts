// What a draft would take of a player's room. An estimate: the preview has the exact figures.

import { bitrates } from '../../shared/audio-format.ts';
import { bytesOf } from '../../shared/lists.ts';
import type { PlayerView, Track } from '../../shared/model.ts';
import type { LibraryTrack, MusicLibrary, TrackSizes } from '../../shared/music-library.ts';
import { copiesAmong } from '../library/copies.ts';
import type { Chosen } from './chosen.ts';
import type { Tickable } from './tickables.ts';

/** What does not change from one tick to the next. */
export interface Costs {
  /** Its free space is what music can have. */
  view: PlayerView;
  /** The library's tracks that are on the player, by their index. */
  copies: Map<number, Track>;
  /** The size of each of the library's tracks on the player, by index. 0 stands for no bit rate. */
  sizesAt(bitrate: number): Float64Array;
}

export interface Budget {
  tracks: number;
  tickedBytes: number;
  fillBytes: number;
  /** Music on the player that is not ticked and will not go. */
  stayingBytes: number;
  /** Of that, what a sync could remove if it were allowed to. */
  removableBytes: number;
  /** How much too large the ticked tracks are, or 0. */
  overBytes: number;
}

export function costsOf(library: MusicLibrary, view: PlayerView, sizes: TrackSizes): Costs {
  const copyOf = copiesAmong(view.contents.tracks, library);
  const copies = new Map<number, Track>();
  for (const track of library.tracks) {
    const copy = copyOf(track);
    if (copy) copies.set(track.index, copy);
  }
  const known = new Map<number, Float64Array>();
  function sizesAt(bitrate: number): Float64Array {
    const result = (sizes.byBitrate[bitrate] ?? new Float64Array()).slice();
    for (const [index, copy] of copies) {
      // A sync converts its own tracks again for a lower rate, and leaves all others as they are.
      const mayShrink = isRemovable(copy, view);
      result[index] = mayShrink ? Math.min(copy.bytes, result[index] ?? 0) : copy.bytes;
    }
    known.set(bitrate, result);
    return result;
  }
  const freeBytes = Math.max(0, view.freeBytes - sizes.reservedBytes);
  return {
    view: { ...view, freeBytes },
    copies,
    sizesAt: (bitrate) => known.get(bitrate) ?? sizesAt(bitrate),
  };
}

export function sizeOf(tracks: LibraryTrack[], costs: Costs): number {
  const sizes = costs.sizesAt(costs.view.settings.bitrate ?? 0);
  return tracks.reduce((sum, { index }) => sum + (sizes[index] ?? 0), 0);
}

export function budgetOf(
  { counts, draft, removes }: Chosen,
  costs: Costs,
  bitrate = costs.view.settings.bitrate ?? 0,
): Budget {
  const { view, copies } = costs;
  const sizes = costs.sizesAt(bitrate);
  let [tracks, tickedBytes, restBytes] = [0, 0, 0];
  for (let index = 0; index < counts.length; index++) {
    if (counts[index]) {
      tracks++;
      tickedBytes += sizes[index] ?? 0;
    } else restBytes += sizes[index] ?? 0;
  }
  const wanted = new Set([...copies].flatMap(([index, copy]) => (counts[index] ? copy : [])));
  const unticked = view.contents.tracks.filter((track) => !wanted.has(track));
  const removable = bytesOf(unticked.filter((track) => isRemovable(track, view)));
  const stayingBytes = bytesOf(unticked) - (removes ? removable : 0);
  const left = view.freeBytes + bytesOf(view.contents.tracks) - stayingBytes - tickedBytes;
  return {
    tracks,
    tickedBytes,
    fillBytes: draft.fill && !draft.everything ? Math.max(0, Math.min(left, restBytes)) : 0,
    stayingBytes,
    removableBytes: removes ? 0 : removable,
    overBytes: Math.max(0, -left),
  };
}

/** The highest bit rate below the player's own at which all that is ticked fits. */
export function bitrateThatFits(
  chosen: Chosen,
  costs: Costs,
): { bitrate: number; bytes: number } | undefined {
  const lower = bitrates.filter((rate) => rate < (costs.view.settings.bitrate ?? Infinity));
  for (const bitrate of lower.toReversed()) {
    const { overBytes, tickedBytes } = budgetOf(chosen, costs, bitrate);
    if (overBytes === 0) return { bitrate, bytes: tickedBytes };
  }
  return undefined;
}

/** The one tick that frees just enough, or else the largest ones until enough is free. */
export function ticksToDrop(
  { ticked, counts, draft, removes }: Chosen,
  costs: Costs,
  overBytes: number,
): { tickables: Tickable[]; bytes: number } | undefined {
  if (draft.everything) return undefined;
  // What another tick takes as well is not freed, nor what no sync may remove.
  const isFreed = ({ index }: LibraryTrack): boolean => {
    const copy = costs.copies.get(index);
    return counts[index] === 1 && (!copy || (removes && isRemovable(copy, costs.view)));
  };
  const largestFirst = [...ticked.values()]
    .map((tickable) => ({ tickable, bytes: sizeOf(tickable.tracks.filter(isFreed), costs) }))
    .sort((a, b) => b.bytes - a.bytes);
  const tickables: Tickable[] = [];
  let bytes = 0;
  while (bytes < overBytes) {
    const justEnough = largestFirst.findLastIndex((one) => bytes + one.bytes >= overBytes);
    const [next] = largestFirst.splice(Math.max(0, justEnough), 1);
    if (!next) return undefined;
    tickables.push(next.tickable);
    bytes += next.bytes;
  }
  return { tickables, bytes };
}

function isRemovable({ origin }: Track, { syncLibrary }: PlayerView): boolean {
  const claims = Object.keys(origin?.libraries ?? {});
  return !origin?.byHand && claims.length === 1 && claims[0] === syncLibrary;
}
