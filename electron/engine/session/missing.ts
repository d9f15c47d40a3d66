import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { AudioFile, Session } from '../../../shared/formats/protools/session.ts';
import { baseName, fold, folderOf } from '../../../shared/names.ts';

/** The files of a folder and the folders in it, by folded name. */
interface Listing {
  files: Set<string>;
  folders: Map<string, string>;
}

/**
 * Looks for each audio file beside the session. A path from the session is only ever matched
 * against listings, so it cannot lead anywhere else.
 */
export async function markMissing(path: string, session: Session): Promise<AudioFile[]> {
  const root = dirname(path);
  const savedIn = `${folderOf(session.savedPath)}/`;
  const listings = new Map<string, Promise<Listing>>();
  const listingOf = (folder: string): Promise<Listing> => {
    const listing = listings.get(folder) ?? list(folder);
    listings.set(folder, listing);
    return listing;
  };
  const filesBelow = async (names: string[]): Promise<Set<string>> => {
    let folder: string | undefined = root;
    for (const name of names) {
      folder = (await listingOf(folder)).folders.get(fold(name));
      if (folder === undefined) return new Set();
    }
    return (await listingOf(folder)).files;
  };
  const placesFor = (original: string): Promise<Set<string>[]> => {
    const below = original.startsWith(savedIn)
      ? original.slice(savedIn.length)
      : baseName(original);
    return Promise.all([below.split('/'), ['Audio Files'], ['Fade Files'], []].map(filesBelow));
  };

  const places = new Map<string, Set<string>[]>();
  for (const original of new Set(session.audioFiles.map((file) => folderOf(file.path)))) {
    places.set(original, await placesFor(original));
  }
  return session.audioFiles.map((file) => ({
    ...file,
    missing: !places.get(folderOf(file.path))?.some((files) => files.has(fold(file.name))),
  }));
}

async function list(folder: string): Promise<Listing> {
  // A folder that cannot be listed holds nothing that could be played.
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const files = entries.filter((entry) => !entry.isDirectory());
  const folders = entries.filter((entry) => !entry.isFile());
  return {
    files: new Set(files.map(({ name }) => fold(name))),
    folders: new Map(folders.map(({ name }) => [fold(name), join(folder, name)])),
  };
}
