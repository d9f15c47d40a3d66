// The library as the window last showed it. At the next start it shows again at once, while the
// engine is still putting its own catalogue together.

import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { toFault } from '../../shared/errors.ts';
import { packVersion, type LibraryUpdate } from '../../shared/music-library.ts';
import { smartRulesSchema } from '../../shared/smart-playlist.ts';
import { cradleHome } from '../engine/home.ts';
import { replaceHomeFile } from '../engine/storage/new-file.ts';
import { decodeVersioned } from '../engine/storage/versioned.ts';
import { log } from './log.ts';

const schema = v.object({
  folder: v.string(),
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

/** Each version has a file of its own, so that no Cradle reads or overwrites another's. */
function file(): string {
  return join(cradleHome(), `last-shown-${packVersion}.json`);
}

export async function readLastShown(folder: string): Promise<LibraryUpdate | undefined> {
  try {
    const { folder: shownFolder, ...shown } = decodeVersioned(
      await readFile(file()),
      schema,
      packVersion,
    );
    // The engine counts its revisions from 1.
    return shownFolder === folder ? { ...shown, revision: 0 } : undefined;
  } catch {
    return undefined;
  }
}

export async function saveLastShown(folder: string, update: LibraryUpdate): Promise<void> {
  const { files, ratings, playlists } = update;
  const text = JSON.stringify({ version: packVersion, folder, files, ratings, playlists });
  await replaceHomeFile(file(), text).catch((error: unknown) =>
    log('Could not save the library as shown', toFault(error)),
  );
}
