// A player's memory and its card are one player. A path on the card starts with `cardFolder`.

export const volumeNames = ['memory', 'card'] as const;
export type VolumeName = (typeof volumeNames)[number];

/** No FAT volume can hold a folder of this name. */
export const cardFolder = '<card>';
const cardStart = `${cardFolder}/`;

/** One of the two volumes of a paired player, as the window and `cradle list` see it. */
export interface VolumeView {
  name: VolumeName;
  /** Where the system has mounted it. Absent while the card is out. */
  path?: string;
  /** While the card is out, only what its tracks take. */
  totalBytes: number;
  freeBytes: number;
  hiddenBytes: number;
}

export function volumeOf(path: string): VolumeName {
  return path === cardFolder || path.startsWith(cardStart) ? 'card' : 'memory';
}

/** From the root of the volume that it lies on. */
export function pathOnVolume(path: string): string {
  return volumeOf(path) === 'card' ? path.slice(cardStart.length) : path;
}

/** The player's path for `path` on one of its volumes. */
export function pathOn(volume: VolumeName, path: string): string {
  if (volume === 'memory') return path;
  return path ? cardStart + path : cardFolder;
}

/** Where the card of a paired player is mounted, while it is in. */
export function cardPathOf(view?: { volumes?: VolumeView[] }): string | undefined {
  return view?.volumes?.find(({ name }) => name === 'card')?.path;
}

/** The other families have no slot for a card. */
export function takesCard({ family }: { family: string }): boolean {
  return ['sansa', 'rockbox', 'generic'].includes(family);
}
