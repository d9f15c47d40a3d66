import type { RatedSlot } from './state.ts';

export interface Slots {
  /** By folded path. */
  slots: Map<string, number>;
  stars: (number | undefined)[];
  textOf(path: string): string;
}

/**
 * Returns the function that tells what the user set on the player since the slots stood as in
 * `before`: stars, 0 for stars taken away, or undefined for nothing. A refresh changes slots as
 * well. It may wipe them, or renumber the tracks with or without moving their stars.
 */
export function starsSetOnPlayer(
  before: RatedSlot[],
  now: Slots,
): (path: string) => number | undefined {
  const byPath = new Map(before.map((rated) => [rated.path, rated]));
  const bySlot = new Map(before.map((rated) => [rated.slot, rated]));
  const starsOf = (path: string): number | undefined => now.stars[now.slots.get(path) ?? -1];
  const count = (list: RatedSlot[], test: (rated: RatedSlot) => boolean): number =>
    list.filter(test).length;
  const followed = ({ path, stars }: RatedSlot): boolean => starsOf(path) === stars;

  const displaced = before.filter(({ path, slot }) => now.slots.get(path) !== slot);
  const stayed = count(displaced, ({ slot, stars }) => now.stars[slot] === stars);
  const starsLeftBehind = stayed * 2 >= displaced.length && stayed > count(displaced, followed);
  // One zero among ratings that mostly stand is the user's doing. More is a wipe.
  const wiped = count(before, ({ path }) => starsOf(path) === 0) > count(before, followed);

  return (path) => {
    const [slot, stars, last] = [now.slots.get(path), starsOf(path), byPath.get(path)];
    if (slot === undefined || stars === (last?.stars ?? 0)) return undefined;
    // A refresh may also take a retagged file for a new one.
    const isSame = slot === last?.slot && last.text === now.textOf(path);
    if (stars === 0) return isSame && !wiped ? 0 : undefined;
    return starsLeftBehind && bySlot.get(slot)?.stars === stars ? undefined : stars;
  };
}
