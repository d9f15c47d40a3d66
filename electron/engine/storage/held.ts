// On Windows, and on its network shares, a file that one program has open is refused to others.
// A virus scanner or the search indexer opens each new file for a moment.
import { accessSync, constants } from 'node:fs';
import { dirname, normalize } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CradleError } from '../../../shared/errors.ts';
import { hasCode } from './system-error.ts';

const patienceMs = 6000;
const longestPauseMs = 250;

/** What renaming, deleting or writing gives while the file is held. */
export const refusals = ['EBUSY', 'EPERM', 'EACCES'];

/** Opening a player reads its index more than once, and one wait for it is enough. */
let lastHeld = { path: '', until: 0 };

/** Tries `operation` until no other program holds `path`. After some seconds it throws `busy`. */
export async function whenReleased<Result>(
  path: string,
  operation: () => Result | Promise<Result>,
  codes = refusals,
): Promise<Result> {
  let waitedMs = path === lastHeld.path && Date.now() < lastHeld.until ? patienceMs : 0;
  for (let pauseMs = 1; ; pauseMs = Math.min(pauseMs * 2, longestPauseMs)) {
    try {
      return await operation();
    } catch (error) {
      if (!hasCode(error, codes) || lacksPermission(error, path)) throw error;
      if (waitedMs >= patienceMs) {
        lastHeld = { path, until: Date.now() + 1000 };
        throw stillHeld(path);
      }
    }
    await sleep(pauseMs);
    waitedMs += pauseMs;
  }
}

/** A folder that may not be written gives the same codes, and waiting would not help. */
function lacksPermission(error: unknown, path: string): boolean {
  if (hasCode(error, ['EBUSY'])) return false;
  try {
    accessSync(dirname(path), constants.W_OK);
    return false;
  } catch {
    return true;
  }
}

function stillHeld(path: string): CradleError {
  const message = 'Another program is using it, such as a virus scanner or a music player.';
  // macOS shows FAT's read-only attribute as a lock, which Node cannot lift.
  const unlock = process.platform === 'darwin' ? ', or unlock the file in the Finder,' : '';
  return new CradleError('busy', message, {
    path: normalize(path),
    remedy: `Close that program${unlock} and try again.`,
  });
}
