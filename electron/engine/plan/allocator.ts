import { isOnlyFrom } from '../../../shared/claims.ts';
import type { Track } from '../../../shared/model.ts';
import type { VolumeName } from '../../../shared/pair.ts';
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
  /** On a paired player. */
  volume?: VolumeName;
}

export interface Schedule {
  /** In the order of writing. */
  taken: ScheduledNeed[];
  deletesAsItGoes: boolean;
  /** Some of the removable tracks go. */
  removes: boolean;
}

/** Gives one volume's room to groups of tracks, each whole or not at all. */
export class Allocator {
  private readonly budget: SpaceBudget;
  private readonly costs: Costs;
  /** Removable tracks whose room counts as free. A predecessor's room is its successor's alone. */
  private readonly leaving: Set<Track>;
  private readonly taken = new Map<string, { need: Need; bytes: number }>();
  /** Room that only the entries of the other volume's tracks may use, and how much they have used. */
  private readonly entries = { keptBytes: 0, usedBytes: 0 };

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

  get left(): number {
    return this.budget.left - this.entries.keptBytes;
  }

  keepForEntries(bytes: number): void {
    this.entries.keptBytes = Math.min(bytes, Math.max(0, this.budget.left));
  }

  /** What tracks take of this volume when their files go to the other one. */
  entryBytesOf(needs: Need[]): number {
    return needs.length > 0 ? this.budget.bytesOf(this.costs.of(needs, { isElsewhere: true })) : 0;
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

  /** `kept` are tracks that stay if `group` is taken. `elsewhere` goes to the other volume with it. */
  hasRoom(group: Need[], kept: Track[] = [], elsewhere: Need[] = []): boolean {
    const needs = withoutDuplicates(group);
    const freed = needs.reduce((sum, need) => sum + this.freedBy(need), 0);
    const staying = new Set(kept.filter((track) => this.leaving.has(track)));
    const bytes = this.totalBytesOf(staying) + this.budget.bytesOf(this.costs.of(needs)) - freed;
    const entryBytes = this.entryBytesOf(elsewhere);
    // A volume that is full is no reason to refuse what takes nothing of it.
    if (needs.length + staying.size + entryBytes === 0) return true;
    const { left, atFirst } = this.budget;
    // What is on a player that something else has filled to the brim may stay, and be retagged.
    const allowanceBytes =
      entryBytes === 0 && needs.every(({ isRetag }) => isRetag)
        ? Math.max(0, -atFirst) + needs.length * this.facts.space.clusterBytes
        : 0;
    const isNew = needs.some((need) => !this.replacedBy(need));
    const keptBytes = Math.max(entryBytes, isNew ? this.entries.keptBytes : 0);
    const besideOld = needs.filter((need) => need.from && !this.mayGoFirst(need));
    return (
      bytes + keptBytes <= left + allowanceBytes &&
      besideOld.every((need) => this.costs.fileBytesOf(need) <= Math.max(0, left))
    );
  }

  /** For what `hasRoom` has allowed. Returns the needs in the order of writing. */
  take(group: Need[], kept: Track[] = [], elsewhere: Need[] = []): Need[] {
    const staying = new Set(kept.filter((track) => this.leaving.has(track)));
    this.budget.spend({ ...noCost, bytes: this.totalBytesOf(staying) });
    for (const track of staying) this.leaving.delete(track);
    const needs = this.shrinkingFirst(withoutDuplicates(group));
    for (const need of needs) {
      const cost = this.costs.of([need], { count: true });
      this.taken.set(need.key, { need, bytes: this.budget.bytesOf(cost) });
      this.budget.spend({ ...cost, bytes: cost.bytes - this.freedBy(need) });
    }
    const entries = this.costs.of(elsewhere, { count: true, isElsewhere: true });
    const entryBytes = this.budget.bytesOf(entries);
    this.budget.spend(entries);
    this.entries.keptBytes = Math.max(0, this.entries.keptBytes - entryBytes);
    this.entries.usedBytes += entryBytes;
    return needs;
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
    return Math.max(1, this.budget.bytesOf(this.costs.of(needs)) - freed - this.left);
  }

  /** What was taken, in order, each with what must go before it can be written. */
  schedule(): Schedule {
    const taken = [...this.taken.values()];
    const atFirst = this.budget.atFirst - this.entries.usedBytes;
    let left = atFirst;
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
    const deletesAsItGoes = taken.reduce((sum, { bytes }) => sum + bytes, 0) > Math.max(0, atFirst);
    return {
      taken: fitted,
      deletesAsItGoes,
      removes: this.leaving.size > 0,
    };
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

function withoutDuplicates(needs: Need[]): Need[] {
  return [...new Map(needs.map((need) => [need.key, need])).values()];
}
