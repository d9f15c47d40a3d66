import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeFault, toFault } from '../../../../shared/errors.ts';
import { extensionOf, fold } from '../../../../shared/names.ts';
import { countOf } from '../../../../shared/units.ts';
import { yieldIfDue } from '../../yield.ts';

export interface SearchLimits {
  depth: number;
  entries: number;
}

/** A session may lie loose in a home folder, so its own is searched only this far. */
export const projectLimits: SearchLimits = { depth: 4, entries: 20_000 };
export const chosenLimits: SearchLimits = { depth: 32, entries: 500_000 };

const pcmExtensions = new Set(['wav', 'wave', 'bwf', 'rf64', 'aif', 'aiff', 'aifc']);

/**
 * The files below `root`, nearest first, that may be a session's audio: WAV and AIFF files, and
 * any with one of the folded `names`. `note` says why the search was not complete.
 */
export async function searchFolder(
  root: string,
  limits: SearchLimits,
  names: Set<string>,
  signal?: AbortSignal,
): Promise<{ paths: string[]; note?: string }> {
  const paths: string[] = [];
  const visited = new Set<string>();
  const queue = [{ folder: root, depth: 0 }];
  let seen = 0;
  for (const { folder, depth } of queue) {
    await yieldIfDue();
    signal?.throwIfAborted();
    if (seen > limits.entries) {
      return {
        paths,
        note: `${root}: Only its first ${countOf(limits.entries, 'file')} were searched.`,
      };
    }
    try {
      const real = realpathSync(folder);
      if (visited.has(real)) continue;
      visited.add(real);
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        seen++;
        const { name } = entry;
        const path = join(folder, name);
        if (entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path))) {
          if (depth < limits.depth && !name.startsWith('.'))
            queue.push({ folder: path, depth: depth + 1 });
        } else if (pcmExtensions.has(extensionOf(name)) || names.has(fold(name))) paths.push(path);
      }
    } catch (error) {
      // A folder further in that cannot be listed is passed over, as Pro Tools would.
      if (folder === root) return { paths, note: describeFault(toFault(error, root)) };
    }
  }
  return { paths };
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
