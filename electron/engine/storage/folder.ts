import { mkdir, stat } from 'node:fs/promises';
import { explainDrive, notReady } from './drive-errors.ts';
import { hasCode } from './system-error.ts';

/** Makes a folder on the computer, with its parents. It may be there already, or be a drive. */
export async function ensureFolder(path: string): Promise<void> {
  try {
    await mkdir(path, { recursive: true });
  } catch (error) {
    // Windows refuses to make the root of a drive, where others say that it exists.
    const found = await stat(path).catch((cause: unknown) => {
      throw explainDrive(hasCode(cause, [notReady]) ? cause : error, path);
    });
    if (!found.isDirectory()) throw error;
  }
}
