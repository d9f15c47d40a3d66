import { join } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { fold, within } from '../../../shared/names.ts';
import { pathOn, pathOnVolume, volumeOf } from '../../../shared/pair.ts';
import { formatBytes } from '../../../shared/units.ts';
import { readAt, withSource } from './byte-source.ts';
import type { Entry, Volume } from './volume.ts';

/** FAT ignores letter case, and a copy of a player on another disk has to behave the same. */
export function findEntry(entries: Entry[], name: string): Entry | undefined {
  const key = fold(name);
  return (
    entries.find((entry) => entry.name === name) ??
    entries.find((entry) => fold(entry.name) === key)
  );
}

/** `path` in the letter case it has on the volume. */
export async function locate(volume: Volume, path: string): Promise<string | undefined> {
  let found = pathOn(volumeOf(path), '');
  for (const name of pathOnVolume(path).split('/')) {
    const entry = findEntry(await volume.list(found), name);
    if (!entry) return undefined;
    found = within(found, entry.name);
  }
  return found;
}

export function readWhole(volume: Volume, path: string, maxBytes: number): Promise<Uint8Array> {
  return withSource(volume.open(path), (source) => {
    if (source.size > maxBytes) {
      const message = `It is larger than the ${formatBytes(maxBytes)} such a file may have.`;
      throw new CradleError('limit', message, { path });
    }
    return readAt(source, 0, source.size);
  });
}

/** Where the system has a file of the player, for a message or for another program. */
export function systemPathOf(volume: Volume, path: string): string {
  const { root } = (volumeOf(path) === 'card' && volume.parts?.card) || volume;
  return join(root, pathOnVolume(path));
}
