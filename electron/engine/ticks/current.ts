// The one choice of a player and a library. The player holds it as it was last synced, so that it
// travels to another computer. What the window has changed since waits on this computer.

import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import * as v from 'valibot';
import { keyOf, type SyncChoice } from '../../../shared/choice.ts';
import type { Fault } from '../../../shared/errors.ts';
import type { TrackIndex } from '../match/references.ts';
import type { PlayerFacts } from '../players/facts.ts';
import { existsOnDisk } from '../storage/disk-names.ts';
import { loadHomeFile, updateHomeFile, type HomeFile } from '../storage/home-file.ts';
import type { State } from '../storage/state.ts';
import type { LibraryComparison } from '../types/match.ts';
import { choiceOfFlags, choiceSchema, type KeptChoice, type KeptTick } from './kept.ts';
import type { SyncedChoice } from './kept.ts';
import { placeOnDisk } from './places.ts';
import { choicesIn, optionsOf } from './synced.ts';

/** Whose choice it is. */
export interface Owner {
  /** The player's identity, if it has one yet, and its path. */
  player: { identity?: string; path: string };
  /** The library's folders: the id by which the player knows each, and its path as given. */
  folders: { id: string; path: string }[];
  index: TrackIndex;
}

export function ownerOf(
  { state, root }: PlayerFacts,
  { libraries }: LibraryComparison,
  index: TrackIndex,
): Owner {
  return {
    player: { identity: state?.identity, path: root },
    folders: libraries.map(({ known, folder }) => ({ id: known.id, path: folder.path })),
    index,
  };
}

const editSchema = v.object({
  /** The player's identity, or its path until it has one. */
  player: v.string(),
  libraries: v.array(v.string()),
  /** The library's first folder, for a library that the player has not met. */
  folder: v.string(),
  /** What finds such a library after a move. */
  library: v.optional(v.object({ root: v.string(), sample: v.array(v.string()) })),
  /** Stays the same from edit to edit, while `serial` counts them. */
  id: v.string(),
  serial: v.number(),
  /** The revision of the player's choice that was edited. A sync with another choice ends it. */
  basis: v.number(),
  choice: choiceSchema,
});
type Edit = v.InferOutput<typeof editSchema>;

interface Version1 {
  drafts?: { player: string; draft: SyncChoice & { everything: boolean } }[];
  identities?: Record<string, string>;
}

const file: HomeFile<{ edits: Edit[] }> = {
  name: 'ticks.json',
  kind: 'irreplaceable',
  holds: 'ticks',
  version: 2,
  schema: v.object({ edits: v.array(editSchema) }),
  migrations: { 1: fromVersion1 },
  empty: { edits: [] },
};

export interface CurrentChoice {
  /** Absent if nothing has ever been chosen. */
  choice?: KeptChoice;
  /** What the player holds of it. */
  synced?: SyncedChoice;
  /** Set when `choice` has been edited since the last sync. */
  edit?: SyncedChoice['edit'];
  faults: Fault[];
}

export async function currentChoice(owner: Owner, state?: State): Promise<CurrentChoice> {
  const synced = syncedChoiceOf(owner, state);
  const { value, faults } = await loadHomeFile(file);
  const edit = value.edits.findLast(isOf(owner));
  const isPending =
    edit &&
    (edit.id === synced?.edit?.id
      ? edit.serial > synced.edit.serial
      : edit.basis === (synced?.revision ?? 0));
  if (!isPending) return { choice: synced?.choice, synced, faults };
  return { choice: edit.choice, synced, edit: { id: edit.id, serial: edit.serial }, faults };
}

export async function saveEdit(owner: Owner, choice: KeptChoice, state?: State): Promise<void> {
  const { player, folders } = owner;
  await updateHomeFile(file, ({ edits }) => {
    const last = edits.findLast(isOf(owner));
    const edit: Edit = {
      player: player.identity ?? player.path,
      libraries: folders.map(({ id }) => id),
      folder: folders[0]?.path ?? '',
      library: owner.index.describeLibrary(),
      id: last?.id ?? randomUUID(),
      serial: (last?.serial ?? 0) + 1,
      basis: syncedChoiceOf(owner, state)?.revision ?? 0,
      choice,
    };
    return { edits: [...edits.filter((other) => !isOf(owner)(other)), edit] };
  });
}

/** For an edit that the player now holds. One that was made during the sync stays. */
export async function forgetEdit({ id, serial }: NonNullable<SyncedChoice['edit']>): Promise<void> {
  await updateHomeFile(file, ({ edits }) => ({
    edits: edits.filter((edit) => edit.id !== id || edit.serial !== serial),
  }));
}

/** The player's choices with `next` among them: the last sync's stays last. */
export function choicesWith(next: SyncedChoice, state?: State, isUnsynced = false): SyncedChoice[] {
  const isReplaced = ({ libraries }: SyncedChoice): boolean =>
    libraries.every((id) => next.libraries.includes(id));
  const all = choicesIn(state);
  const others = all.filter((other) => !isReplaced(other));
  const last = all.at(-1);
  return isUnsynced && last && !isReplaced(last)
    ? others.toSpliced(-1, 0, next)
    : [...others, next];
}

export function isSameChoice(a: KeptChoice, b: KeptChoice): boolean {
  const textOf = ({ everything, fill, episodes, ticks, except, ...rest }: KeptChoice): string =>
    JSON.stringify([
      [everything, fill, episodes?.order, episodes?.count, rest.delete],
      ...[ticks, except].map((list) => list.map(keyOf).sort()),
    ]);
  return textOf(a) === textOf(b);
}

/** Folders that were synced one by one, and are now one library, bring their choices together. */
function syncedChoiceOf({ folders }: Owner, state?: State): SyncedChoice | undefined {
  let open = folders;
  const parts = choicesIn(state)
    .toReversed()
    .flatMap((synced) => {
      const own = open.filter(({ id }) => synced.libraries.includes(id));
      open = open.filter((folder) => !own.includes(folder));
      return own.length > 0 ? { synced, own } : [];
    });
  const [latest, another] = parts;
  if (!latest || !another) return latest?.synced;
  const choices = parts.map(({ synced }) => synced.choice);
  const everything = choices.every((choice) => choice.everything);
  const ticks = parts.flatMap(({ synced: { choice }, own }): KeptTick[] =>
    choice.everything && !everything
      ? own.map(({ path }) => ({ kind: 'path', value: path }))
      : choice.ticks,
  );
  const choice: KeptChoice = {
    everything,
    ...optionsOf(choices),
    ticks,
    except: choices.flatMap(({ except }) => except),
  };
  const drawn = parts.find(({ synced }) => synced.choice.fill)?.synced.drawn;
  return { ...latest.synced, choice, drawn };
}

function isOf({ player, folders, index }: Owner): (edit: Edit) => boolean {
  return ({ libraries, folder, library, ...edit }) => {
    if (edit.player !== player.identity && edit.player !== player.path) return false;
    if (folders.some(({ id, path }) => libraries.includes(id) || folder === path)) return true;
    return library !== undefined && !existsOnDisk(folder) && index.owns({ library });
  };
}

/** Version 1 held flags, and apart from them the sound of some ticked tracks and albums. */
function fromVersion1({ drafts = [], identities = {} }: Version1): { edits: Edit[] } {
  const withSound = (tick: KeptTick, library: string): KeptTick => {
    const field = { album: 'albumIds', path: 'only' }[tick.kind as string];
    const identity = identities[`${field} ${tick.value}`];
    const path = join(placeOnDisk(library) ?? library, tick.value);
    return identity ? { ...tick, sample: [{ identity, path, title: '', album: '' }] } : tick;
  };
  const edits = drafts.map(({ player, draft }, at): Edit => {
    const { ticks, ...rest } = choiceOfFlags(draft);
    const choice = {
      ...rest,
      everything: draft.everything,
      ticks: ticks.map((tick) => withSound(tick, draft.library)),
    };
    const id = `version-1-${at}`;
    return { player, libraries: [], folder: draft.library, id, serial: 1, basis: 0, choice };
  });
  return { edits };
}
