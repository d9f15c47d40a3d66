// The window has one history, for the library and every player, in the order that the user acted.

import { create } from 'zustand';
import type { Direction, SidebarState } from '../../shared/ipc.ts';
import { call } from '../bridge.ts';
import { attempt, tell } from '../ui/toasts.ts';

export interface Step extends Record<Direction, () => unknown> {
  /** What was done, as the menu puts it after "Undo": `Delete “Gym”`. */
  label: string;
  /** Lets `forget` find the step. */
  key?: string;
}

const maxSteps = 100;

/** The next step of each direction is the last. */
export const useHistory = create<Record<Direction, Step[]>>(() => ({ undo: [], redo: [] }));

export function record(step: Step): void {
  useHistory.setState(({ undo }) => ({ undo: [...undo, step].slice(-maxSteps), redo: [] }));
}

/** Drops the steps with this key, which can no longer be taken. */
export function forget(key: string): void {
  const stays = (step: Step): boolean => step.key !== key;
  useHistory.setState(({ undo, redo }) => ({ undo: undo.filter(stays), redo: redo.filter(stays) }));
}

/** Says what it did, because the change may be in a place that is not in view. */
export function undoOrRedo(direction: Direction): void {
  const history = useHistory.getState();
  const step = history[direction].at(-1);
  if (!step) return tell(`There is nothing to ${direction}.`);
  const opposite = direction === 'undo' ? 'redo' : 'undo';
  useHistory.setState({
    [direction]: history[direction].slice(0, -1),
    [opposite]: [...history[opposite], step],
  });
  tell(`${direction === 'undo' ? 'Undo' : 'Redo'}: ${step.label}`);
  attempt(Promise.resolve(step[direction]()));
}

let playerSteps = new Set<string>();

/** The main process keeps each player's steps, and says which of them still hold. */
export function followPlayerSteps({ players }: SidebarState): void {
  const before = playerSteps;
  playerSteps = new Set(players.flatMap(({ steps }) => steps.map(({ id }) => id)));
  for (const id of before) if (!playerSteps.has(id)) forget(id);
  for (const { path: player, steps } of players) {
    for (const { id: step, label, isUndone } of steps) {
      if (before.has(step) || isUndone) continue;
      record({
        key: step,
        label,
        undo: () => call('undo', { player, step }),
        redo: () => call('redo', { player, step }),
      });
    }
  }
}
