// Stage 5: takes a plan's effects as they are, and does them so that it is safe to unplug at any moment.

import { describeFault, toError, toFault } from '../../../shared/errors.ts';
import { emptyOutcome, type Change, type Outcome } from '../../../shared/jobs.ts';
import { bytesOf } from '../../../shared/lists.ts';
import type { PlayerContents } from '../../../shared/model.ts';
import { fold } from '../../../shared/names.ts';
import type { Request } from '../../../shared/requests.ts';
import { emptyBin } from '../bin/bin.ts';
import { editLibrary, saveFromPlayer } from '../library/store.ts';
import { saveBackup } from '../players/backups.ts';
import { changedSincePlan, reasonNotices } from '../players/changes.ts';
import { mend } from '../players/restore.ts';
import { revisionOf } from '../players/revision.ts';
import { release } from '../release.ts';
import { homeFault } from '../storage/home-file.ts';
import { withLock, type Lock } from '../storage/lock.ts';
import { refusalCodes, type Refusal } from '../storage/state-schema.ts';
import { progressReporter, type Task } from '../task.ts';
import type { Job } from '../types/job.ts';
import { Committer } from './committer.ts';
import { updateExtras } from './cover.ts';
import { writeTracks, type Failure } from './write.ts';

/** Carries out a plan. Throws only before it has changed anything; later faults are the outcome. */
export async function run(job: Job, task: Task = {}): Promise<Outcome> {
  const { opened, plan } = job;
  if (plan.idle) return emptyOutcome(plan);
  if (opened.player.readOnly) throw toError(opened.player.readOnly);
  return withLock(opened.volume, async (lock) => {
    await refuseStale(job);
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
async function refuseStale({ opened, effects, revision }: Job): Promise<void> {
  const { volume } = opened;
  let isStale = (await revisionOf(opened)) !== revision;
  const leftovers = new Set(opened.leftovers.map(fold));
  for (const { track, from } of effects.writes) {
    const path = fold(track.path);
    const isOwnPath = leftovers.has(path) || (from && fold(from.path) === path);
    isStale ||= !isOwnPath && (await volume.sizeOf(track.path)) !== undefined;
  }
  for (const { path, bytes } of [
    ...effects.removals.map(({ track }) => track),
    ...effects.writes.flatMap(({ from }) => from ?? []),
  ]) {
    isStale ||= ((await volume.sizeOf(path)) ?? bytes) !== bytes;
  }
  if (isStale) throw changedSincePlan(opened);
}

async function execute(job: Job, lock: Lock, task: Task): Promise<Outcome> {
  const { opened, effects } = job;
  const outcome = emptyOutcome(job.plan);
  const committer = new Committer(opened, job, lock, outcome, task);
  const backUp = (contents: PlayerContents): Promise<void> =>
    saveBackup(committer.identity, contents, opened.model.capabilities).catch((error: unknown) => {
      outcome.notices.push(
        `No backup of the player’s index could be kept. ${describeFault(homeFault(error))}`,
      );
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
    await tellLibrary(job, committer, outcome);
    if (effects.repair) committer.useRepaired(await mend(opened, effects.repair));
    await writeTracks(job, committer, onFailure, task);
    await updateExtras(job, task);
    if (task.signal?.aborted) outcome.status = 'cancelled';
    progressReporter(task)({ phase: 'finishing' });
    const refusals = failures.flatMap(refusalOf);
    await committer.finish({ isFinished: outcome.status === 'done', refusals });
    // A file that will be tried again needs its room.
    if (outcome.status === 'done' && refusals.length === failures.length) {
      await committer.noteFull(bytesOf(failures.map(({ write }) => write.track)));
    }
    await backUp(committer.contents);
    await leaveBin(job, outcome);
  } catch (error) {
    // Whatever failed, the true cause may be that the player is gone.
    const cause = await lock.verify().then(
      () => error,
      (unplugged: unknown) => unplugged,
    );
    const fault = toFault(cause, opened.volume.root);
    Object.assign(outcome, {
      status: fault.code === 'cancelled' ? 'cancelled' : 'interrupted',
      fault,
    });
  }
  outcome.notices.push(...reasonNotices(committer.gate.kept));
  return { ...outcome, undo: undoOf(job, committer, outcome) };
}

/** The player is about to record that the library has its stars. A home that fails stops no music. */
async function tellLibrary(
  { effects }: Job,
  committer: Committer,
  outcome: Outcome,
): Promise<void> {
  const { report, libraryEdits } = effects;
  // Plays are counted by the player's identity.
  if (report) await committer.saveFirstState();
  try {
    if (report) await saveFromPlayer(report.catalogue, report.report, committer.identity);
    if (libraryEdits) await editLibrary(libraryEdits.catalogue, libraryEdits.edits);
  } catch (error) {
    if (effects.removals.some(({ byUser }) => byUser)) {
      const cause = describeFault(homeFault(error));
      outcome.notices.push(
        `The library could not take the deleted tracks’ stars and plays. ${cause}`,
      );
      return;
    }
    outcome.skipped.push(homeFault(error));
    const ids = report?.report.tracks.flatMap(({ onPlayer }) => onPlayer ?? []) ?? [];
    committer.gate.keep(ids, 'its stars and plays could not be stored on this computer');
  }
}

/** What is back on the player need not be in the bin. If this fails, it leaves when its time is up. */
async function leaveBin({ effects: { restored } }: Job, { changes }: Outcome): Promise<void> {
  const ids = changes.flatMap(({ track }) => restored?.get(track) ?? []);
  if (ids.length > 0) await emptyBin(ids).catch(() => undefined);
}

function undoOf(
  { plan, undo }: Job,
  { gate }: Committer,
  { status, changes }: Outcome,
): Request | undefined {
  if (plan.request.kind !== 'remove') return status === 'interrupted' ? undefined : undo;
  // A cut can come between the new index and the deletions, and then no change has been told.
  const ids =
    status === 'interrupted'
      ? [...gate.entries.values()]
      : changes.flatMap(({ track }) => gate.entries.get(track) ?? []);
  return ids.length > 0 ? { kind: 'restore-tracks', ids, isUndo: true } : undefined;
}

function refusalOf({ write, fault: { code, message, remedy } }: Failure): Refusal[] {
  const lasting = refusalCodes.find((known) => known === code);
  if (!lasting || write.action === 'rewrite') return [];
  const { identity, stamp } = write.source;
  return [{ release, identity, stamp, code: lasting, message, remedy }];
}
