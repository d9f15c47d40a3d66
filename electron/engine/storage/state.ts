// Cradle's state on a player. The memory of a pair holds all of it, since the card may be out.
// The card also holds that of its own tracks, since it may be used without the memory.

import * as v from 'valibot';
import type { Track } from '../../../shared/model.ts';
import { pathOn, pathOnVolume, volumeOf } from '../../../shared/pair.ts';
import { PathMap } from '../../../shared/path-map.ts';
import { choicesIn, joinedChoices } from '../ticks/synced.ts';
import { setAside } from './durable.ts';
import {
  checksumOfState,
  readStateFile,
  statePath,
  writeStateFile,
  type StateFile as OwnFile,
} from './state-file.ts';
import { stateVersion, type State } from './state-schema.ts';
import type { Volume } from './volume.ts';

export { decodeState, encodeState, statePath } from './state-file.ts';
export type { State };

export interface StateFile extends OwnFile {
  /** What each volume of a pair holds. `state` is then the two together. */
  parts?: { memory: OwnFile; card: OwnFile };
}

export function newState(model: State['model']): State {
  const identity = Math.random().toString(36).slice(2) + Date.now().toString(36);
  return {
    version: stateVersion,
    identity,
    model,
    settings: {},
    libraries: [],
    syncedLists: [],
    tracks: [],
  };
}

export async function readState(volume: Volume): Promise<StateFile> {
  const memory = await readStateFile(volume);
  if (!volume.parts?.card) return memory;
  const card = await readStateFile(volume.parts.card);
  const parts = { memory, card };
  if (card.fault && card.fault.code !== 'damaged') {
    return { ...memory, parts, fault: { ...card.fault, path: pathOn('card', statePath) } };
  }
  const isInStep = memory.state?.cardRevision === checksumOfState(card);
  const isUnusable = memory.fault && memory.fault.code !== 'damaged';
  if (!card.state || isInStep || isUnusable) return { ...memory, parts };
  // A memory without a state has the same identity at each opening, until that is written.
  const { model, identity } = card.state;
  const own = memory.state ?? { ...newState(model), identity: `memory-${identity}`.slice(0, 64) };
  return { ...memory, parts, state: withCard(own, card.state) };
}

/** Returns what the player then holds, for the next call. */
export async function writeState(
  volume: Volume,
  before: StateFile,
  next: State,
): Promise<StateFile> {
  const state = volume.parts ? { ...next, tracks: next.tracks.map(asStored) } : next;
  const cardVolume = volume.parts?.card;
  if (!before.parts || !cardVolume) return writeStateFile(volume, before, state);
  const old = before.parts.card;
  if (old.fault && old.bytes) await setAside(cardVolume, statePath, old.bytes);
  // The card first: after a cut between the two, its state counts, as if it had been used alone.
  const card = await writeStateFile(cardVolume, old, partOfCard(state, old.state));
  const cardRevision = checksumOfState(card);
  const memory = await writeStateFile(volume, before.parts.memory, { ...state, cardRevision });
  return { ...memory, parts: { memory, card } };
}

/** A track's path says which volume it is on, and whether that is there is seen at each opening. */
function asStored(track: State['tracks'][number]): State['tracks'][number] {
  const { volume, isAway, ...stored } = track as Track;
  return stored;
}

function partOfCard(state: State, own = newState(state.model)): State {
  const tracks = state.tracks
    .filter(({ path }) => volumeOf(path) === 'card')
    .map((track) => ({ ...track, path: pathOnVolume(track.path) }));
  const driver = withFiles(own.driver, (_, kind) =>
    filesOf(state.driver, kind)
      .filter(({ path }) => volumeOf(path) === 'card')
      .map((file) => ({ ...file, path: pathOnVolume(file.path) })),
  );
  const { model, libraries } = state;
  // The memory has taken these in. Left here, they would come back after being unticked.
  const settings = { ...own.settings, sync: undefined };
  const taken = { settings, choices: undefined, syncedLists: [], journal: undefined };
  return { ...own, ...taken, model, libraries, driver, tracks };
}

/** For a card that has just been paired, or has been changed without the memory. */
function withCard(memory: State, card: State): State {
  const onCard = <File extends { path: string }>(file: File): File => ({
    ...file,
    path: pathOn('card', file.path),
  });
  const own = memory.tracks.filter(({ path }) => volumeOf(path) === 'memory');
  const ownIds = new Set(own.map(({ id }) => id));
  const remembered = new PathMap(memory.tracks);
  // Each player has its own id for a library.
  const libraryIds = new Map(
    card.libraries.map(({ id, path }) => {
      const known = memory.libraries.find((one) => one.id === id || one.path === path);
      return [id, known?.id ?? id];
    }),
  );
  const idOf = (library: string): string => libraryIds.get(library) ?? library;

  const tracks = card.tracks.map(onCard).map((track) => {
    const { origin } = track;
    const claims = Object.entries(origin?.libraries ?? {}).map(([id, tags]) => [idOf(id), tags]);
    const libraries = Object.fromEntries(claims) as Record<string, string>;
    return {
      ...track,
      ...laterStars(track, remembered.get(track.path)),
      // The driver gives a track without an id a free one.
      id: ownIds.has(track.id) ? '' : track.id,
      ...(origin?.libraries && { origin: { ...origin, libraries } }),
    };
  });
  // The card may have lost its state. Those of these whose files are gone are no tracks anyway.
  const known = new PathMap(tracks);
  const forgotten = memory.tracks.filter(
    ({ path }) => volumeOf(path) === 'card' && !known.get(path),
  );
  const isKnown = (id: string): boolean => memory.libraries.some((one) => one.id === idOf(id));
  const lists = card.syncedLists
    .map((list) => ({ ...list, library: idOf(list.library) }))
    .filter(({ name }) => !memory.syncedLists.some((list) => list.name === name));
  const journal = card.journal && {
    arriving: card.journal.arriving.map((file) => ({
      ...file,
      temporary: pathOn('card', file.temporary),
      track: onCard(file.track),
    })),
    leaving: card.journal.leaving.map(onCard),
  };
  const choices = choicesIn(card).map((one) => ({ ...one, libraries: one.libraries.map(idOf) }));
  return {
    ...memory,
    ...(choices.length > 0 && {
      choices: joinedChoices(choicesIn(memory), choices),
      settings: { ...memory.settings, sync: memory.settings.sync ?? card.settings.sync },
    }),
    libraries: [...card.libraries.filter(({ id }) => !isKnown(id)), ...memory.libraries],
    syncedLists: [...memory.syncedLists, ...lists],
    tracks: [...own, ...forgotten, ...tracks],
    gone: memory.gone ?? card.gone,
    driver: withFiles(memory.driver, (files, kind) => [
      ...files.filter(({ path }) => volumeOf(path) === 'memory'),
      ...filesOf(card.driver, kind).map(onCard),
    ]),
    journal: memory.journal ?? journal,
  };
}

/** A track can be rated while its card is out, and on the card alone. */
function laterStars(onCard: Track, inMemory?: Track): Partial<Track> {
  const isLater = (inMemory?.rated?.at ?? 0) > (onCard.rated?.at ?? 0);
  if (!isLater || inMemory?.bytes !== onCard.bytes) return {};
  return { rating: inMemory.rating, rated: inMemory.rated };
}

/** The driver's records of the files that Cradle wrote beside tracks, which go with their volume. */
const fileKinds = ['covers', 'lyrics'] as const;
const filesSchema = v.array(v.looseObject({ path: v.string() }));
type Files = v.InferOutput<typeof filesSchema>;

function filesOf(driver: unknown, kind: string): Files {
  const files = (driver as Record<string, unknown> | null | undefined)?.[kind];
  return v.is(filesSchema, files) ? files : [];
}

function withFiles(driver: unknown, change: (files: Files, kind: string) => Files): unknown {
  const changed = fileKinds.map((kind) => [kind, change(filesOf(driver, kind), kind)]);
  return { ...(driver as object), ...Object.fromEntries(changed) };
}
