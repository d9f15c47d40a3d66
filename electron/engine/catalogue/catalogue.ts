// The first stage: what music there is.
import { withStoredAfterReading } from '../library/store.ts';
import type { Task } from '../task.ts';
import type { Catalogue, LibraryCatalogue, ReadOptions } from '../types/catalogue.ts';
import { assemble } from './assemble.ts';
import { LibraryCache } from './cache.ts';
import { recoverNewAlbums } from './code-pages.ts';
import { addCompanions } from './companions.ts';
import { listDrop } from './drop.ts';
import { assembleLibrary, locateFolders, readFolder, type FolderReading } from './folders.ts';
import { FileReader, readContext } from './reading.ts';
import { refresh } from './refresh.ts';
import { loadSettings, namedCodePages } from './settings.ts';

/**
 * With the stars and playlists that Cradle stores. A folder that cannot be listed is `away`, and
 * if all are, it throws.
 */
export async function readLibrary(
  folders: string | string[],
  options: ReadOptions = {},
  task: Task = {},
): Promise<LibraryCatalogue> {
  const parts: FolderReading[] = [];
  for (const folder of locateFolders([folders].flat())) {
    const part = await readFolder(folder, async () => {
      const cache = new LibraryCache(folder.root);
      return refresh(folder.root, cache, await cache.load(), task);
    });
    parts.push(part);
  }
  return withStoredAfterReading(assembleLibrary(parts, loadSettings(options)));
}

export async function readDrop(
  paths: string[],
  options: ReadOptions = {},
  task: Task = {},
): Promise<Catalogue> {
  const listing = await listDrop(paths, task);
  const context = await readContext(listing, task);
  const reader = new FileReader(listing);
  await reader.readAll(task);
  const { files } = reader;
  recoverNewAlbums(files);
  const settings = loadSettings(options);
  const codePages = namedCodePages(settings.codePages, files);
  return addCompanions(assemble({ files, context }, { codePages, ...settings.options }), context);
}
