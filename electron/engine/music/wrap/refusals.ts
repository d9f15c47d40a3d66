import { lstat } from 'node:fs/promises';
import { CradleError, toError, toFault } from '../../../../shared/errors.ts';
import { tolerate } from '../../storage/system-error.ts';

/** For `catch`: passes a failure on with `path` as its file, unless it names one already. */
export function naming(path: string): (error: unknown) => never {
  return (error) => {
    throw toError(toFault(error, path));
  };
}

export async function refuseToOverwrite(path: string, remedy?: string): Promise<void> {
  if (await lstat(path).catch(tolerate(['ENOENT'], undefined))) {
    throw new CradleError('exists', 'A file of that name is already there.', { path, remedy });
  }
}
