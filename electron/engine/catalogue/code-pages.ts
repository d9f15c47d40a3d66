import { groupBy } from '../../../shared/lists.ts';
import { folderOf } from '../../../shared/names.ts';
import type { Tags } from '../../../shared/tags.ts';
import { recoverText } from '../audio/tags/recover.ts';
import { discInFolder } from './albums/folder-names.ts';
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
