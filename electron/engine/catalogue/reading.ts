// Opens what a listing names: the playlists first, since they may bring more files.
import pMap from 'p-map';
import type { Fault } from '../../../shared/errors.ts';
import { baseName } from '../../../shared/names.ts';
import { progressReporter, type Task } from '../task.ts';
import type { CataloguePlaylist, Link } from '../types/catalogue.ts';
import { absoluteId, foundFile, keyOf, realPathOf } from './listing.ts';
import type { FoundFile, Listing } from './listing.ts';
import { FileFinder } from './playlists/file-finder.ts';
import { readPlaylistFile } from './playlists/playlist-file.ts';
import { scanFile, type Scan } from './scan.ts';

export interface ReadFile extends FoundFile {
  scan: Scan;
  addedAt: number;
  /** Only a playlist brought it. */
  isOutside?: boolean;
}

export interface ReadPlaylist extends Omit<CataloguePlaylist, 'tracks'> {
  /** By `keyOf` their location. */
  files: string[];
}

/** Everything that was learnt from the disk. The catalogue follows from it alone. */
export interface Reading {
  files: ReadFile[];
  playlists: ReadPlaylist[];
  covers: [folder: string, path: string][];
  links: Link[];
  skipped: Fault[];
  passedOver: string[];
}

const filesAtOnce = 8;

export async function readListing(listing: Listing, task: Task): Promise<Reading> {
  const listed = listing.audio.size;
  const playlists = await readPlaylists(listing, task);
  const report = progressReporter(task);
  const read = async (file: FoundFile, done: number): Promise<ReadFile> => {
    task.signal?.throwIfAborted();
    report({ phase: 'reading', item: baseName(file.id), done, total: listing.audio.size });
    const scan = await scanFile(file, task.signal);
    return { ...file, scan, addedAt: file.modifiedAt, isOutside: done >= listed };
  };
  const files = await pMap(listing.audio.values(), read, { concurrency: filesAtOnce });
  const { covers, links, skipped } = listing;
  return { files, playlists, covers: [...covers], links, skipped, passedOver: [] };
}

async function readPlaylists(listing: Listing, task: Task): Promise<ReadPlaylist[]> {
  const finder = new FileFinder();
  const playlists: ReadPlaylist[] = [];
  for (const { id, location } of listing.playlists.values()) {
    task.signal?.throwIfAborted();
    try {
      const { name, files, skipped } = await readPlaylistFile(location.path, finder);
      const keys = files.flatMap((path) => listOutside(listing, path) ?? []);
      playlists.push({ id, name, file: location.path, files: keys, skipped });
    } catch (error) {
      listing.skip(error, keyOf(location));
    }
  }
  return playlists;
}

function listOutside(listing: Listing, path: string): string | undefined {
  if (listing.audio.has(path)) return path;
  try {
    const real = realPathOf(path);
    listing.add(foundFile(absoluteId(real), real), 'audio');
    return real;
  } catch (error) {
    listing.skip(error, path);
    return undefined;
  }
}
