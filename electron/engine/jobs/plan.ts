import { crc32 } from 'node:zlib';
import { CradleError, toError } from '../../../shared/errors.ts';
import { listsOf } from '../../../shared/lists.ts';
import type { Request } from '../../../shared/requests.ts';
import { openPlayer, type OpenPlayer } from '../players/open.ts';
import { openVolume } from '../storage/disk.ts';
import type { Task } from '../task.ts';
import { isExport, isMending, type Job, type Steps } from './job.ts';
import { planAdd } from './plans/add.ts';
import { planConfigure } from './plans/configure.ts';
import { planEdit } from './plans/edit.ts';
import { planExport, planListExport } from './plans/export.ts';
import { planRemove } from './plans/remove.ts';
import { planRepair, planRestore } from './plans/repair.ts';
import { planSync } from './plans/sync.ts';
import { preview } from './preview.ts';

/**
 * Decides what a request would do to the player at `path`. Writes nothing. With `identity`, it
 * refuses another player than that.
 */
export async function planJob(
  path: string,
  request: Request,
  task: Task = {},
  identity?: string,
): Promise<Job> {
  const volume = await openVolume(path);
  const opened = await openPlayer(volume, task);
  if (identity !== undefined && identity !== opened.stored.state?.identity) {
    throw new CradleError('changed', 'This is not the player that was here a moment ago.', {
      path,
      remedy: 'Nothing was changed.',
    });
  }
  return await planFor(opened, request, task);
}

async function planFor(opened: OpenPlayer, request: Request, task: Task): Promise<Job> {
  const { player, model, damage } = opened;
  const mends = isMending(request) && damage === player.damage && damage?.code !== 'blank';
  if (damage && !mends && !isExport(request)) throw toError(damage);
  const steps: Steps = {
    tracks: player.library.tracks,
    lists: listsOf(player.library, model.capabilities),
    claimedLists: [],
    writes: [],
    removals: [],
    removedLists: [],
    tight: false,
    remember: {},
    exports: [],
    findings: [],
    present: [],
    skipped: [],
    notices: [],
    overBytes: 0,
    ...(await decide(opened, request, task)),
  };
  const plan = await preview(opened, request, steps);
  return { root: opened.volume.root, plan, steps, revision: plan.idle ? 0 : revisionOf(opened) };
}

function decide(
  opened: OpenPlayer,
  request: Request,
  task: Task,
): Partial<Steps> | Promise<Partial<Steps>> {
  switch (request.kind) {
    case 'add':
      return planAdd(opened, request, task);
    case 'sync':
      return planSync(opened, request, task);
    case 'remove':
      return planRemove(opened, request);
    case 'edit':
      return planEdit(opened, request);
    case 'export':
      return planExport(opened, request, task);
    case 'export-list':
      return planListExport(opened, request, task);
    case 'configure':
      return planConfigure(opened, request);
    case 'copy':
      throw new CradleError('unsupported', 'Cradle cannot copy between players yet.');
    case 'settle':
      return {};
    case 'repair':
      return planRepair(opened);
    case 'restore':
      return planRestore(opened, request);
  }
}

export function revisionOf({ player, stored }: OpenPlayer): number {
  return crc32(JSON.stringify(player.library), crc32(stored.bytes ?? ''));
}
