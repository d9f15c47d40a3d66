import type { Block, BlockFinder } from './blocks.ts';
import { firstIndex } from './first-index.ts';
import { CountLimit, maxHoles } from './limits.ts';

export interface Stretch {
  start: number;
  end: number;
}

/** The stretches of a file whose bytes cannot be believed. No value is ever read from one. */
export class Holes {
  /** In order, and apart from each other. */
  readonly all: Stretch[] = [];
  private readonly limit = new CountLimit(maxHoles, 'damaged places');

  add(start: number, end: number): void {
    const { all } = this;
    const first = firstIndex(all, (hole) => hole.end >= start);
    const last = firstIndex(all, (hole) => hole.start > end);
    this.limit.spend(1 - (last - first));
    all.splice(first, last - first, {
      start: Math.min(start, all[first]?.start ?? start),
      end: Math.max(end, all[last - 1]?.end ?? end),
    });
  }

  /**
   * Adds a stretch where a block was due and none begins. Unless it is known where that damage
   * starts, it may have started anywhere since the last header that survived.
   */
  addGap(finder: BlockFinder, { start, end }: Stretch, earliest: number): void {
    const isKnown = this.overlap(start, start + 1);
    this.add(isKnown ? start : finder.lastPayloadBefore(start, earliest), end);
  }

  overlap(start: number, end: number): boolean {
    if (this.all.length === 0 || start >= end) return false;
    const next = this.all[firstIndex(this.all, (hole) => hole.end > start)];
    return next !== undefined && next.start < end;
  }

  /** Also true of a block that ends where a hole begins, as a block that is cut short does. */
  touch({ offset, end }: Pick<Block, 'offset' | 'end'>): boolean {
    return this.overlap(offset, end + 1);
  }
}
