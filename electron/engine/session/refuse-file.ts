import { stat } from 'node:fs/promises';
import { CradleError } from '../../../shared/errors.ts';

/** For a path that should be a folder. The system would only say that there is no such folder. */
export async function refuseFile(path: string): Promise<void> {
  const stats = await stat(path).catch(() => undefined);
  if (stats && !stats.isDirectory())
    throw new CradleError('invalid', 'It is a file, not a folder.', { path });
}
