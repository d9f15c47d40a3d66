// The sync that `cradle sync PLAYER` repeats. The player names the library's folders as the last
// computer had them, so each computer notes its own.

import * as v from 'valibot';
import { foldersOf, type SyncChoice } from '../../../shared/choice.ts';
import { CradleError } from '../../../shared/errors.ts';
import { loadHomeFile, updateHomeFile, type HomeFile } from '../storage/home-file.ts';
import type { State } from '../storage/state.ts';
import type { Owner } from './current.ts';
import { choicesIn } from './synced.ts';

/** By the ids that a player has for a library's folders. */
const file: HomeFile<{ folders: Record<string, string[]> }> = {
  name: 'cache/synced-folders.json',
  kind: 'cache',
  version: 1,
  schema: v.object({ folders: v.record(v.string(), v.array(v.string())) }),
  empty: { folders: {} },
};

export async function rememberFolders({ folders }: Owner, paths: string[]): Promise<void> {
  const ids = folders.map(({ id }) => id).join();
  await updateHomeFile(file, (known) => ({ folders: { ...known.folders, [ids]: paths } }));
}

export async function lastSyncOf(state?: State): Promise<SyncChoice | undefined> {
  const last = state?.settings.sync;
  if (!last) return undefined;
  const ids = choicesIn(state).at(-1)?.libraries.join() ?? '';
  const own = (await loadHomeFile(file)).value.folders[ids];
  const [library = last.library, ...moreFolders] = own ?? foldersOf(last);
  // A path that only the player gives must not make this computer log in to a server.
  const remote = own ? undefined : foldersOf(last).find((path) => /^[\\/]{2}/.test(path));
  if (remote) {
    const about = {
      path: remote,
      remedy: 'Name the library once, and it is repeated from then on.',
    };
    throw new CradleError(
      'invalid',
      'This computer has not synced this player from that server before.',
      about,
    );
  }
  return { ...last, library, moreFolders: moreFolders.length > 0 ? moreFolders : undefined };
}
