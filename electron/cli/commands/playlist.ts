import { basename, dirname, resolve } from 'node:path';
import { CradleError } from '../../../shared/errors.ts';
import { placeAmongOthers, requireList } from '../../../shared/list-edits.ts';
import { groupBy, listsOf } from '../../../shared/lists.ts';
import type { Edit } from '../../../shared/requests.ts';
import { viewPlayer } from '../../engine/players/open.ts';
import { runRequest, type JobOptions } from '../job.ts';

type Placed = JobOptions & { at?: number };

async function edit(player: string, change: Edit, options: JobOptions): Promise<void> {
  await runRequest(player, { kind: 'edit', edits: [change] }, options);
}

export function create(
  player: string,
  name: string,
  tracks: string[],
  options: JobOptions,
): Promise<void> {
  return edit(player, { kind: 'create-list', name, tracks }, options);
}

export function add(
  player: string,
  list: string,
  tracks: string[],
  options: Placed,
): Promise<void> {
  return edit(player, { kind: 'insert', list, tracks, at: options.at }, options);
}

export async function remove(
  player: string,
  list: string,
  tracks: string[],
  options: JobOptions,
): Promise<void> {
  const { positions } = await findEntries(player, list, tracks);
  return edit(player, { kind: 'take-out', list, positions }, options);
}

export async function move(
  player: string,
  list: string,
  tracks: string[],
  options: Placed,
): Promise<void> {
  const { members, positions } = await findEntries(player, list, tracks);
  const at = placeAmongOthers(members, tracks, options.at ?? members.length);
  return edit(player, { kind: 'reorder', list, positions, at }, options);
}

export function rename(
  player: string,
  list: string,
  name: string,
  options: JobOptions,
): Promise<void> {
  return edit(player, { kind: 'rename-list', list, name }, options);
}

export function deleteList(player: string, list: string, options: JobOptions): Promise<void> {
  return edit(player, { kind: 'delete-list', list }, options);
}

export async function exportList(
  player: string,
  list: string,
  to: string,
  options: JobOptions,
): Promise<void> {
  const path = resolve(to);
  const target = /\.m3u8?$/i.test(path)
    ? { folder: dirname(path), fileName: basename(path) }
    : { folder: path };
  await runRequest(player, { kind: 'export-list', list, ...target }, options);
}

/** Every place where one of `tracks` stands in the list. */
async function findEntries(
  player: string,
  name: string,
  tracks: string[],
): Promise<{ members: string[]; positions: number[] }> {
  const { contents, model } = await viewPlayer(player);
  const members = requireList(listsOf(contents, model.capabilities), name).tracks;
  const places = groupBy(members.keys(), (position) => members[position]);
  const positions = tracks.flatMap((id) => {
    const found = places.get(id);
    if (!found) throw new CradleError('not-found', `This track is not in “${name}”.`, { path: id });
    return found;
  });
  return { members, positions };
}
