import { looksWestern } from '../../../shared/formats/binary/latin-pages.ts';
import { legacyBytesOf } from '../../../shared/formats/tags/text.ts';
import type { CodePage, NamedCodePages } from '../../../shared/formats/text/code-page-names.ts';
import { groupBy } from '../../../shared/lists.ts';
import { folderOf } from '../../../shared/names.ts';
import type { Tags } from '../../../shared/tags.ts';
import { readIn, recoverText } from '../audio/tags/recover.ts';
import { discInFolder } from './albums/folder-names.ts';
import type { Marks } from './parts/marks.ts';
import type { ReadFile } from './reading.ts';
import type { ScannedTrack } from './scanned.ts';

/**
 * Sets `recovered` on the tracks of each folder that has a new or changed file. Judging a code page
 * takes too long to repeat at every reading.
 */
export function recoverNewAlbums(files: ReadFile[]): void {
  if (!files.some(isNew)) return;
  const folders = groupBy(files, ({ id }) => folderOf(id));
  for (const discs of groupBy(folders, ([folder]) => discInFolder(folder).whole).values()) {
    const neighbours = discs.flatMap(([, inFolder]) => inFolder);
    if (!neighbours.some(isNew)) continue;
    const tracks = neighbours.flatMap(({ scan }) => scan.tracks);
    for (const album of groupBy(tracks, ({ tags }) => tags.album).values()) recoverAlbum(album);
  }
}

/** A file gets its date added at the end of the reading that opens it. */
function isNew({ addedAt, scan }: ReadFile): boolean {
  return addedAt === undefined && scan.tracks.length > 0;
}

function recoverAlbum(album: ScannedTrack[]): void {
  // A title that is a file's name says nothing of the tags' code page.
  const written = album.map(({ tags, untitled }): Tags =>
    untitled ? { ...tags, title: '' } : tags,
  );
  const recovered = recoverText(written);
  for (const [index, track] of album.entries()) {
    const tags = recovered[index];
    track.recovered =
      tags && tags !== written[index]
        ? { ...tags, title: tags.title || track.tags.title }
        : undefined;
  }
}

/**
 * The code page that the user has named for each file. One that was named for a folder further up,
 * such as the whole library, spares the folders whose names read well as they are.
 */
export function namedPages(files: ReadFile[], named: NamedCodePages = {}): Map<ReadFile, CodePage> {
  const pages = new Map<ReadFile, CodePage>();
  if (Object.keys(named).length === 0) return pages;
  const at = (folder: string): CodePage | undefined =>
    Object.hasOwn(named, folder) ? named[folder] : undefined;
  const above = (folder: string): CodePage | undefined =>
    at(folder) ?? (folder ? above(folderOf(folder)) : undefined);
  for (const [folder, inFolder] of groupBy(files, ({ id }) => folderOf(id))) {
    const own = at(folder) ?? at(discInFolder(folder).whole);
    const page = own ?? above(folder);
    if (!page || (!own && readsAsWestern(inFolder))) continue;
    for (const file of inFolder) pages.set(file, page);
  }
  return pages;
}

function readsAsWestern(files: ReadFile[]): boolean {
  const texts = files
    .flatMap(({ scan }) => scan.tracks)
    .flatMap(({ tags, untitled }) => [untitled ? '' : tags.title, tags.artist, tags.album])
    .filter((text) => /[^\0-\x7f]/.test(text));
  const bytes = [...new Set(texts)].flatMap((text) => legacyBytesOf(text) ?? []);
  return bytes.length > 0 && looksWestern(bytes);
}

/** `track` with its tags read in `page`, whatever Cradle had judged. */
export function trackIn(page: CodePage, track: ScannedTrack): ScannedTrack {
  const read = readIn(track.tags, page);
  const tags = track.untitled ? { ...read, title: track.tags.title } : read;
  return { ...track, recovered: read === track.tags ? undefined : tags };
}

/** The same for a cue sheet that is not in Unicode. */
export function marksIn(page: CodePage, marks: Marks): Marks {
  const starts = marks.starts.map((mark) =>
    mark.westernTags ? { ...mark, tags: readIn(mark.westernTags, page) } : mark,
  );
  return { ...marks, starts };
}
