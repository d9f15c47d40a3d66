import { commitBytes, contentsSizeOf } from '../players/commit-room.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { ContentsSize } from '../players/player.ts';

/** What something adds to a player. */
export interface Cost extends ContentsSize {
  /** Of files and folders, in whole clusters. Negative for what frees room. */
  bytes: number;
  textBytes: number;
}

export const noCost: Cost = { bytes: 0, textBytes: 0, tracks: 0, folders: 0, lists: 0, entries: 0 };

/** Counts what a job adds and frees against a player's free space, its own files included. */
export class SpaceBudget {
  /** What was left before the job. Negative on a player that something else has filled. */
  readonly atFirst: number;
  private total: Cost;
  private readonly withheld: number = 0;

  /** It starts with no more than `maxBytes`. */
  constructor(
    private readonly facts: PlayerFacts,
    maxBytes = Infinity,
  ) {
    this.total = { ...noCost, ...contentsSizeOf(facts) };
    this.withheld = Math.max(0, this.left - maxBytes);
    this.atFirst = this.left;
  }

  get left(): number {
    return this.leftAt(this.total);
  }

  /** How much less would be left after `cost`. */
  bytesOf(cost: Cost): number {
    return this.left - this.leftAt(sum(this.total, cost));
  }

  spend(cost: Cost): void {
    this.total = sum(this.total, cost);
  }

  private leftAt(total: Cost): number {
    const { space, leftoverBytes } = this.facts;
    return (
      space.freeBytes + leftoverBytes - this.withheld - total.bytes - commitBytes(this.facts, total)
    );
  }
}

function sum(a: Cost, b: Cost): Cost {
  return {
    bytes: a.bytes + b.bytes,
    textBytes: a.textBytes + b.textBytes,
    tracks: a.tracks + b.tracks,
    folders: a.folders + b.folders,
    lists: a.lists + b.lists,
    entries: a.entries + b.entries,
  };
}
