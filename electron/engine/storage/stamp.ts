import type { Stats } from 'node:fs';

/** A file's size and time, which outlive a move to another folder or drive letter. */
export function stampOf({ size, mtimeMs }: Stats): string {
  return `${size}:${Math.floor(mtimeMs)}`;
}

export function sizeOfStamp(stamp: string): number {
  return parseInt(stamp);
}
