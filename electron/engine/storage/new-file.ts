import * as fs from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { folderOf, within } from '../../../shared/names.ts';
import { openVolume } from './disk.ts';
import { flushFiles } from './durable.ts';
import { ensureFolder } from './folder.ts';
import { whenReleased } from './held.ts';
import { tolerate } from './system-error.ts';
import type { Chunks } from './volume.ts';

function temporaryName(): string {
  return `.cradle-${Math.random().toString(36).slice(2, 10)}.tmp`;
}

export async function refuseToOverwrite(path: string, remedy?: string): Promise<void> {
  if (await fs.lstat(path).catch(tolerate(['ENOENT'], undefined))) {
    throw new CradleError('exists', 'A file of that name is already there.', { path, remedy });
  }
}

/**
 * Writes a file on the computer, at `path` (with `/`) below `folder`, and returns where. It never
 * overwrites, never leaves the folder, and never leaves half a file under the real name.
 */
export async function writeNewFile(
  folder: string,
  path: string,
  chunks: Chunks,
  { flush = false } = {},
): Promise<string> {
  await ensureFolder(folder);
  const volume = await openVolume(folder);
  let parent = '';
  for (const name of path.split('/').slice(0, -1)) {
    parent = within(parent, name);
    await volume.makeFolder(parent);
  }
  const target = join(folder, path);
  await refuseToOverwrite(target);
  const temporary = within(folderOf(path), temporaryName());
  try {
    await volume.create(temporary, chunks);
    if (flush) await volume.flushFile(temporary);
    await refuseToOverwrite(target);
    await volume.rename(temporary, path);
  } catch (error) {
    await volume.remove(temporary).catch(() => undefined);
    throw error;
  }
  return target;
}

/** Makes the names of new files outlast a power cut. Once for all is far quicker than for each. */
export async function flushNames(folder: string, paths: string[]): Promise<void> {
  if (paths.length === 0) return;
  const volume = await openVolume(folder);
  const parents = new Set(paths.map(folderOf));
  for (const parent of parents) {
    await volume.flushFolder(parent);
    parents.add(folderOf(parent));
  }
  // On Linux a renamed FAT entry is empty until the file itself is flushed.
  await flushFiles(volume, paths);
}

/** Replaces one of Cradle's own files on the computer, whole or not at all. */
export async function replaceHomeFile(
  path: string,
  content: string | Uint8Array | Chunks,
): Promise<void> {
  await ensureFolder(dirname(path));
  const temporary = join(dirname(path), temporaryName());
  try {
    await fs.writeFile(temporary, content, { flag: 'wx' });
    await whenReleased(path, () => fs.rename(temporary, path));
  } catch (error) {
    await fs.rm(temporary, { force: true }).catch(() => undefined);
    throw error;
  }
}
