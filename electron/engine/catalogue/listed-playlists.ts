import { CradleError, type Fault } from '../../../shared/errors.ts';
import { groupBy } from '../../../shared/lists.ts';
import { once } from '../../../shared/once.ts';
import { pathOf, type FileLocation } from '../audio/location.ts';
import type { Task } from '../task.ts';
import { absoluteId, foundFile, realPathOf, type FoundFile, type Listing } from './listing.ts';
import type { ListedFiles } from './playlists/parts.ts';
import { PlaylistReader } from './playlists/read.ts';
import { TrackFinder, type KnownFolder } from './playlists/track-finder.ts';

/** What one playlist file holds. Audio files stand here by `pathOf` their location. */
export interface PlaylistsOfFile {
  /** While the listing gives the file this version, it need not be read again. */
  version?: string;
  playlists: ListedFiles[];
  /** Those of an iTunes or Music library. */
  ratings: [file: string, stars: number][];
  notices?: string[];
  isNested?: true;
}

/** Adds to `listing` the files that only playlists name, and the playlists that cannot be read. */
export async function readListedPlaylists(
  listing: Listing,
  last: PlaylistsOfFile[],
  task: Task,
): Promise<PlaylistsOfFile[]> {
  const known = new Map(last.map((read) => [read.version, read]));
  const reader = once(
    () => new PlaylistReader(new TrackFinder(knownFolders(listing)), task.signal),
  );
  const all: PlaylistsOfFile[] = [];
  let isOverLimit = false;
  for (const [path, file] of listing.playlists) {
    const version = listing.versionOf([file]);
    try {
      const read = known.get(version) ?? (await readFile(file, listing, reader()));
      all.push(
        read.version || read.isNested || !staysInside(read, listing) ? read : { ...read, version },
      );
    } catch (error) {
      listing.skip(error, path);
      isOverLimit ||= reader().isOverLimit;
    }
    task.signal?.throwIfAborted();
  }
  // What is remembered costs nothing to read, so each further reading would take in as much again.
  return isOverLimit ? all.map((read) => ({ ...read, version: undefined })) : all;
}

/** What lies outside the listed folders can come and go without changing the listing. */
function staysInside({ playlists }: PlaylistsOfFile, { audio }: Listing): boolean {
  const mayBeOutside = ({ path = '' }: Fault): boolean => /^[\\/~]|:|\.\./.test(path);
  return playlists.every(
    ({ files, skipped }) =>
      !skipped.some(mayBeOutside) && files.every((path) => audio.get(path)?.top !== undefined),
  );
}

function knownFolders({ tops, audio }: Listing): KnownFolder[] {
  const unzipped = [...audio.values()].filter(({ location }) => location.entry === undefined);
  const byTop = groupBy(unzipped, ({ top }) => top);
  return [...tops].map(([id, root]) => ({
    root,
    files: (byTop.get(id) ?? []).map(({ location }) => location.path),
  }));
}

async function readFile(
  { id, location, top }: FoundFile,
  listing: Listing,
  reader: PlaylistReader,
): Promise<PlaylistsOfFile> {
  const found = await reader.read(location);
  if (!found && top === undefined) {
    throw new CradleError('not-audio', 'It is neither audio nor a playlist that Cradle knows.');
  }
  const paths = new Map<FileLocation, string>();
  function pathFor(file: FileLocation): string {
    const path = paths.get(file) ?? listedOrAdded(file, listing);
    paths.set(file, path);
    return path;
  }
  return {
    playlists: (found?.playlists ?? []).map(({ key, name, files, hints, skipped }) => ({
      id: key === undefined ? id : `${id}#${key}`,
      name,
      file: pathOf(location),
      files: files.map(pathFor),
      hints,
      skipped,
    })),
    notices: found?.notices,
    isNested: found?.isNested,
    ratings: (found?.ratings ?? []).map(({ file, stars }) => [
      pathOf(withoutLinks(file, listing)),
      stars,
    ]),
  };
}

function withoutLinks(file: FileLocation, { audio }: Listing): FileLocation {
  try {
    return audio.has(pathOf(file)) ? file : { ...file, path: realPathOf(file.path) };
  } catch {
    return file;
  }
}

function listedOrAdded(file: FileLocation, listing: Listing): string {
  const location = withoutLinks(file, listing);
  const path = pathOf(location);
  if (listing.audio.has(path)) return path;
  try {
    const found = foundFile(absoluteId(path), location.path);
    listing.add({ ...found, location, isOutside: true }, 'audio');
  } catch (error) {
    listing.skip(error, path);
  }
  return path;
}
