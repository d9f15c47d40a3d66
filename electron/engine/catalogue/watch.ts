import type { Stats } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch, type FSWatcher } from 'chokidar';
import { CradleError, toError, toFault } from '../../../shared/errors.ts';
import type { MusicLibrary } from '../../../shared/music-library.ts';
import { identify } from '../players/drivers.ts';
import { loadLibrary } from './library.ts';
import { isAudioName, isHiddenName, isPlaylistName } from './walk.ts';

const tickMs = 400;
/** While changes keep coming, as during a long copy, the library is still read this often. */
const maxTicksBehind = 12;

/**
 * Calls `onChange` with the library once watching has begun, and again after changes to it. A
 * folder that goes away is reported once and watched again when it is back. Returns how to stop.
 */
export async function watchLibrary(
  folder: string,
  onChange: (library: MusicLibrary) => void,
  onError: (error: CradleError) => void,
): Promise<() => Promise<void>> {
  const root = resolve(folder);
  const stopping = new AbortController();
  const { signal } = stopping;
  let watcher: FSWatcher | undefined;
  let watched: string | undefined;
  let [changes, changesSeen, ticksBehind] = [0, 0, 0];
  let lastFailure = '';

  function fail(error: unknown): void {
    const fault = toFault(error, root);
    if (!signal.aborted && fault.message !== lastFailure) onError(toError(fault));
    lastFailure = fault.message;
  }

  /** No event tells that a disk was unmounted or mounted, so the folder's identity is polled. */
  async function followRoot(): Promise<void> {
    const stats = await stat(root).catch(() => undefined);
    const identity = stats && `${stats.dev}:${stats.ino}`;
    if (identity && identity === watched) return;
    await watcher?.close();
    [watcher, watched, changes] = [undefined, undefined, 0];
    await refusePlayer(root);
    watcher = await startWatcher(
      root,
      () => changes++,
      (error) => fail(cannotWatch(error)),
    );
    [watched, changes] = [identity, 1];
  }

  async function readWhenQuiet(): Promise<void> {
    const isQuiet = changes === changesSeen;
    changesSeen = changes;
    if (changes === 0 || (!isQuiet && ++ticksBehind < maxTicksBehind)) return;
    [changes, changesSeen, ticksBehind] = [0, 0, 0];
    const library = await loadLibrary(root, { signal });
    lastFailure = '';
    if (!signal.aborted) onChange(library);
  }

  async function keepCurrent(): Promise<void> {
    while (await sleep(tickMs, true, { signal }).catch(() => false)) {
      await followRoot().then(readWhenQuiet).catch(fail);
    }
    await watcher?.close();
  }

  await followRoot().catch((error: unknown) => {
    if (error instanceof CradleError) throw error;
    fail(error);
  });
  const running = keepCurrent();
  return () => {
    stopping.abort();
    return running;
  };
}

/** A watched folder keeps its disk from being ejected. */
async function refusePlayer(root: string): Promise<void> {
  if (!(await isOnPlayer(await realpath(root)))) return;
  const message = 'This folder is on a player, so it cannot be the music library.';
  throw new CradleError('invalid', message, {
    path: root,
    remedy: 'Choose a folder on the computer.',
  });
}

async function isOnPlayer(folder: string): Promise<boolean> {
  if (await identify(folder).catch(() => undefined)) return true;
  return dirname(folder) !== folder && isOnPlayer(dirname(folder));
}

async function startWatcher(
  root: string,
  onEvent: () => void,
  onError: (error: unknown) => void,
): Promise<FSWatcher> {
  const { dev } = await stat(root);
  const ignored = (path: string, stats?: Stats): boolean => {
    const name = basename(path);
    if (resolve(path) === root) return false;
    // Another disk that is mounted or linked below the library could be a player.
    if (isHiddenName(name) || (stats && stats.dev !== dev)) return true;
    return stats?.isFile() === true && !isAudioName(name) && !isPlaylistName(name);
  };
  const watcher = watch(root, { ignored, ignoreInitial: true, ignorePermissionErrors: true });
  await new Promise<void>((ready) =>
    watcher.on('all', onEvent).on('error', onError).on('ready', ready),
  );
  return watcher;
}

function cannotWatch(error: unknown): CradleError {
  // Linux says "no space" when it is out of watches, so the system's code is not translated.
  const cause = error instanceof Error ? error.message : String(error);
  return new CradleError('limit', `Changes to the library may go unnoticed (${cause}).`);
}
