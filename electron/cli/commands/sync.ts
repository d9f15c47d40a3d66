import { existsSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import type { Command } from 'commander';
import { repeatOf } from '../../../shared/choice.ts';
import type { FillOrder, SyncChoice, SyncRequest } from '../../../shared/choice.ts';
import { toError } from '../../../shared/errors.ts';
import { openPlayer } from '../../engine/players/open.ts';
import { openVolume } from '../../engine/storage/disk.ts';
import { readState } from '../../engine/storage/state.ts';
import { lastSyncOf } from '../../engine/ticks/last-sync.ts';
import { runRequest, type JobOptions } from '../job.ts';

interface Options extends JobOptions, Pick<SyncChoice, 'bitrate' | 'level' | 'category'> {
  /** False with `--no-split`. */
  split?: boolean;
  delete?: boolean;
  only?: string[];
  exclude?: string[];
  artist?: string[];
  album?: string[];
  genre?: string[];
  minRating?: number;
  fill?: FillOrder;
  refill?: boolean;
  episodes?: number;
  oldestEpisodes?: number;
}

/** Without a library, it repeats the player's last sync. */
export async function sync(
  player: string,
  [library, ...moreFolders]: string[],
  options: Options,
  command: Command,
): Promise<void> {
  const request =
    library === undefined
      ? repeatOf((await lastSyncOn(player)) ?? command.error(neverSynced))
      : requestOf(library, moreFolders, options);
  const { bitrate = request.bitrate, level = request.level, refill } = options;
  const noSplit = options.split === false || request.noSplit;
  const flags = { delete: Boolean(options.delete), refill, bitrate, noSplit, level };
  await runRequest(player, { ...request, ...flags }, options);
}

const neverSynced = 'error: this player has no sync to repeat, so name the library';

/** The state alone usually tells. Opening the player also finds it from its card, or says why not. */
async function lastSyncOn(player: string): Promise<SyncChoice | undefined> {
  const volume = await openVolume(player);
  const { state } = await readState(volume);
  if (state?.settings.sync) return lastSyncOf(state);
  const { stored } = await openPlayer(volume);
  if (stored.fault?.code === 'damaged' && !stored.state?.settings.sync) {
    const message = 'This file of Cradle’s is damaged, so it does not know which sync to repeat.';
    const remedy = 'No music is lost. Name the library once, and it is repeated from then on.';
    throw toError({ ...stored.fault, message, remedy });
  }
  return lastSyncOf(stored.state);
}

function requestOf(library: string, moreFolders: string[], options: Options): SyncRequest {
  const { artist: artists, album: albums, genre: genres, minRating, fill, category } = options;
  const { episodes: newest, oldestEpisodes: oldest } = options;
  const count = newest ?? oldest;
  const named = (path: string): string => nameOf(path, library, moreFolders);
  return {
    kind: 'sync',
    library,
    moreFolders: moreFolders.length > 0 ? moreFolders : undefined,
    only: options.only?.map(named),
    artists,
    albums,
    genres,
    minRating,
    except: options.exclude?.map(named),
    fill,
    episodes:
      count === undefined
        ? undefined
        : { order: newest === undefined ? 'oldest' : 'newest', count },
    category,
    delete: false,
  };
}

/** A path counts from the library's folders. If it is in none, it may count from the shell's. */
function nameOf(path: string, library: string, moreFolders: string[]): string {
  const folders = [library, ...moreFolders].map((folder) => resolve(folder));
  const isFromShell =
    existsSync(path) &&
    !folders.some((folder) => existsSync(resolve(folder, path))) &&
    folders.some((folder) => `${resolve(path)}${sep}`.startsWith(`${folder}${sep}`));
  const meant = isFromShell ? resolve(path) : path;
  const name = moreFolders.length > 0 ? meant : relative(library, resolve(library, meant));
  return name.replaceAll(sep, '/') || '.';
}
