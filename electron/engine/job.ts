// The way of every job: the player is opened once, and each stage gives its result to the next.

import { CradleError, toError } from '../../shared/errors.ts';
import type { Outcome } from '../../shared/jobs.ts';
import { listsOf } from '../../shared/lists.ts';
import { isExport, type Request } from '../../shared/requests.ts';
import { idsWithCopy } from './catalogue/on-player/copies.ts';
import { readForAdd, readForCopy, readForSync } from './catalogue/on-player/read.ts';
import { choose, chooseDropped } from './choose/choose.ts';
import { planExport, planListExport } from './export/plan.ts';
import { planAdd } from './plan/add.ts';
import { planConfigure } from './plan/configure.ts';
import { planEdit } from './plan/edit.ts';
import { preview } from './plan/preview.ts';
import { planRemove } from './plan/remove.ts';
import { planRepair, planRestore } from './plan/repair.ts';
import { planSync } from './plan/sync.ts';
import { readBackup } from './players/backups.ts';
import { findTracks } from './players/find-tracks.ts';
import { openPlayer, type OpenPlayer } from './players/open.ts';
import { revisionOf } from './players/revision.ts';
import { runJob } from './run/run.ts';
import { openVolume } from './storage/disk.ts';
import type { Task } from './task.ts';
import type { Job, Steps } from './types/job.ts';

export { runJob };

/** Plans and runs a request that needs no preview. */
export async function perform(path: string, request: Request, task: Task = {}): Promise<Outcome> {
  return runJob(await planJob(path, request, task), task);
}

/**
 * Decides what a request would do to the player at `path`, and writes nothing there. With
 * `identity`, it refuses another player than that.
 */
export async function planJob(
  path: string,
  request: Request,
  task: Task = {},
  identity?: string,
): Promise<Job> {
  const opened = await openPlayer(await openVolume(path), task);
  refuseWrongOrDamaged(opened, request, identity);
  const revision = await revisionOf(opened);
  const steps = { ...noSteps(opened), ...(await stepsFor(opened, request, task)) };
  return { opened, revision, steps, plan: preview(opened, request, steps) };
}

async function stepsFor(opened: OpenPlayer, request: Request, task: Task): Promise<Partial<Steps>> {
  const { player, stored } = opened;
  switch (request.kind) {
    case 'add': {
      const found = await readForAdd(opened, request, task);
      return planAdd(opened, found, chooseDropped(found.catalogue, request.library), request);
    }
    case 'copy': {
      const from = await openPlayer(await openVolume(request.from), task);
      const found = await readForCopy(opened, from, request, task);
      return {
        ...planAdd(opened, found, chooseDropped(found.catalogue), request),
        sourcePlayer: from,
      };
    }
    case 'sync': {
      const found = await readForSync(opened, request, task);
      return planSync(opened, found, choose(found, request, stored.state), request);
    }
    case 'remove':
      return planRemove(
        opened,
        request,
        idsWithCopy(findTracks(player.contents, request.tracks).tracks),
      );
    case 'edit':
      return planEdit(opened, request);
    case 'export':
      return planExport(opened, request, task);
    case 'export-list':
      return planListExport(opened, request, task);
    case 'configure':
      return planConfigure(opened, request);
    case 'settle':
      return {};
    case 'repair':
      return planRepair(opened, await player.diagnose());
    case 'restore': {
      const saved = await readBackup(stored.state?.identity, request.backup);
      return planRestore(opened, await player.diagnose(), saved);
    }
  }
}

function refuseWrongOrDamaged(opened: OpenPlayer, request: Request, identity?: string): void {
  const { volume, player, stored, damage } = opened;
  if (identity !== undefined && identity !== stored.state?.identity) {
    throw new CradleError('changed', 'This is not the player that was here a moment ago.', {
      path: volume.root,
      remedy: 'Nothing was changed.',
    });
  }
  const isRepair = request.kind === 'repair' || request.kind === 'restore';
  const mends = isRepair && damage === player.damage && damage?.code !== 'blank';
  if (damage && !mends && !isExport(request)) throw toError(damage);
}

function noSteps({ player: { contents }, model }: OpenPlayer): Steps {
  return {
    tracks: contents.tracks,
    lists: listsOf(contents, model.capabilities),
    playlistsUnderWay: [],
    writes: [],
    retags: [],
    removals: [],
    removedLists: [],
    deletesAsItGoes: false,
    remember: {},
    exports: [],
    findings: [],
    ratings: [],
    filled: [],
    present: [],
    skipped: [],
    notices: [],
    overBytes: 0,
  };
}
