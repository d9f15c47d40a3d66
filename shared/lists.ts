import type { PlayerContents, Track, TrackList } from './model.ts';
import type { Capabilities } from './player-models.ts';
import type { Tags } from './tags.ts';
import { folderOf, freeName, naturalOrder } from './names.ts';

export function withIds(lists: Omit<TrackList, 'id'>[]): TrackList[] {
  const names = new Set(lists.map((list) => list.name));
  const timesSeen = new Map<string, number>();
  return lists.map((list) => {
    const times = (timesSeen.get(list.name) ?? 0) + 1;
    timesSeen.set(list.name, times);
    if (times === 1 && list.name) return { ...list, id: list.name };
    const id = freeName(`${list.name} #${times}`, (name) => names.has(name));
    names.add(id);
    return { ...list, id };
  });
}

/** By disc, then track number. */
export function albumOrder(a: Tags, b: Tags): number {
  return (a.discNumber || 1) - (b.discNumber || 1) || a.trackNumber - b.trackNumber;
}

/** A folder for each directory that holds tracks, named by its path. The root's is `/`. */
export function directoriesOf(tracks: Track[]): TrackList[] {
  return [...groupBy(tracks, (track) => folderOf(track.path) || '/')]
    .sort(([a], [b]) => naturalOrder(a, b))
    .map(([path, members]) => ({
      id: path,
      name: path,
      tracks: members.sort((a, b) => naturalOrder(a.path, b.path)).map((track) => track.id),
    }));
}

/** The lists that a user can edit: the playlists, or the folders where those are all there is. */
export function listsOf(contents: PlayerContents, capabilities: Capabilities): TrackList[] {
  return capabilities.lists === 'folders' ? contents.folders : contents.playlists;
}

export function bytesOf(tracks: Track[]): number {
  return tracks.reduce((sum, { bytes }) => sum + bytes, 0);
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
