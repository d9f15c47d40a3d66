// A player shows a counter for each track, not single plays. The library remembers what each
// counter last showed, so that every play is counted once.

import type { Plays } from './stored.ts';

export interface Counter {
  /** Absent on a player that does not count. */
  playCount?: number;
  /** When Cradle copied the track to the player. A fresh copy's counter starts at 0. */
  copiedAt?: number;
}

/** `plays` after a look at a counter, or the very same if that tells nothing new. */
export function counted(
  plays: Plays[] | undefined,
  { player, formerly }: { player: string; formerly?: string },
  { playCount: shown, copiedAt }: Counter,
): Plays[] | undefined {
  if (shown === undefined) return plays;
  const known =
    plays?.find((one) => one.player === player) ?? plays?.find((one) => one.player === formerly);
  if (!known && shown === 0) return plays;
  if (known?.player === player && known.last === shown && known.copiedAt === copiedAt) return plays;
  const { last = 0, total = 0 } = known ?? {};
  // Rockbox keeps its counter for a file that is back before it has noticed that it was gone.
  const isFreshCopy = copiedAt !== undefined && copiedAt !== known?.copiedAt && shown !== last;
  const added = isFreshCopy || shown < last ? shown : shown - last;
  const others = (plays ?? []).filter((one) => one !== known);
  return [...others, { player, last: shown, total: total + added, copiedAt }];
}
