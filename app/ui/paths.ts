import { pathOnVolume, volumeOf } from '../../shared/pair.ts';

/** The last part of a path on the computer, whichever system that is. */
export function fileName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

/** The name of the folder that holds it, or nothing. */
export function parentName(path: string): string {
  return path.split(/[\\/]/).filter(Boolean).at(-2) ?? '';
}

/** A file or folder of a player, as its owner knows it: from the root of its own volume. */
export function shownPath(path: string): string {
  return volumeOf(path) === 'card' ? `${pathOnVolume(path) || '/'} (card)` : path;
}
