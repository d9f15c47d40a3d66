import { mkdir, open, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { explainDrive, notReady } from './drive-errors.ts';
import { hasCode } from './system-error.ts';

/**
 * Makes a folder on the computer, with its parents. It may be there already, or be a drive. New
 * folders are flushed, since a power cut that took one would take the flushed files in it too.
 */
export async function ensureFolder(path: string): Promise<void> {
  let firstNew: string | undefined;
  try {
    firstNew = await mkdir(path, { recursive: true });
  } catch (error) {
    // Windows refuses to make the root of a drive, where others say that it exists.
    const found = await stat(path).catch((cause: unknown) => {
      throw explainDrive(hasCode(cause, [notReady]) ? cause : error, path);
    });
    if (!found.isDirectory()) throw error;
  }
  // Windows cannot open a folder to flush it.
  if (firstNew === undefined || process.platform === 'win32') return;
  const parent = dirname(resolve(firstNew));
  // On FAT, flushing some other folder first writes the table before the entry that points into it.
  await tryToFlush(dirname(parent));
  for (let folder = resolve(path); folder.length > parent.length; folder = dirname(folder))
    await tryToFlush(dirname(folder));
}

/** A folder that may be written to but not listed cannot be flushed, nor can one on some shares. */
async function tryToFlush(folder: string): Promise<void> {
  const handle = await open(folder, 'r').catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}
