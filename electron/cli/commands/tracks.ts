import { relative, resolve, sep } from 'node:path';
import { CradleError, toFault } from '../../../shared/errors.ts';
import { findList, placeAmongOthers } from '../../../shared/list-edits.ts';
import type { Category } from '../../../shared/tags.ts';
import { identify } from '../../engine/players/drivers.ts';
import { viewPlayer } from '../../engine/players/open.ts';
import { runRequest, type JobOptions } from '../job.ts';
import { expandWildcards } from '../wildcards.ts';

export async function add(
  player: string,
  paths: string[],
  options: JobOptions & { folder?: string; category?: Category; bitrate?: number },
): Promise<void> {
  const { folder, category, bitrate } = options;
  const run = (): Promise<unknown> =>
    runRequest(
      player,
      { kind: 'add', paths: expandWildcards(paths), folder, category, bitrate },
      options,
    );
  await run().catch(async (error: unknown) => {
    const model = toFault(error).code === 'blank' && !options.dryRun && (await identify(player));
    if (!model) throw error;
    await (await import('./players.ts')).setUp(player, model);
    await run();
  });
}

export async function sync(
  player: string,
  library: string,
  options: JobOptions & { delete?: boolean; only?: string[]; bitrate?: number },
): Promise<void> {
  const only = options.only?.map(
    (path) => relative(library, resolve(library, path)).replaceAll(sep, '/') || '/',
  );
  const choice = { library, only, delete: Boolean(options.delete) };
  await runRequest(player, { kind: 'sync', ...choice, bitrate: options.bitrate }, options);
}

export async function remove(player: string, tracks: string[], options: JobOptions): Promise<void> {
  await runRequest(player, { kind: 'remove', tracks }, options);
}

export async function move(
  player: string,
  tracks: string[],
  options: JobOptions & { folder: string; at?: number },
): Promise<void> {
  const { folder } = options;
  let { at } = options;
  if (at !== undefined) {
    const { library, model } = await viewPlayer(player);
    if (model.capabilities.folders !== 'lists') {
      const remedy = 'Leave out --at, or use a playlist.';
      throw new CradleError('invalid', `The ${model.name}’s folders have no order.`, { remedy });
    }
    at = placeAmongOthers(findList(library.folders, folder)?.tracks ?? [], tracks, at);
  }
  await runRequest(
    player,
    { kind: 'edit', edits: [{ kind: 'move', tracks, folder, at }] },
    options,
  );
}

export async function rate(
  player: string,
  track: string,
  rating: number,
  options: JobOptions,
): Promise<void> {
  await runRequest(
    player,
    { kind: 'edit', edits: [{ kind: 'rate', tracks: [track], rating }] },
    options,
  );
}

export async function exportTracks(
  player: string,
  folder: string,
  ids: string[],
  options: JobOptions,
): Promise<void> {
  const tracks = ids.length > 0 ? ids : undefined;
  await runRequest(player, { kind: 'export', folder: resolve(folder), tracks }, options);
}
