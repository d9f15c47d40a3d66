import { CradleError } from '../../../shared/errors.ts';
import { groupBy, listsOf } from '../../../shared/lists.ts';
import type { TrackList } from '../../../shared/model.ts';
import { cutText, fold } from '../../../shared/names.ts';
import type { Model } from '../../../shared/player-models.ts';
import type { PlayerFacts } from '../players/facts.ts';

export function refuseLists({ name, capabilities }: Model): void {
  if (capabilities.lists === 'none')
    throw new CradleError('unsupported', `The ${name} reads no playlists.`);
}

export function noListsNotice({ name, capabilities }: Model, playlists: unknown[]): string[] {
  const isSilent = capabilities.lists !== 'none' || playlists.length === 0;
  return isSilent ? [] : [`The ${name} reads no playlists, so only their tracks are copied.`];
}

/** Puts arriving tracks into a player's lists, in ways that a second run does not repeat. */
export class ListEditor {
  private readonly byId: Map<string, TrackList>;
  private readonly idsByName: Map<string, string>;

  private readonly lastNumbers = new Map<string, number>();
  private readonly maxName: number;
  private readonly unfinished: Set<string>;
  /** The names of the lists that were made or replaced for playlist files. */
  readonly playlistsUnderWay: string[] = [];

  constructor({ contents, model, state }: PlayerFacts) {
    const lists = listsOf(contents, model.capabilities);
    this.maxName = model.capabilities.maxListName ?? Infinity;
    this.unfinished = new Set(state?.unfinishedLists);
    this.byId = new Map(lists.map((list) => [list.id, list]));
    this.idsByName = new Map(lists.map(({ id, name }) => [fold(name), id] as const).reverse());
  }

  get lists(): TrackList[] {
    return [...this.byId.values()];
  }

  find(idOrName: string): TrackList | undefined {
    return (
      this.byId.get(idOrName) ??
      this.byId.get(this.idsByName.get(fold(cutText(idOrName, this.maxName))) ?? '')
    );
  }

  /** A list that this leaves empty goes too. */
  takeOut(name: string, ids: Set<string>): void {
    const list = this.find(name);
    if (!list?.tracks.some((id) => ids.has(id))) return;
    const tracks = list.tracks.filter((id) => !ids.has(id));
    if (tracks.length > 0) this.byId.set(list.id, { ...list, tracks });
    else this.byId.delete(list.id);
  }

  /** Puts `ids` in their order, within the places that they have in the list. */
  reorder(name: string, ids: string[]): void {
    const members = this.find(name)?.tracks ?? [];
    const positions = new Map(ids.map((id, position) => [id, position]));
    const sorted = members
      .filter((id) => positions.has(id))
      .sort((a, b) => (positions.get(b) ?? 0) - (positions.get(a) ?? 0));
    if (sorted.length > 0)
      this.put(
        name,
        members.map((id) => (positions.has(id) && sorted.pop()) || id),
      );
  }

  /**
   * Adds those of `ids` that `joins` picks and the list lacks. Each follows its predecessor in
   * `ids`, so that a track that comes late still finds its place in the album.
   */
  insertInOrder(name: string, ids: string[], joins: (id: string) => boolean, at?: number): void {
    const members = this.find(name)?.tracks ?? [];
    const positions = new Map(members.map((id, position) => [id, position]));
    const firstKnown = ids
      .map((id) => positions.get(id))
      .find((position) => position !== undefined);
    let slot = Math.min(at ?? firstKnown ?? members.length, members.length);
    const arrivals: { id: string; slot: number }[] = [];
    for (const id of ids) {
      const position = positions.get(id);
      if (position === undefined && joins(id)) arrivals.push({ id, slot });
      if (position !== undefined && (at === undefined || position === slot)) slot = position + 1;
    }
    if (arrivals.length === 0) return;
    const bySlot = groupBy(arrivals, (arrival) => arrival.slot);
    const inFront = (position: number): string[] => bySlot.get(position)?.map(({ id }) => id) ?? [];
    const merged = members.flatMap((id, position) => [...inFront(position), id]);
    this.put(name, [...merged, ...inFront(members.length)]);
  }

  /** Puts a track back at a place that it had. The list is made if it is gone. */
  putBack(name: string, id: string, at: number): void {
    this.put(name, (this.find(name)?.tracks ?? []).toSpliced(at, 0, id));
  }

  /**
   * Makes a list of `tracks` and returns its name, or nothing if someone else's list says just that.
   * One of that name is replaced only when it is as `untouched` or an interrupted job left it.
   */
  putPlaylist(name: string, tracks: string[], untouched?: string[]): string | undefined {
    const isOurs = (list: TrackList): boolean =>
      !list.isSmart &&
      (list.tracks.join() === untouched?.join() ||
        (this.unfinished.has(list.name) && isSubsequence(list.tracks, tracks)));
    const isTaken = (candidate: string): boolean => {
      const other = this.find(candidate);
      return Boolean(other && !isOurs(other) && other.tracks.join() !== tracks.join());
    };
    // Going on from the last number keeps a `playlist.m3u` in each of many albums linear.
    const number = this.freeNumber(
      name,
      isTaken,
      untouched ? 1 : (this.lastNumbers.get(name) ?? 0) + 1,
    );
    if (!untouched) this.lastNumbers.set(name, number);
    const free = this.numbered(name, number);
    const other = this.find(free);
    if (other && !isOurs(other)) return undefined;
    this.unfinished.delete(free);
    this.playlistsUnderWay.push(free);
    this.put(free, tracks);
    return free;
  }

  /** `name`, or the first numbered one that is free. */
  freeName(name: string, isTaken: (name: string) => boolean): string {
    return this.numbered(name, this.freeNumber(name, isTaken, 1));
  }

  private freeNumber(name: string, isTaken: (name: string) => boolean, first: number): number {
    let number = first;
    while (isTaken(this.numbered(name, number))) number++;
    return number;
  }

  /** The number must outlast the player's cutting the name short. */
  private numbered(name: string, number: number): string {
    const suffix = number > 1 ? ` (${number})` : '';
    return suffix ? cutText(name, this.maxName - suffix.length) + suffix : name;
  }

  private put(fullName: string, tracks: string[]): void {
    const name = cutText(fullName, this.maxName);
    const list = this.find(name) ?? { id: name, name };
    this.byId.set(list.id, { ...list, tracks });
    this.idsByName.set(fold(name), list.id);
  }
}

export function isSubsequence(part: string[], whole: string[]): boolean {
  let matched = 0;
  for (const id of whole) if (id === part[matched]) matched++;
  return matched === part.length;
}
