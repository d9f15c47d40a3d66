// All that a plan knows of a player. None of it touches the player's disk.

import type { Fault } from '../../../shared/errors.ts';
import type { PlayerContents } from '../../../shared/model.ts';
import { once } from '../../../shared/once.ts';
import { volumeOf, type VolumeName } from '../../../shared/pair.ts';
import type { Model } from '../../../shared/player-models.ts';
import { computerMark } from '../home.ts';
import type { State } from '../storage/state.ts';
import type { Space } from '../storage/volume.ts';
import { goneTracks, type GoneTrack } from './gone.ts';
import type { OpenPlayer } from './open.ts';
import type { ExtrasHeld, Player } from './player.ts';

/** What its firmware allows, as functions of their arguments alone. */
export type PlayerRules = Pick<Player, 'plays' | 'placer' | 'checkLimits' | 'reservedBytes'>;

export interface PlayerFacts {
  root: string;
  model: Model;
  contents: PlayerContents;
  rules: PlayerRules;
  extras?: ExtrasHeld;
  /** On a paired player, that of both volumes together. */
  space: Space;
  /** Set on a paired player. `card` is absent while the card is out. */
  volumes?: { memory: Space; card?: Space };
  /** Its playlists cannot name the tracks of both volumes. */
  keepsListsApart?: boolean;
  /** Absent on a player that Cradle has not written to, and when it is damaged. */
  state?: State;
  stateBytes: number;
  stateFault?: Fault;
  /** Of Cradle's files that make the memory and the card a pair. */
  pairFaults: Fault[];
  /** Tracks that a sync had brought and the user has deleted. */
  gone: GoneTrack[];
  /** What an interrupted job left behind. None of it is a track. */
  leftovers: string[];
  leftoverBytes: number;
  unsettled: boolean;
  /** The room that the computer has for the last copies that a job takes off. */
  binFreeBytes: number;
  /** See `computerMark`. */
  computer: string;
  /** In milliseconds since 1970. */
  now: number;
}

export function factsOf(opened: OpenPlayer, binFreeBytes = Infinity): PlayerFacts {
  const { volume, model, player, stored, space, cardSpace, leftovers, leftoverBytes, unsettled } =
    opened;
  const extras = once(() => ({ held: player.extras }));
  return {
    root: volume.root,
    model,
    contents: player.contents,
    rules: {
      plays: (format) => player.plays(format),
      placer: () => player.placer(leftovers),
      checkLimits: (contents) => player.checkLimits(contents),
      reservedBytes: (size, clusterBytes) => player.reservedBytes(size, clusterBytes),
    },
    get extras() {
      return extras().held;
    },
    space: cardSpace ? together(space, cardSpace) : space,
    volumes: volume.parts && { memory: space, card: cardSpace },
    keepsListsApart: player.keepsListsApart,
    state: stored.state,
    stateBytes: (stored.bytes?.length ?? 0) + (stored.changes?.length ?? 0),
    stateFault: stored.fault,
    pairFaults: opened.pairFaults,
    gone: goneTracks(stored.state, player.contents.tracks),
    leftovers,
    leftoverBytes,
    unsettled,
    binFreeBytes,
    computer: computerMark(),
    now: Date.now(),
  };
}

function together(memory: Space, card: Space): Space {
  return {
    totalBytes: memory.totalBytes + card.totalBytes,
    freeBytes: memory.freeBytes + card.freeBytes,
    clusterBytes: Math.max(memory.clusterBytes, card.clusterBytes),
  };
}

/** One volume of a paired player, for counting its room. Both are taken to hold the whole state and all lists. */
export function factsOfVolume(facts: PlayerFacts, name: VolumeName): PlayerFacts {
  const { volumes, contents } = facts;
  const space = volumes?.[name];
  if (!space) return facts;
  const folders = contents.folders.filter(({ id }) => volumeOf(id) === name);
  const leftoverBytes = name === 'memory' ? facts.leftoverBytes : 0;
  return { ...facts, space, leftoverBytes, volumes: undefined, contents: { ...contents, folders } };
}
