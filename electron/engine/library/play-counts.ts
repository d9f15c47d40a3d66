// A player shows a counter for each track, not single plays. The library remembers what each
// counter last showed, so that every play is counted once.

import type { Plays } from './stored.ts';

export interface Counter {
  /** Absent on a player that does not count. */
  playCount?: number;
  /** When Cradle copied the track to the player. A fresh copy's counter starts at 0. */
  copiedAt?: number;
  /** Only where the player tells. */
  lastPlayedAt?: number;
}

/** The library's plays after a look at a counter, or the very same if that tells nothing new. */
export function counted(
  { plays, lastPlayedAt: playedBefore = 0 }: { plays?: Plays[]; lastPlayedAt?: number },
  { player, formerly }: { player: string; formerly?: string },
  { playCount: shown, copiedAt, lastPlayedAt }: Counter,
): Plays[] | undefined {
  if (shown === undefined) return plays;
  const own = plays?.filter((one) => one.player === player) ?? [];
  // A track that comes out of the bin takes its counter along, also to another player.
  const isSameCopy = (one: Plays): boolean => copiedAt !== undefined && one.copiedAt === copiedAt;
  const known =
    own.find(isSameCopy) ??
    plays?.find((one) => isSameCopy(one) && one.last <= shown) ??
    own.at(-1) ??
    plays?.find((one) => one.player === formerly);
  if (!known && shown === 0) return plays;
  if (known?.player === player && known.last === shown && known.copiedAt === copiedAt) return plays;
  const { last = 0, total = 0 } = known ?? {};
  const isPlayedSince = lastPlayedAt === undefined ? undefined : lastPlayedAt > playedBefore;
  // Rockbox keeps its counter for a file that is back before it has noticed that it was gone.
  const isFreshCopy =
    copiedAt !== undefined && copiedAt !== known?.copiedAt && (shown !== last || isPlayedSince);
  // A counter that falls without a play has come back with an older database.
  const hasRestarted = shown < last && isPlayedSince !== false;
  const added = isFreshCopy || hasRestarted ? shown : Math.max(0, shown - last);
  const others = (plays ?? []).filter((one) => one !== known);
  return [...others, { player, last: shown, total: total + added, copiedAt }];
}
