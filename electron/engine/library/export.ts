// Writes the library's playlists and stars as files that other music managers read.
import { createHash } from 'node:crypto';
import { dirname, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { toError, toFault } from '../../../shared/errors.ts';
import { encodeItunesLibrary } from '../../../shared/formats/itunes-export/encode.ts';
import { encodeM3u } from '../../../shared/formats/playlist/encode.ts';
import type { LibraryExport } from '../../../shared/library-calls.ts';
import { groupBy } from '../../../shared/lists.ts';
import { isBelow, realPath } from './paths.ts';
import { refuseToOverwrite, writeWhole, type Content } from '../storage/new-file.ts';
import type { CataloguePlaylist, CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import { tracksOf } from '../types/tracks-of.ts';

export interface Target {
  /** Absolute. */
  path: string;
  /** The user has agreed that a file of that name is replaced. */
  replace?: boolean;
  dryRun?: boolean;
}

/** Its lines are absolute, or relative if it is saved in the same folder of the library. */
export async function exportPlaylist(
  catalogue: LibraryCatalogue,
  playlist: CataloguePlaylist,
  target: Target,
): Promise<LibraryExport> {
  const folder = realPath(dirname(target.path));
  const home = catalogue.folders.find(({ root }) => isBelow(folder, root));
  const partsOf = groupBy(
    tracksOf(catalogue).filter(({ part }) => part),
    ({ location }) => location.path,
  );
  const { tracks } = playlist;
  const entries = [];
  let leftOut = 0;
  for (let next = 0; next < tracks.length;) {
    const track = tracks[next] as CatalogueTrack;
    const { path, entry } = track.location;
    // A cue album or a book that is there whole, and in order, is one line.
    const whole = (track.part ? partsOf.get(path) : undefined) ?? [track];
    const isWhole = !entry && whole.every(({ id }, place) => tracks[next + place]?.id === id);
    next += isWhole ? whole.length : 1;
    if (!isWhole) leftOut++;
    else {
      const { artist, title, album } = track.tags;
      entries.push({
        location: home && isBelow(path, home.root) ? relative(folder, path) : path,
        title: [artist, (track.part && album) || title].filter(Boolean).join(' - '),
        durationMs: whole.reduce((sum, { durationMs }) => sum + durationMs, 0),
      });
    }
  }
  await write(
    target,
    encodeM3u(entries, { lineEnd: process.platform === 'win32' ? '\r\n' : '\n' }),
  );
  return { path: target.path, tracks: tracks.length - leftOut, playlists: 1, leftOut };
}

/** Every track that is a file of its own, with its stars and plays, and every playlist. */
export async function exportItunesXml(
  catalogue: LibraryCatalogue,
  target: Target,
): Promise<LibraryExport> {
  const all = tracksOf(catalogue);
  const files = all.filter(({ part, location }) => !part && !location.entry);
  const places = new Map(files.map(({ id }, place) => [id, place]));
  const pieces = encodeItunesLibrary(
    files.map((track) => ({ ...track, url: urlOf(track.location.path) })),
    catalogue.playlists.map(({ id, name, tracks }) => ({
      persistentId: createHash('sha256').update(id).digest('hex').slice(0, 16).toUpperCase(),
      name,
      tracks: tracks.flatMap((track) => places.get(track.id) ?? []),
    })),
    new Date(),
  );
  await write(target, inChunks(pieces));
  const playlists = catalogue.playlists.length;
  return { path: target.path, tracks: files.length, playlists, leftOut: all.length - files.length };
}

/** iTunes writes `localhost` where others write nothing, and some importers expect it. */
function urlOf(path: string): string {
  return pathToFileURL(path).href.replace(/^file:\/\/\//, 'file://localhost/');
}

function* inChunks(pieces: Iterable<string>): Generator<Uint8Array> {
  let text = '';
  for (const piece of pieces) {
    text += piece;
    if (text.length < 1 << 18) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

export async function write({ path, replace, dryRun }: Target, content: Content): Promise<void> {
  const confirm = async (): Promise<void> => {
    if (!replace) await refuseToOverwrite(path, 'Choose another name.');
  };
  await confirm();
  if (!dryRun)
    await writeWhole(path, content, { confirm }).catch((error: unknown) => {
      throw toError({ ...toFault(error), path });
    });
}
