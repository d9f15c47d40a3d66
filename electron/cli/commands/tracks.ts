import { resolve } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { findList, placeAmongOthers } from '../../../shared/list-edits.ts';
import { viewPlayer } from '../../engine/players/open.ts';
import { runRequest, type JobOptions } from '../job.ts';
import type { Category } from '../../../shared/tags.ts';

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
    const { contents, model } = await viewPlayer(player);
    if (model.capabilities.lists !== 'folders') {
      const remedy = 'Leave out --at, or use a playlist.';
      throw new CradleError('invalid', `The ${model.name}’s folders have no order.`, { remedy });
    }
    at = placeAmongOthers(findList(contents.folders, folder)?.tracks ?? [], tracks, at);
  }
  await runRequest(
    player,
    { kind: 'edit', edits: [{ kind: 'move', tracks, folder, at }] },
    options,
  );
}

export async function rate(
  player: string,
  tracks: string[],
  rating: number,
  options: JobOptions,
): Promise<void> {
  await runRequest(player, { kind: 'edit', edits: [{ kind: 'rate', tracks, rating }] }, options);
}

interface TagOptions extends JobOptions {
  title?: string;
  artist?: string;
  album?: string;
  albumArtist?: string;
  genre?: string;
  year?: number;
  track?: number;
  disc?: number;
  category?: Category;
}

export async function tag(player: string, tracks: string[], options: TagOptions): Promise<void> {
  const { json, dryRun, quiet, track: trackNumber, disc: discNumber, ...tags } = options;
  const edit = { kind: 'tag' as const, tracks, ...tags, trackNumber, discNumber };
  await runRequest(player, { kind: 'edit', edits: [edit] }, options);
}

export async function exportTracks(
  player: string,
  folder: string,
  ids: string[],
  options: JobOptions & { notIn?: string[] },
): Promise<void> {
  const notIn = options.notIn?.map((library) => resolve(library));
  const tracks = ids.length > 0 ? ids : undefined;
  await runRequest(player, { kind: 'export', folder: resolve(folder), tracks, notIn }, options);
}
