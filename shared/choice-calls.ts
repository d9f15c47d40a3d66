// The part of the page's contract that concerns what a player is to hold.

import * as v from 'valibot';
import { choiceOptionsSchema, tickSchema, type ChoiceOptions, type Tick } from './choice.ts';
import type { Fault } from './errors.ts';
import { takes, text } from './ipc-call.ts';

const choiceEditSchema = v.variant('kind', [
  /** `untick` undoes `tick`, so a fill may still bring it. `allow` undoes `leave-out`. */
  v.object({ kind: v.picklist(['tick', 'untick', 'leave-out', 'allow']), tick: tickSchema }),
  /** Takes these off the lists of what is ticked and what is left out, and changes nothing else. */
  v.object({ kind: v.literal('forget'), ticks: v.array(tickSchema) }),
  v.object({ kind: v.picklist(['untick-all', 'forget-missing']) }),
  /** An option that is given as undefined is cleared. */
  v.object({ kind: v.literal('set'), options: v.partial(choiceOptionsSchema) }),
]);
export type ChoiceEdit = v.InferOutput<typeof choiceEditSchema>;

/** What a choice says of a track. */
export const trackStates = { unticked: 0, ticked: 1, leftOut: 2 } as const;

export interface ShownTick extends Tick {
  name: string;
  /** How many tracks it names, and what they take on the player. */
  tracks: number;
  bytes: number;
  /** The place in the library of a track whose cover can stand for it. */
  first?: number;
}

/** The latest of a list of ticks, which may be very long. */
export interface ShownTicks {
  latest: ShownTick[];
  count: number;
}

export interface ChoiceView extends ChoiceOptions {
  /** Of the library that it describes. */
  revision: number;
  ticks: ShownTicks;
  leftOut: ShownTicks;
  /** The names of ticks that name nothing in the library now. They are kept. */
  missing: string[];
  /** One of `trackStates` for each track of the library, by its `index`. */
  states: Uint8Array;
  /** By `keyOf`: the playlists and ratings that are ticked, which their tracks do not tell. */
  tickedLists: string[];
  /** How many tracks the ticks bring. An episode that has been heard is not among them. */
  tracks: number;
  /** The player holds a fill, which could be drawn again. */
  hasFill: boolean;
  faults: Fault[];
}

/** A change after which the choice fits. The engine has planned the sync to be sure. */
export interface WayOut {
  label: string;
  figure: string;
  edits: ChoiceEdit[];
  /** The player's bit rate is to be set to this. */
  bitrate?: number;
}

/** The player as a sync would leave it, from that sync's own plan. */
export interface ChoiceCost {
  tickedBytes: number;
  fillBytes: number;
  /** Music on the player that is not ticked and will not go. */
  stayingBytes: number;
  /** The free space that music can have now. */
  freeBytes: number;
  /** How much too large the ticked tracks are, or 0. */
  overBytes: number;
  /** The places in the library of the tracks that the fill brings or keeps. */
  filled: Uint32Array;
  ways: WayOut[];
  /** Why the sync would be refused. */
  fault?: Fault;
}

const player = { player: text };

export const choiceCalls = {
  /** Reads the player again. `sizes` is what each track of the library takes on it, by `index`. */
  openChoice: takes(player).gives<{ choice: ChoiceView; sizes: Uint32Array }>(),
  editChoice: takes({ ...player, edits: v.array(choiceEditSchema) }).gives<ChoiceView>(),
  /** Gives nothing if the choice was edited while it was being worked out. */
  costChoice: takes(player).gives<ChoiceCost | undefined>(),
  /** Frees what the engine holds for the sync page and the podcasts page. */
  closeChoice: takes({}),
};
