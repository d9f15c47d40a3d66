// The first stage: what music there is.
import { withStored } from '../library/store.ts';
import type { Task } from '../task.ts';
import type { Catalogue, LibraryCatalogue, ReadOptions } from '../types/catalogue.ts';
import { assemble } from './assemble.ts';
import { LibraryCache } from './cache.ts';
import { recoverNewAlbums } from './code-pages.ts';
import { listDrop } from './drop.ts';
import { FileReader, readContext } from './reading.ts';
import { refresh, rootOf } from './refresh.ts';

/** With the stars and playlists that Cradle stores. Throws if the folder cannot be listed. */
export async function readLibrary(
  folder: string,
  options: ReadOptions = {},
  task: Task = {},
): Promise<LibraryCatalogue> {
  const root = rootOf(folder);
  const cache = new LibraryCache(root);
  const reading = await refresh(root, cache, await cache.load(), task);
  return withStored({ ...assemble(reading, options, root), root });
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
  return assemble({ files, context }, options);
}
