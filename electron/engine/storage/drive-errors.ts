import { CradleError } from '../../../shared/errors.ts';
import { consentRemedy } from '../../../shared/no-player-advice.ts';
import { hasCode } from './system-error.ts';

/** Node has no name for Windows' ERROR_NOT_READY, nor for its errors for a device that has left. */
export const notReady = 'UNKNOWN';

/** Puts into words why a whole drive does not answer. Any other error is returned as it is. */
export function explainDrive(error: unknown, path: string): unknown {
  if (hasCode(error, [notReady])) {
    return new CradleError('unplugged', 'The drive is not ready. It may be an empty card slot.', {
      path,
      remedy: 'Put the card in, or try the player’s other drive letter.',
    });
  }
  // Ordinary permissions give EACCES there.
  if (process.platform === 'darwin' && hasCode(error, ['EPERM'])) {
    return new CradleError('unreadable', 'macOS does not allow Cradle to read it.', {
      path,
      remedy: consentRemedy,
    });
  }
  return error;
}
