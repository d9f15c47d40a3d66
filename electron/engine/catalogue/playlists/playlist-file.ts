import { basename, dirname, join, parse, resolve, sep } from 'node:path';
import { toError, toFault, type Fault } from '../../../../shared/errors.ts';
import { checkPlaylistSize, decodePlaylist } from '../../../../shared/formats/playlist/decode.ts';
import { interpretLocation } from '../../../../shared/formats/playlist/location.ts';
import { fold, stemOf } from '../../../../shared/names.ts';
import { yieldIfDue } from '../../yield.ts';
import { openFile, readAt, withSource } from '../../storage/byte-source.ts';
import { FileFinder } from './file-finder.ts';

export interface PlaylistFile {
  name: string;
  /** Absolute, in their true letter case, in playing order. A file may stand here twice. */
  files: string[];
  /** The lines that name no file on this computer. */
  skipped: Fault[];
}

/** No system opens a longer path. */
const maxLocationLength = 4096;
const maxTailDepth = 6;

/** Several playlists can share a `finder`, so that each folder is listed once. */
export async function readPlaylistFile(
  path: string,
  finder = new FileFinder(),
): Promise<PlaylistFile> {
  const folder = dirname(resolve(path));
  finder.trust(folder);
  const playlist: PlaylistFile = { name: stemOf(basename(path)), files: [], skipped: [] };
  for (const written of await readLocations(path)) {
    await yieldIfDue();
    const found = locate(written, folder, finder);
    if (typeof found === 'string') playlist.files.push(found);
    else {
      const message = `The playlist ${basename(path)} names ${found.message}.`;
      playlist.skipped.push({ ...found, message, path: written.slice(0, maxLocationLength) });
    }
  }
  return playlist;
}

async function readLocations(path: string): Promise<string[]> {
  try {
    return await withSource(openFile(path), async (source) => {
      checkPlaylistSize(source.size);
      return decodePlaylist(await readAt(source, 0, source.size));
    });
  } catch (error) {
    throw toError(toFault(error, path));
  }
}

/** The file, or else what the line names instead. */
function locate(written: string, folder: string, finder: FileFinder): string | Fault {
  if (written.length > maxLocationLength)
    return { code: 'limit', message: 'a path that is too long' };
  const location = interpretLocation(written);
  if (location.kind === 'address') {
    return { code: 'unsupported', message: 'this web address, and Cradle fetches nothing' };
  }
  // Even asking whether such a file exists would hand the user's Windows login to that server.
  const isForeignShare =
    location.kind === 'share' && !location.paths.every((path) => isOnShareOf(folder, path));
  const direct = isForeignShare ? [] : location.paths.map((path) => resolve(folder, path));
  const tails = location.paths.flatMap((path) => movedTo(folder, path));
  for (const candidate of [...direct, ...tails]) {
    const file = finder.find(candidate);
    if (file) return file;
  }
  return isForeignShare
    ? { code: 'unsafe-path', message: 'this file on a network share, which Cradle does not open' }
    : { code: 'not-found', message: 'this file, which is not there' };
}

function isOnShareOf(folder: string, path: string): boolean {
  return sep === '\\' && fold(parse(resolve(path)).root) === fold(parse(folder).root);
}

/**
 * Where an absolute path from another computer may be now, if the playlist moved with its music.
 * A file name alone is too weak a match, so its folder has to agree as well.
 */
function movedTo(folder: string, path: string): string[] {
  const names = path.split('/');
  if (!/^([a-z]:)?\//i.test(path) || names.includes('..') || path.includes('\\')) return [];
  const tail = names.slice(1).slice(-maxTailDepth);
  return tail
    .slice(0, -1)
    .flatMap((_, skipped) =>
      [folder, dirname(folder)].map((base) => join(base, ...tail.slice(skipped))),
    );
}
