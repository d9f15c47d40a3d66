// The library as the window last showed it. At the next start it shows again at once, while the
// engine is still putting its own catalogue together.

import * as v from 'valibot';
import { packVersion, type LibraryUpdate } from '../../shared/music-library.ts';
import { smartRulesSchema } from '../../shared/smart-playlist.ts';
import { loadHomeFile, saveHomeFile, type HomeFile } from '../engine/storage/home-file.ts';

const schema = v.object({
  folders: v.array(v.string()),
  files: v.string(),
  ratings: v.string(),
  playlists: v.array(
    v.object({
      id: v.string(),
      name: v.string(),
      kind: v.picklist(['file', 'stored', 'smart']),
      smart: v.optional(smartRulesSchema),
      tracks: v.array(v.string()),
    }),
  ),
});

const file: HomeFile<v.InferOutput<typeof schema>> = {
  // Each version has a file of its own, so that no Cradle reads another's rows.
  name: `cache/last-shown-${packVersion}.json`,
  kind: 'cache',
  version: packVersion,
  schema,
  empty: { folders: [], files: '', ratings: '', playlists: [] },
};

export async function readLastShown(folders: string[]): Promise<LibraryUpdate | undefined> {
  const { folders: shownFolders, ...shown } = (await loadHomeFile(file)).value;
  // The engine counts its revisions from 1.
  return shownFolders.join('\0') === folders.join('\0') ? { ...shown, revision: 0 } : undefined;
}

export function saveLastShown(folders: string[], update: LibraryUpdate): Promise<void> {
  const { files = '', ratings, playlists } = update;
  return saveHomeFile(file, { folders, files, ratings, playlists });
}
