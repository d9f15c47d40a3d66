// Which tracks a draft takes, and how a click on something changes the draft.

import type { LibraryTrack, MusicLibrary } from '../../shared/music-library.ts';
import type { SyncDraft } from '../../shared/sync-draft.ts';
import { findMoved } from './moved-ticks.ts';
import { tickableOf, type Tickable } from './tickables.ts';
import { keyOf, ticksOf, withTicks, type Tick } from './ticks.ts';

export interface Chosen {
  library: MusicLibrary;
  draft: SyncDraft;
  /** What the draft's ticks name, by `keyOf` their own tick. */
  ticked: Map<string, Tickable>;
  /** Ticks that name nothing in the library now. They are kept, but no sync is given them. */
  stale: Tick[];
  /** Not while a tick is stale, since what it brought to the player would go. */
  removes: boolean;
  /** How many ticks take each track, by its index. 0 for a track that is left out. */
  counts: Uint16Array;
}

export type TickState = boolean | 'mixed';

export function chosenBy(
  library: MusicLibrary,
  draft: SyncDraft,
  identities: Record<string, string> = {},
): Chosen {
  const ticked = new Map<string, Tickable>();
  const stale: Tick[] = [];
  for (const tick of ticksOf(draft)) {
    const tickable = tickableOf(library, tick) ?? findMoved(library, tick, identities[keyOf(tick)]);
    if (tickable) ticked.set(keyOf(tickable.tick), tickable);
    else stale.push(tick);
  }
  const counts = countsOf(library, draft, ticked.values());
  for (const { index } of leftOutBy(library, draft)) counts[index] = 0;
  const removes = draft.delete && (draft.everything || stale.length === 0);
  return { library, draft, ticked, stale, removes, counts };
}

export function stateOf({ ticked, counts, draft }: Chosen, tickable: Tickable): TickState {
  if (needsOwnTick(tickable, draft)) return ticked.has(keyOf(tickable.tick));
  let taken = 0;
  for (const { index } of tickable.tracks) if (counts[index]) taken++;
  return taken === tickable.tracks.length || (taken > 0 && 'mixed');
}

export function toggled(chosen: Chosen, tickable: Tickable): SyncDraft {
  return stateOf(chosen, tickable) === true ? untick(chosen, tickable) : tick(chosen, tickable);
}

/** Takes these ticks away, and leaves what other ticks take. */
export function withoutTicks(chosen: Chosen, tickables: Tickable[]): SyncDraft {
  const others = new Map(chosen.ticked);
  for (const { tick } of tickables) others.delete(keyOf(tick));
  return draftWith(chosen, [...others.values()], leftOutBy(chosen.library, chosen.draft));
}

/** The draft without its stale ticks. */
export function withLiveTicks({ draft, ticked }: Chosen): SyncDraft {
  const ticks = [...ticked.values()].map(({ tick }) => tick);
  return withTicks(draft, ticks);
}

function tick(chosen: Chosen, tickable: Tickable): SyncDraft {
  const { library, draft } = chosen;
  const inside = new Set(tickable.tracks);
  const leftOut = leftOutBy(library, draft).filter((track) => !inside.has(track));
  const ticks = [...chosen.ticked.values()];
  const counts = countsOf(library, draft, ticks);
  const needsTick =
    needsOwnTick(tickable, draft) || tickable.tracks.some(({ index }) => !counts[index]);
  return draftWith(chosen, needsTick ? [...ticks, tickable] : ticks, leftOut);
}

/** Its own tick goes. If wider ticks take all of it even so, it becomes an exception to them. */
function untick(chosen: Chosen, tickable: Tickable): SyncDraft {
  const { library, draft } = chosen;
  const without = withoutTicks(chosen, [tickable]);
  if (stateOf(chosenBy(library, without), tickable) !== true) return without;
  const inside = new Set(tickable.tracks);
  const wider = [...chosen.ticked.values()].filter(
    (other) => needsOwnTick(other, draft) || other.tracks.some((track) => !inside.has(track)),
  );
  return draftWith(chosen, wider, [...leftOutBy(library, draft), ...tickable.tracks]);
}

/** A playlist reaches the player only if it is ticked itself, whatever else brings its tracks. */
function needsOwnTick({ kind }: Tickable, { everything }: SyncDraft): boolean {
  return !everything && (kind === 'playlists' || kind === 'rating');
}

/** An exception is kept only while some tick would take it, and names whole albums as albums. */
function draftWith(chosen: Chosen, ticks: Tickable[], leftOut: LibraryTrack[]): SyncDraft {
  const { library, draft, stale } = chosen;
  const counts = countsOf(library, draft, ticks);
  const exceptions = new Set(leftOut.filter(({ index }) => counts[index]));
  const except: string[] = [];
  for (const value of new Set([...exceptions].map(({ albumId }) => albumId))) {
    const tracks = tickableOf(library, { field: 'albumIds', value })?.tracks ?? [];
    const members = tracks.filter((track) => exceptions.has(track));
    if (members.length === tracks.length) except.push(value);
    else for (const { id } of members) except.push(id);
  }
  return withTicks({ ...draft, except }, [...stale, ...ticks.map(({ tick }) => tick)]);
}

function countsOf(library: MusicLibrary, draft: SyncDraft, ticks: Iterable<Tickable>): Uint16Array {
  const counts = new Uint16Array(library.tracks.length);
  if (draft.everything) return counts.fill(1);
  for (const { tracks } of ticks) {
    for (const { index } of tracks) counts[index] = (counts[index] ?? 0) + 1;
  }
  return counts;
}

function leftOutBy({ tracks }: MusicLibrary, { except = [] }: SyncDraft): LibraryTrack[] {
  const ids = new Set(except);
  return ids.size > 0 ? tracks.filter(({ id, albumId }) => ids.has(albumId) || ids.has(id)) : [];
}
