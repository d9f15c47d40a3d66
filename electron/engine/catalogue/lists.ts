// Reads the files of a listing that speak of other files: playlists and cue sheets.
import { CradleError } from '../../../shared/errors.ts';
import { groupBy } from '../../../shared/lists.ts';
import { pathOf, type FileLocation } from '../audio/location.ts';
import type { Task } from '../task.ts';
import type { CataloguePlaylist } from '../types/catalogue.ts';
import { absoluteId, foundFile, realPathOf, type FoundFile, type Listing } from './listing.ts';
import { marksBeside } from './parts/beside.ts';
import { readCueSheets } from './parts/cue-sheets.ts';
import type { Marks } from './parts/marks.ts';
import { readPlaylists } from './playlists/read.ts';
import { TrackFinder, type KnownFolder } from './playlists/track-finder.ts';

export interface ReadPlaylist extends Omit<CataloguePlaylist, 'tracks'> {
  files: string[];
}

/** Audio files stand here by `pathOf` their location. */
export interface Lists {
  playlists: ReadPlaylist[];
  /** Those of an iTunes or Music library. */
  ratings: [file: string, stars: number][];
  marks: [file: string, marks: Marks[]][];
}

/** Adds to `listing` the files that only playlists name, and whatever cannot be read. */
export async function readLists(listing: Listing, task: Task): Promise<Lists> {
  const lists: Lists = { playlists: [], ratings: [], marks: [] };
  const finder = new TrackFinder(listing.playlists.size > 0 ? knownFolders(listing) : []);
  for (const [path, file] of listing.playlists) {
    await addPlaylists(lists, listing, file, finder, task).catch((error: unknown) => {
      listing.skip(error, path);
    });
    task.signal?.throwIfAborted();
  }
  return { ...lists, marks: await readMarks(listing, task) };
}

function knownFolders({ tops, audio }: Listing): KnownFolder[] {
  const unzipped = [...audio.values()].filter(({ location }) => location.entry === undefined);
  const byTop = groupBy(unzipped, ({ top }) => top);
  return [...tops].map(([id, root]) => ({
    root,
    files: (byTop.get(id) ?? []).map(({ location }) => location.path),
  }));
}

async function addPlaylists(
  lists: Lists,
  listing: Listing,
  { id, location, top }: FoundFile,
  finder: TrackFinder,
  task: Task,
): Promise<void> {
  const found = await readPlaylists(location, finder, task.signal);
  if (!found && top === undefined) {
    throw new CradleError('not-audio', 'It is neither audio nor a playlist that Cradle knows.');
  }
  for (const { key, name, files, skipped } of found?.playlists ?? []) {
    lists.playlists.push({
      id: key === undefined ? id : `${id}#${key}`,
      name,
      file: pathOf(location),
      files: files.flatMap((file) => listedOrAdded(listing, file) ?? []),
      skipped,
    });
  }
  for (const { file, stars } of found?.ratings ?? []) {
    lists.ratings.push([
      listing.audio.has(pathOf(file)) ? pathOf(file) : withoutLinks(file),
      stars,
    ]);
  }
}

function withoutLinks(file: FileLocation): string {
  try {
    return pathOf({ ...file, path: realPathOf(file.path) });
  } catch {
    return pathOf(file);
  }
}

function listedOrAdded(listing: Listing, file: FileLocation): string | undefined {
  if (listing.audio.has(pathOf(file))) return pathOf(file);
  try {
    const location = { ...file, path: realPathOf(file.path) };
    const found = foundFile(absoluteId(pathOf(location)), location.path);
    listing.add({ ...found, location, isOutside: true }, 'audio');
    return pathOf(location);
  } catch (error) {
    listing.skip(error, pathOf(file));
    return undefined;
  }
}

async function readMarks(listing: Listing, task: Task): Promise<Lists['marks']> {
  const audio = [...listing.audio.values()];
  const walked = audio.filter(({ top }) => top !== undefined).map(({ location }) => location);
  const single = audio.filter(({ top }) => top === undefined).map(({ location }) => location.path);
  const sheets = [...listing.cueSheets.values()].map(({ location }) => location);
  const inFolders = await readCueSheets(sheets, walked, task);
  const beside = await marksBeside(single, task);
  for (const fault of [...inFolders.skipped, ...beside.skipped]) listing.skipped.push(fault);
  return [
    ...[...inFolders.marks].map(([file, marks]): [string, Marks[]] => [pathOf(file), marks]),
    ...beside.marks,
  ];
}
