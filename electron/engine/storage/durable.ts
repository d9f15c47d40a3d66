// The write sequences that are safe to interrupt. docs/safety.md explains their order.
import { crc32 } from 'node:zlib';
import { groupBy } from '../../../shared/lists.ts';
import { baseName, folderOf, within } from '../../../shared/names.ts';
import { pathOn, pathOnVolume, volumeOf } from '../../../shared/pair.ts';
import { removeEmptiedFolder, sidecarsOf } from './sidecars.ts';
import { tolerate } from './system-error.ts';
import type { ByteSource, Chunks, Volume } from './volume.ts';

/** Everything of Cradle's own on a player lies here, temporary files too. */
export const cradleFolder = '.cradle';

/** Cradle's folder on the volume that `path` lies on. A file cannot be renamed to another volume. */
export function cradleFolderFor(path: string): string {
  return pathOn(volumeOf(path), cradleFolder);
}

const temporaryName = /^[0-9a-f]{8}\.tmp$/;

const flushesAtOnce = 4;

// Counting up keeps thousands of staged files apart; starting anywhere avoids an earlier job's.
let lastTemporary = Math.floor(Math.random() * 2 ** 31);

export interface Staged {
  temporary: string;
  path: string;
}

/** Writes and flushes a temporary file, and returns its path. Needs Cradle's folder to exist. */
export async function stage(volume: Volume, chunks: Chunks, forPath = ''): Promise<string> {
  const temporary = await writeTemporary(volume, chunks, forPath);
  await orDiscard(volume, temporary, async () => {
    // Flushing a folder also flushes the FAT, so the entry never points to clusters that are free.
    await volume.flushFolder(folderOf(temporary));
    await volume.flushFile(temporary);
  });
  return temporary;
}

export async function writeTemporary(
  volume: Volume,
  chunks: Chunks,
  forPath = '',
): Promise<string> {
  const temporary = `${cradleFolderFor(forPath)}/${(lastTemporary++).toString(16).padStart(8, '0')}.tmp`;
  await orDiscard(volume, temporary, () => volume.create(temporary, chunks));
  return temporary;
}

/** In no order among themselves. None is still under way when it throws. */
export async function flushFiles(volume: Volume, paths: string[]): Promise<void> {
  for (let next = 0; next < paths.length; next += flushesAtOnce) {
    const flushes = paths.slice(next, next + flushesAtOnce).map((path) => volume.flushFile(path));
    await Promise.allSettled(flushes);
    await Promise.all(flushes);
  }
}

/** Deletes `temporary` if `work` fails. */
export async function orDiscard(
  volume: Volume,
  temporary: string,
  work: () => Promise<void>,
): Promise<void> {
  try {
    await work();
  } catch (error) {
    // If this fails too, the next job sweeps it up.
    await volume.remove(temporary).catch(() => undefined);
    throw error;
  }
}

export async function temporaryFiles(volume: Volume): Promise<string[]> {
  const own = (await volume.list(cradleFolder))
    .filter(({ name, kind }) => kind === 'file' && temporaryName.test(name))
    .map(({ name }) => within(cradleFolder, name));
  const onCard = volume.parts?.card ? await temporaryFiles(volume.parts.card) : [];
  return [...own, ...onCard.map((path) => pathOn('card', path))];
}

/** Gives staged files their real names. A cut leaves each path as it was, empty, or whole. */
export async function promote(volume: Volume, files: Staged[]): Promise<void> {
  if (files.length === 0) return;
  const replaced: ByteSource[] = [];
  try {
    for (const [folder, group] of groupBy(files, ({ path }) => folderOf(path))) {
      for (const { temporary, path } of group) {
        // While a replaced file is open, FAT keeps its clusters. Windows cannot replace an open one.
        if (process.platform !== 'win32' && (await volume.sizeOf(path))) {
          replaced.push(await volume.open(path));
        }
        await volume.rename(temporary, path);
      }
      if (folder !== cradleFolderFor(folder)) await volume.flushFolder(folder);
    }
    // The old names go before the new ones fill, so that two names never share clusters.
    for (const folder of new Set(files.map(({ temporary }) => folderOf(temporary)))) {
      await volume.flushFolder(folder);
    }
    // On Linux a renamed FAT entry is empty until the file itself is flushed.
    await flushFiles(
      volume,
      files.map(({ path }) => path),
    );
  } finally {
    await Promise.all(replaced.map((file) => file.close()));
  }
}

export async function replaceFile(volume: Volume, path: string, bytes: Uint8Array): Promise<void> {
  await makeFolders(volume, cradleFolderFor(path));
  await promote(volume, [{ temporary: await stage(volume, [bytes], path), path }]);
}

/** Makes each path and its parents, in the letter case given. */
export async function makeFolders(volume: Volume, paths: string | string[]): Promise<void> {
  const seen = new Set<string>();
  for (const path of [paths].flat().filter(Boolean)) {
    const [root, own] = [pathOn(volumeOf(path), ''), cradleFolderFor(path)];
    let folder = root;
    for (const name of path === root ? [] : pathOnVolume(path).split('/')) {
      folder = within(folder, name);
      if (seen.has(folder)) continue;
      seen.add(folder);
      if (!(await volume.makeFolder(folder))) continue;
      // The FAT goes first here too, by way of a folder that has nothing else to flush.
      const parent = folderOf(folder);
      if (folder !== own) await flushIfThere(volume, parent === root ? own : root);
      await volume.flushFolder(parent);
    }
  }
}

/** A folder at a time: any flush frees the clusters of all that has been deleted so far. */
export async function removeFiles(volume: Volume, paths: string[]): Promise<void> {
  for (const [folder, group] of groupBy(paths, folderOf)) {
    // Sidecars first: once its file has gone, no later job would look for one.
    const sidecars = await sidecarsOf(volume, folder, group);
    for (const path of [...sidecars, ...group]) await volume.remove(path);
    await flushIfThere(volume, folder);
  }
}

function flushIfThere(volume: Volume, folder: string): Promise<void> {
  return volume.flushFolder(folder).catch(tolerate(['ENOENT'], undefined));
}

/** Removes the folders that deleting `paths` left empty. Those in the root are the firmware's. */
export async function pruneFolders(volume: Volume, paths: string[]): Promise<void> {
  for (let folder of new Set(paths.map(folderOf))) {
    while (folderOf(pathOnVolume(folder)) && (await removeEmptiedFolder(volume, folder))) {
      folder = folderOf(folder);
      await volume.flushFolder(folder);
    }
  }
}

/** Keeps the bytes of a damaged index before something replaces it. Returns where. */
export async function setAside(volume: Volume, path: string, bytes: Uint8Array): Promise<string> {
  const kept = `${cradleFolder}/damaged-${crc32(bytes).toString(16)}-${baseName(path)}`;
  await replaceFile(volume, kept, bytes);
  return kept;
}
