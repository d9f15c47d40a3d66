import { isOnlyFrom } from '../../../shared/claims.ts';
import type { Track } from '../../../shared/model.ts';
import type { PlayerFacts } from '../players/facts.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import type { Transfer } from '../types/job.ts';
import { noCost, SpaceBudget } from './budget.ts';
import { Costs } from './costs.ts';
import type { Need } from './needs.ts';

/** The tracks that a sync may remove, unless its fill keeps them. */
export interface Removable {
  tracks: Track[];
  /** By id in the catalogue: the one of them that this file takes the place of. */
  predecessors: Map<string, Track>;
}

export interface ScheduledNeed extends Pick<Transfer, 'needsRoomOf' | 'predecessor'> {
  need: Need;
}

/** Gives a player's room to groups of tracks, each whole or not at all. */
export class Allocator {
  private readonly budget: SpaceBudget;
  private readonly costs: Costs;
  /** Removable tracks whose room counts as free. A predecessor's room is its successor's alone. */
  private readonly leaving: Set<Track>;
  private readonly taken = new Map<string, { need: Need; bytes: number }>();
  private hasRefused = false;

  constructor(
    private readonly facts: PlayerFacts,
    playlists: CataloguePlaylist[],
    private readonly removable: Removable,
    private readonly libraries: string[],
    maxBytes?: number,
  ) {
    this.budget = new SpaceBudget(facts, maxBytes);
    this.costs = new Costs(facts, playlists);
    const predecessors = new Set(removable.predecessors.values());
    this.leaving = new Set(removable.tracks.filter((track) => !predecessors.has(track)));
    this.budget.spend({ ...noCost, bytes: -this.totalBytesOf(this.leaving) });
  }

  has(key: string): boolean {
    return this.taken.has(key);
  }

  private replacedBy({ from, source }: Need): Track | undefined {
    return from ?? this.removable.predecessors.get(source.id);
  }

  /** Those that free room stand ahead of those that may need it. */
  shrinkingFirst(needs: Need[]): Need[] {
    const grows = (need: Need): number => Number(this.costs.fileBytesOf(need) > this.freedBy(need));
    return needs.toSorted((a, b) => grows(a) - grows(b));
  }

  canNeverFit(needs: Need[]): boolean {
    return this.costs.of(needs).bytes > this.facts.space.totalBytes;
  }

  /** False if `group` does not fit. `kept` are tracks on the player that stay if it does. */
  take(group: Need[], kept: Track[] = []): boolean {
    const needs = [...new Map(group.map((need) => [need.key, need])).values()].filter(
      ({ key }) => !this.taken.has(key),
    );
    const staying = new Set(kept.filter((track) => this.leaving.has(track)));
    if (!this.hasRoom(needs, this.totalBytesOf(staying))) {
      this.hasRefused = true;
      return false;
    }
    this.budget.spend({ ...noCost, bytes: this.totalBytesOf(staying) });
    for (const track of staying) this.leaving.delete(track);
    for (const need of this.shrinkingFirst(needs)) {
      const cost = this.costs.of([need], { count: true });
      this.taken.set(need.key, { need, bytes: this.budget.bytesOf(cost) });
      this.budget.spend({ ...cost, bytes: cost.bytes - this.freedBy(need) });
    }
    return true;
  }

  takeList(name: string, entries: number): boolean {
    const cost = this.costs.ofPlaylist(name, entries);
    const fits = this.budget.bytesOf(cost) <= Math.max(0, this.budget.left);
    if (fits) this.budget.spend(cost);
    return fits;
  }

  /** How much more room `needs` would have taken. */
  overBytes(needs: Need[]): number {
    if (needs.length === 0) return 0;
    const freed = needs.reduce((sum, need) => sum + this.freedBy(need), 0);
    return Math.max(1, this.budget.bytesOf(this.costs.of(needs)) - freed - this.budget.left);
  }

  /** What was taken, in order, each with what must go before it can be written. */
  schedule(): {
    taken: ScheduledNeed[];
    deletesAsItGoes: boolean;
    roomBytes?: number;
    removes: boolean;
  } {
    const taken = [...this.taken.values()];
    let left = this.budget.atFirst;
    let hasRemoved = false;
    const fitted = taken.map(({ need, bytes }): ScheduledNeed => {
      if (bytes > left && !hasRemoved) {
        hasRemoved = true;
        left += this.totalBytesOf(this.leaving);
      }
      const needsItsPlace = bytes > left && this.freedBy(need) > 0 && this.mayGoFirst(need);
      left += this.freedBy(need) - bytes;
      const predecessor = this.removable.predecessors.get(need.source.id);
      return {
        need,
        predecessor,
        needsRoomOf: needsItsPlace ? 'replaced' : hasRemoved ? 'removals' : undefined,
      };
    });
    const deletesAsItGoes =
      taken.reduce((sum, { bytes }) => sum + bytes, 0) > Math.max(0, this.budget.atFirst);
    return {
      taken: fitted,
      deletesAsItGoes,
      roomBytes: this.hasRefused ? this.budget.left : undefined,
      removes: this.leaving.size > 0,
    };
  }

  private hasRoom(needs: Need[], keptBytes: number): boolean {
    const { left, atFirst } = this.budget;
    const freed = needs.reduce((sum, need) => sum + this.freedBy(need), 0);
    const bytes = keptBytes + this.budget.bytesOf(this.costs.of(needs)) - freed;
    // What is on a player that something else has filled to the brim may stay, and be retagged.
    const allowanceBytes = needs.every(({ isRetag }) => isRetag)
      ? Math.max(0, -atFirst) + needs.length * this.facts.space.clusterBytes
      : 0;
    const besideOld = needs.filter((need) => need.from && !this.mayGoFirst(need));
    return (
      bytes <= left + allowanceBytes &&
      besideOld.every((need) => this.costs.fileBytesOf(need) <= Math.max(0, left))
    );
  }

  /** Only a sync's own track may be deleted before its replacement is on the player. */
  private mayGoFirst(need: Need): boolean {
    const replaced = this.replacedBy(need);
    return replaced !== undefined && isOnlyFrom(replaced, this.libraries);
  }

  private freedBy(need: Need): number {
    return this.costs.fileBytesOf(need) === 0 ? 0 : this.costs.bytesOnPlayer(this.replacedBy(need));
  }

  private totalBytesOf(tracks: Iterable<Track>): number {
    return [...tracks].reduce((sum, track) => sum + this.costs.bytesOnPlayer(track), 0);
  }
}
