// Files in the iPod's music folders that its database does not list. Their tags are all there is.

import { idFrom } from '../../../../shared/formats/ipod/chunks.ts';
import type { Track } from '../../../../shared/model.ts';
import { extensionOf, fold } from '../../../../shared/names.ts';
import { audioExtensions } from '../../audio/extensions.ts';
import { KnownFiles } from '../file-facts.ts';
import { readTrack } from '../files/read-track.ts';
import type { OpenContext } from '../player.ts';
import { paths, type Files } from './device.ts';

/** The files in `F00`, `F01` and so on. */
export async function musicFiles(files: Files): Promise<string[]> {
  const found: string[][] = [];
  for (const folder of await files.inside(paths.music, 'folder')) {
    found.push(await files.inside(folder, 'file'));
  }
  return found.flat();
}

export async function unlistedFiles(files: Files, tracks: Track[]): Promise<string[]> {
  const listed = new Set(tracks.map(({ path }) => fold(path)));
  return (await musicFiles(files)).filter(
    (path) => audioExtensions.has(extensionOf(path)) && !listed.has(fold(path)),
  );
}

/** Those of `unlisted` that hold audio. No id is among `taken`. */
export async function readLooseTracks(
  unlisted: string[],
  taken: Set<string>,
  context: OpenContext,
): Promise<Track[]> {
  const tracks: Track[] = [];
  await KnownFiles.use(context.volume, async (known) => {
    for (const [done, path] of unlisted.entries()) {
      context.onProgress({ phase: 'reading', item: path, done, total: unlisted.length });
      const bytes = await context.volume.sizeOf(path);
      if (!bytes) continue;
      const remembered = context.storedTracks.recall(path, bytes);
      const track =
        remembered ??
        (await readTrack(context, { path, bytes }, { tagsOf: () => undefined }, known));
      if (!track) continue;
      const keepsId = /^[0-9a-f]{16}$/.test(track.id) && !taken.has(track.id);
      const category = remembered?.category ?? track.spokenWord ?? 'music';
      tracks.push({ ...track, id: keepsId ? track.id : idFrom(path), path, category });
    }
  });
  return tracks;
}
