import { listTypes, type ArcLibrary, type ArcList } from './layout.ts';

/** A list holds files, by their ids, or further lists; never both. */
export type Menu = { type: number; name: string } & ({ files: number[] } | { menus: Menu[] });

/** Numbers the lists from the root down. `search` is the one among them that holds every file. */
export function flatten(
  fileCount: number,
  menus: Menu[],
  search: Menu,
): Pick<ArcLibrary, 'lists' | 'searchList'> {
  const lists: ArcList[] = [];
  let searchList = fileCount;
  const add = (menu: Menu, parent: number): number => {
    const id = fileCount + lists.length;
    const list: ArcList = { type: menu.type, name: menu.name, parent, entries: [] };
    lists.push(list);
    list.entries = 'files' in menu ? menu.files : menu.menus.map((child) => add(child, id));
    if (menu === search) searchList = id;
    return id;
  };
  // The specification gives the root no parent. 0 is what has run on a player.
  add({ type: listTypes.root, name: 'ROOT', menus }, 0);
  return { lists, searchList };
}

export interface ArcPlaylist {
  name: string;
  files: number[];
  /** It stands in the player's first menu, not in a menu of playlists. */
  atTop: boolean;
}

/** Every list of files that has the playlist type or stands in a menu that has. */
export function playlistsOf({ files, lists, searchList }: ArcLibrary): ArcPlaylist[] {
  const isPlaylist = (list: ArcList): boolean => list.type === listTypes.playlist;
  const inMenu = new Set(lists.filter(isPlaylist).flatMap((list) => list.entries));
  const top = new Set(lists[0]?.entries);
  return lists.flatMap((list, index) => {
    const id = files.length + index;
    if (id === searchList || !(isPlaylist(list) || inMenu.has(id))) return [];
    const members = list.entries.filter((entry) => entry < files.length);
    const isMenu = members.length === 0 && (list.entries.length > 0 || top.has(id));
    return isMenu ? [] : [{ name: list.name, files: members, atTop: top.has(id) }];
  });
}
