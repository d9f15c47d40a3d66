// The plays of all players, kept on the computer: a player's own logs get deleted, and they name
// only files, which mean nothing once a track has left.

import * as v from 'valibot';
import { describeFault, toFault, type Fault } from '../../../shared/errors.ts';
import { keptPlaySchema, withoutRepeats, type KeptPlay } from '../../../shared/plays.ts';
import { demoFolder } from '../players/demo-space.ts';
import type { OpenPlayer } from '../players/open.ts';
import { isInside } from '../storage/containment.ts';
import { loadHomeFile, updateHomeFile, type HomeFile } from '../storage/home-file.ts';

const historyFile: HomeFile<{ plays: KeptPlay[] }> = {
  name: 'history/plays.json',
  kind: 'irreplaceable',
  holds: 'listening history',
  keepsBackups: true,
  version: 1,
  schema: v.object({ plays: v.array(keptPlaySchema) }),
  empty: { plays: [] },
};

/** Adds a player's new plays to the history. A failure must not stop a job, so it gives notices. */
export async function keepPlays(opened: OpenPlayer): Promise<string[]> {
  const reported = reportedBy(opened);
  // Nobody has heard the plays of a demo player.
  if (reported.length === 0 || isInside(opened.volume.root, demoFolder())) return [];
  try {
    await updateHomeFile(historyFile, ({ plays }) => ({
      plays: withoutRepeats([...withPlayer(plays, reported), ...reported]),
    }));
    return [];
  } catch (error) {
    return [`The player’s plays were not added to the history. ${describeFault(toFault(error))}`];
  }
}

/** A player gets its identity when Cradle first writes to it, and its earlier plays get it then. */
function withPlayer(kept: KeptPlay[], reported: KeptPlay[]): KeptPlay[] {
  const keyOf = ({ stamp, path, title }: KeptPlay): string => `${stamp} ${path ?? title}`;
  const players = new Map(reported.map((play) => [keyOf(play), play.player]));
  return kept.map((play) => (play.player ? play : { ...play, player: players.get(keyOf(play)) }));
}

/** All plays, the oldest first. Those without a date stand in front. */
export async function loadHistory(): Promise<{ plays: KeptPlay[]; faults: Fault[] }> {
  const { value, faults } = await loadHomeFile(historyFile);
  return { plays: inOrder(value.plays), faults };
}

/** What the history and its own logs hold of one player. Nothing is stored. */
export async function playsOf(opened: OpenPlayer): Promise<{ plays: KeptPlay[]; faults: Fault[] }> {
  const { plays, faults } = await loadHistory();
  const identity = opened.stored.state?.identity;
  const kept = plays.filter(({ player }) => identity !== undefined && player === identity);
  return { plays: inOrder(withoutRepeats([...kept, ...reportedBy(opened)])), faults };
}

function reportedBy({ player: { history = [] }, stored, model }: OpenPlayer): KeptPlay[] {
  return history.map((play) => ({
    ...play,
    player: stored.state?.identity,
    playerName: model.name,
  }));
}

function inOrder(plays: KeptPlay[]): KeptPlay[] {
  return plays.toSorted((a, b) => (a.startedAt ?? 0) - (b.startedAt ?? 0));
}
