// The part of the page's contract that concerns the listening history.

import type { Fault } from './errors.ts';
import { takes } from './ipc-call.ts';
import type { KeptPlay, SavedPlays } from './plays.ts';

export const playsCalls = {
  /** The plays that count as listens, the newest first. */
  readHistory: takes({}).gives<{ plays: KeptPlay[]; faults: Fault[] }>(),
  /** Asks where to save the whole history as a `.scrobbler.log`. */
  saveHistory: takes({}).gives<SavedPlays | undefined>(),
};
