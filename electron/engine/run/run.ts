// Stage 4: takes a plan's steps as they are, and does them so that it is safe to unplug at any moment.

import { CradleError, toFault } from '../../../shared/errors.ts';
import type { Change, Outcome } from '../../../shared/jobs.ts';
import { bytesOf } from '../../../shared/lists.ts';
import type { PlayerContents } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import { isExport } from '../../../shared/requests.ts';
import { runExport } from '../export/run.ts';
import { saveFromPlayer } from '../library/store.ts';
import { saveBackup } from '../players/backups.ts';
import { mend } from '../players/restore.ts';
import { revisionOf } from '../players/revision.ts';
import { withLock, type Lock } from '../storage/lock.ts';
import { refusalCodes, type Refusal } from '../storage/state-schema.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Job } from '../types/job.ts';
import { Committer } from './committer.ts';
import { writeTracks, type Failure } from './write.ts';

/** Carries out a plan. Throws only before it has changed anything; later faults are the outcome. */
export async function runJob(job: Job, task: Task = {}): Promise<Outcome> {
  const { opened, steps, plan } = job;
  const { request } = plan;
  if (plan.idle) return outcomeOf(job);
  // An export takes no lock, so that music comes off a read-only player too.
  if (isExport(request)) {
    await refuseStale(job);
    return runExport(opened, request, steps, outcomeOf(job), task);
  }
  return withLock(opened.volume, async (lock) => {
    await refuseStale(job);
    // The player is about to record that the library has these stars.
    if (steps.report) await saveFromPlayer(steps.report.catalogue, steps.report.report);
    const outcome = await execute(job, lock, task);
    return { ...outcome, changes: inOrderOf(plan.changes, outcome.changes) };
  });
}

/** Tracks land in the order in which they get ready, which differs from run to run. */
function inOrderOf(planned: Change[], made: Change[]): Change[] {
  const keyOf = ({ action, track }: Change): string => `${action} ${track}`;
  const places = new Map(planned.map((change, place) => [keyOf(change), place]));
  return made.toSorted((a, b) => (places.get(keyOf(a)) ?? 0) - (places.get(keyOf(b)) ?? 0));
}

/** A preview can stand for minutes, in which anything may happen to the player. */
async function refuseStale({ opened, steps, revision }: Job): Promise<void> {
  const { volume } = opened;
  let isStale = (await revisionOf(opened)) !== revision;
  for (const { track, from } of steps.writes) {
    const isOwnPath = from && fold(from.path) === fold(track.path);
    isStale ||= !isOwnPath && (await volume.sizeOf(track.path)) !== undefined;
  }
  for (const { path, bytes } of [
    ...steps.removals.map(({ track }) => track),
    ...steps.writes.flatMap(({ from }) => from ?? []),
  ]) {
    isStale ||= ((await volume.sizeOf(path)) ?? bytes) !== bytes;
  }
  if (!isStale) return;
  throw new CradleError('changed', 'The player has changed since this was planned.', {
    path: volume.root,
    remedy: 'Try again.',
  });
}

async function execute(job: Job, lock: Lock, task: Task): Promise<Outcome> {
  const { opened, steps } = job;
  const outcome = outcomeOf(job);
  const committer = new Committer(opened, steps, lock, outcome.changes);
  const backUp = (contents: PlayerContents): Promise<void> =>
    saveBackup(committer.identity, contents, opened.model.capabilities).catch((error: unknown) => {
      const { message } = toFault(error);
      outcome.notices.push(`No copy of the index could be kept on this computer. ${message}`);
    });
  const failures: Failure[] = [];
  const onFailure = (failure: Failure): void => {
    const { write, fault } = failure;
    failures.push(failure);
    outcome.skipped.push(fault);
    const kept = write.action === 'add' && write.predecessor;
    if (kept && committer.holds(kept.id)) {
      outcome.notices.push(
        `“${kept.title}” is not removed, as ${fault.path} could not take its place.`,
      );
    }
  };

  try {
    if (!opened.damage) await backUp(opened.player.contents);
    await committer.finishInterruptedJob();
    if (steps.repair) committer.useRepaired(await mend(opened, steps.repair.restore));
    await writeTracks(job, committer, onFailure, task);
    if (task.signal?.aborted) outcome.status = 'cancelled';
    progressReporter(task)({ phase: 'finishing' });
    const refusals = failures.flatMap(refusalOf);
    await committer.finish({ isFinished: outcome.status === 'done', refusals });
    // A file that will be tried again needs its room.
    if (outcome.status === 'done' && refusals.length === failures.length) {
      await committer.noteFull(bytesOf(failures.map(({ write }) => write.track)));
    }
    await backUp(committer.contents);
    return { ...outcome, undo: steps.undo };
  } catch (error) {
    // Whatever failed, the true cause may be that the player is gone.
    const cause = await lock.verify().then(
      () => error,
      (unplugged: unknown) => unplugged,
    );
    const fault = toFault(cause, opened.volume.root);
    return { ...outcome, status: fault.code === 'cancelled' ? 'cancelled' : 'interrupted', fault };
  }
}

function refusalOf({ write, fault: { code, message, remedy } }: Failure): Refusal[] {
  const lasting = refusalCodes.find((known) => known === code);
  if (!lasting || write.action === 'rewrite') return [];
  const { identity, stamp } = write.source;
  return [{ identity, stamp, code: lasting, message, remedy }];
}

function outcomeOf({ plan: { present, skipped, notices } }: Job): Outcome {
  return { status: 'done', changes: [], present, skipped: [...skipped], notices: [...notices] };
}
