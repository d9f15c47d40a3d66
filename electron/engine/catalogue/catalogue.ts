// The first stage: what music there is.
import { resolve } from 'node:path';
import { toError, toFault } from '../../../shared/errors.ts';
import { withStored } from '../library/store.ts';
import type { Task } from '../task.ts';
import type { Catalogue, LibraryCatalogue, ReadOptions } from '../types/catalogue.ts';
import { assemble } from './assemble.ts';
import { listDrop } from './drop.ts';
import { Listing, realPathOf } from './listing.ts';
import { readListing } from './reading.ts';
import { Walker } from './walker.ts';

/** Throws if the folder itself cannot be listed. */
export async function readLibrary(
  folder: string,
  options: ReadOptions = {},
  task: Task = {},
): Promise<LibraryCatalogue> {
  const listing = new Listing();
  let root: string;
  try {
    root = realPathOf(resolve(folder));
    await new Walker(listing, task).walk(root, '');
  } catch (error) {
    throw toError(toFault(error, resolve(folder)));
  }
  return withStored({ ...assemble(await readListing(listing, task), options, root), root });
}

export async function readDrop(
  paths: string[],
  options: ReadOptions = {},
  task: Task = {},
): Promise<Catalogue> {
  return assemble(await readListing(await listDrop(paths, task), task), options);
}
