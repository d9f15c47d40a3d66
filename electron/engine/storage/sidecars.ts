// FAT has no place for a Mac file's extra attributes, so macOS keeps them beside it, in `._name`.
// It deletes the two together. Other systems leave the sidecar behind.
import { baseName, fold, folderOf, within } from '../../../shared/names.ts';
import { readAt, withSource } from './byte-source.ts';
import type { Volume } from './volume.ts';

const prefix = '._';
const usualBytes = 4096;
const appleDouble = Buffer.of(0x00, 0x05, 0x16, 0x07);
/** What the Finder and File Explorer remember of how a folder looked. */
const viewCaches = ['.ds_store', 'thumbs.db'];

/** The sidecars of `paths`, which all lie in `folder`. */
export async function sidecarsOf(
  volume: Volume,
  folder: string,
  paths: string[],
): Promise<string[]> {
  const wanted = new Set(paths.map((path) => fold(prefix + baseName(path))));
  const sidecars: string[] = [];
  for (const { name, kind } of await volume.list(folder)) {
    if (kind !== 'file' || !name.startsWith(prefix) || !wanted.has(fold(name))) continue;
    if (await isSidecar(volume, within(folder, name))) sidecars.push(within(folder, name));
  }
  return sidecars;
}

/** Removes a folder that holds nothing but what a system left in it. False when it stays. */
export async function removeEmptiedFolder(volume: Volume, folder: string): Promise<boolean> {
  const entries = await volume.list(folder);
  for (const { name, kind } of entries) {
    if (kind !== 'file') return false;
    if (!viewCaches.includes(fold(name)) && !(await isSidecar(volume, within(folder, name)))) {
      return false;
    }
  }
  for (const { name } of entries) await volume.remove(within(folder, name));
  if (!(await volume.removeFolder(folder))) return false;
  for (const path of await sidecarsOf(volume, folderOf(folder), [folder]))
    await volume.remove(path);
  return true;
}

/** The name alone is no proof: music may have been given one like it. */
async function isSidecar(volume: Volume, path: string): Promise<boolean> {
  if (!baseName(path).startsWith(prefix)) return false;
  if (((await volume.sizeOf(path)) ?? 0) <= usualBytes) return true;
  const start = await withSource(volume.open(path), (file) => readAt(file, 0, appleDouble.length));
  return appleDouble.equals(start);
}
