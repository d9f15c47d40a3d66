import { groupBy } from '../../../lists.ts';

export type Side = 'before' | 'after';

/** Pairs the items of two versions, by ever looser keys. What no key pairs is left over. */
export class Pairing<Item> {
  constructor(
    public onlyBefore: Item[],
    public onlyAfter: Item[],
  ) {}

  /**
   * Takes out the pairs that share a key, in order. An item without a key pairs with none.
   * `order` is for sorted items: it is 0 for a pair, and otherwise says which comes first.
   */
  by(
    keyOf: (item: Item) => string | undefined,
    order: (before: Item, after: Item) => number = () => 0,
  ): [before: Item, after: Item][] {
    const waiting = groupBy([...this.onlyBefore.entries()].reverse(), ([, item]) => keyOf(item));
    waiting.delete(undefined);
    const pairs: [Item, Item][] = [];
    const taken = new Set<number>();
    this.onlyAfter = this.onlyAfter.filter((after) => {
      const queue = waiting.get(keyOf(after)) ?? [];
      for (let next = queue.at(-1); next; next = queue.at(-1)) {
        const difference = order(next[1], after);
        if (difference > 0) break;
        queue.pop();
        if (difference < 0) continue;
        taken.add(next[0]);
        pairs.push([next[1], after]);
        return false;
      }
      return true;
    });
    this.onlyBefore = this.onlyBefore.filter((_, index) => !taken.has(index));
    return pairs;
  }

  leftOver(): [Side, Item][] {
    return [
      ...this.onlyBefore.map((item): [Side, Item] => ['before', item]),
      ...this.onlyAfter.map((item): [Side, Item] => ['after', item]),
    ];
  }
}
