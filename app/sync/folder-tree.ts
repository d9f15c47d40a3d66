import type { TrackList } from '../../shared/model.ts';
import { folderOf, naturalOrder } from '../../shared/names.ts';

/** The subfolders of each folder that leads to music. The library's own folder is `''`. */
export type FolderTree = Map<string, string[]>;

export function treeOf(folders: TrackList[]): FolderTree {
  const tree: FolderTree = new Map();
  const seen = new Set(['', '/']);
  for (const { id } of folders) {
    for (let path = id; !seen.has(path); path = folderOf(path)) {
      seen.add(path);
      const siblings = tree.get(folderOf(path));
      if (siblings) siblings.push(path);
      else tree.set(folderOf(path), [path]);
    }
  }
  for (const children of tree.values()) children.sort(naturalOrder);
  return tree;
}

export function isBelow(path: string, folder: string): boolean {
  return path.startsWith(`${folder}/`);
}

export function isChosen(chosen: string[], path: string): boolean {
  return chosen.some((other) => other === path || isBelow(path, other));
}

/** Unticking something inside a chosen folder leaves the rest of that folder chosen. */
export function toggled(tree: FolderTree, chosen: string[], path: string): string[] {
  const others = chosen.filter((other) => other !== path && !isBelow(other, path));
  if (!isChosen(chosen, path)) return [...others, path];
  const without = (folder: string): string[] => {
    if (folder === path) return [];
    return isBelow(path, folder) ? (tree.get(folder) ?? []).flatMap(without) : [folder];
  };
  return others.flatMap(without);
}
