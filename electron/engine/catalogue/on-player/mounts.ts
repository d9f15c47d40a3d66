// A disk that is mounted inside a library leaves an empty folder when it is away.

import { readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Fault } from '../../../../shared/errors.ts';
import { pathBelow } from '../../storage/path-below.ts';
import type { LibraryCatalogue } from '../../types/catalogue.ts';

/**
 * The folders where other disks with music are mounted, from the library's own. Those of `earlier`
 * that are empty now are still among them, and each has a fault.
 */
export function findMounts(
  { root, albums }: LibraryCatalogue,
  earlier: string[] = [],
): { mounts: string[]; faults: Fault[] } {
  const rootDisk = diskOf(root);
  const mounts = new Set<string>();
  for (const { tracks } of albums) {
    let folder = dirname(tracks[0]?.location.path ?? root);
    if (!pathBelow(root, folder) || diskOf(folder) === rootDisk) continue;
    while (dirname(folder) !== root && diskOf(dirname(folder)) !== rootDisk)
      folder = dirname(folder);
    mounts.add(pathBelow(root, folder) ?? '');
  }
  const away = earlier.filter((mount) => isEmptyFolder(join(root, mount)));
  const faults = away.map((mount): Fault => ({
    code: 'unplugged',
    path: join(root, mount),
    message: 'The disk that was mounted here is away.',
    remedy: 'Mount it, or delete this empty folder.',
  }));
  return { mounts: [...mounts, ...away].sort(), faults };
}

function diskOf(folder: string): number | undefined {
  return statSync(folder, { throwIfNoEntry: false })?.dev;
}

function isEmptyFolder(path: string): boolean {
  try {
    return readdirSync(path).length === 0;
  } catch {
    return false;
  }
}
