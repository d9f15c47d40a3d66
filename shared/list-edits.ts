import { CradleError } from './errors.ts';
import type { TrackList } from './model.ts';
import { fold } from './names.ts';
import type { Edit } from './requests.ts';

export type ListEdit = Exclude<Edit, { kind: 'tag' | 'rate' | 'put-back' }>;

/** By id, or else by name in any letter case. */
export function findList(lists: TrackList[], idOrName: string): TrackList | undefined {
  const key = fold(idOrName);
  return lists.find(({ id }) => id === idOrName) ?? lists.find(({ name }) => fold(name) === key);
}

export function requireList(lists: TrackList[], idOrName: string): TrackList {
  const list = findList(lists, idOrName);
  if (list) return list;
  throw new CradleError('not-found', 'The player has no list of that name.', { path: idOrName });
}

/** Returns new lists; those it does not touch stay the same objects. */
export function applyListEdit(lists: TrackList[], edit: ListEdit): TrackList[] {
  if (edit.kind === 'arrange') return edit.lists;
  if (edit.kind === 'create-list') return create(lists, edit.name, edit.tracks ?? []);
  if (edit.kind === 'move') return move(lists, edit);

  const list = requireList(lists, edit.list);
  const change = (fields: Partial<TrackList>): TrackList[] =>
    lists.map((other) => (other === list ? { ...list, ...fields } : other));
  switch (edit.kind) {
    case 'rename-list':
      refuseTakenName(lists, edit.name, list);
      return change({ name: edit.name });
    case 'delete-list':
      return lists.filter((other) => other !== list);
    case 'move-list':
      return reorder(lists, [lists.indexOf(list)], edit.at);
    case 'insert':
      return change({ tracks: insert(list.tracks, edit.tracks, edit.at) });
    case 'reorder':
      return change({ tracks: reorder(list.tracks, edit.positions, edit.at) });
    case 'take-out': {
      const leaving = new Set(edit.positions);
      return change({ tracks: list.tracks.filter((_, position) => !leaving.has(position)) });
    }
  }
}

/** The `at` that leaves `moving` behind exactly `others` of the entries that stay. */
export function placeAmongOthers(members: string[], moving: string[], others: number): number {
  const leaving = new Set(moving);
  const staying = [...members.entries()].filter(([, id]) => !leaving.has(id));
  return staying[others]?.[0] ?? members.length;
}

function create(lists: TrackList[], name: string, tracks: string[]): TrackList[] {
  // Asking again, as after an interruption, is no error.
  const same = lists.find((list) => list.name === name && list.tracks.join() === tracks.join());
  if (same) return lists;
  refuseTakenName(lists, name);
  return [...lists, { id: name, name, tracks }];
}

function move(lists: TrackList[], edit: Extract<Edit, { kind: 'move' }>): TrackList[] {
  const all = findList(lists, edit.folder) ? lists : create(lists, edit.folder, []);
  const target = requireList(all, edit.folder);
  const source = edit.from === undefined ? undefined : requireList(all, edit.from);
  const moving = new Set(edit.tracks);
  const stays = (id: string): boolean => !moving.has(id);
  // A track leaves one folder: the others that list it are the user's playlists.
  const leaving = new Set(edit.tracks);
  if (!source) for (const id of target.tracks) leaving.delete(id);
  return all.map((list) => {
    if (list !== target) {
      if (source && list !== source) return list;
      const tracks = list.tracks.filter((id) => !leaving.has(id));
      for (const id of list.tracks) leaving.delete(id);
      return { ...list, tracks };
    }
    const at = list.tracks.slice(0, edit.at).filter(stays).length;
    return { ...list, tracks: insert(list.tracks.filter(stays), [...moving], at) };
  });
}

function refuseTakenName(lists: TrackList[], name: string, renamed?: TrackList): void {
  if (!name.trim() || /\p{Cc}/u.test(name)) {
    throw new CradleError('invalid', 'A name must be one line of text.', { path: name });
  }
  if (lists.some((list) => list !== renamed && fold(list.name) === fold(name))) {
    throw new CradleError('exists', 'The player has a list of that name already.', { path: name });
  }
}

function insert<Item>(items: Item[], added: Item[], at = items.length): Item[] {
  return [...items.slice(0, at), ...added, ...items.slice(at)];
}

function reorder<Item>(items: Item[], positions: number[], at: number): Item[] {
  const moving = new Set(positions);
  const stays = (_: Item, position: number): boolean => !moving.has(position);
  const moved = [...moving].flatMap((position) => items.slice(position, position + 1));
  return insert(items.filter(stays), moved, items.slice(0, at).filter(stays).length);
}
