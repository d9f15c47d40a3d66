// The commands that bring music to a player.

import { toFault } from '../../../shared/errors.ts';
import type { LevelMode } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import type { Category } from '../../../shared/tags.ts';
import { identify } from '../../engine/players/drivers.ts';
import { runRequest, type JobOptions } from '../job.ts';
import { expandWildcards } from '../wildcards.ts';

interface Options extends JobOptions {
  bitrate?: number;
  level?: LevelMode;
  /** False with `--no-split`. */
  split?: boolean;
}

interface Destination extends Options {
  folder?: string;
  category?: Category;
}

export function add(player: string, paths: string[], options: Destination): Promise<void> {
  const { folder, category } = options;
  const request = { paths: expandWildcards(paths), folder, category, ...transferOptions(options) };
  return runOnBlankToo(player, { kind: 'add', ...request }, options);
}

export function copy(
  from: string,
  player: string,
  ids: string[],
  options: Destination,
): Promise<void> {
  const { folder, category, bitrate, level } = options;
  const tracks = ids.length > 0 ? ids : undefined;
  return runOnBlankToo(
    player,
    { kind: 'copy', from, tracks, folder, category, bitrate, level },
    options,
  );
}

function transferOptions({
  bitrate,
  level,
  split,
}: Options): Pick<Options, 'bitrate' | 'level'> & { noSplit?: boolean } {
  return { bitrate, level, noSplit: split === false || undefined };
}

/** Sets a blank player up first. */
async function runOnBlankToo(player: string, request: Request, options: JobOptions): Promise<void> {
  await runRequest(player, request, options).catch(async (error: unknown) => {
    const model = toFault(error).code === 'blank' && !options.dryRun && (await identify(player));
    if (!model) throw error;
    await (await import('./players.ts')).setUp(player, model);
    await runRequest(player, request, options);
  });
}
