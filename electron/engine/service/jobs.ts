import { CradleError } from '../../../shared/errors.ts';
import type { Outcome, Plan } from '../../../shared/jobs.ts';
import type { SyncChoice } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import { planJob, runJob, type AnyJob } from '../job.ts';
import { findStrays } from '../players/strays.ts';
import type { Task } from '../task.ts';
import { forgetTracks } from './track-audio.ts';

export interface PlayerRequest {
  path: string;
  /** Of the player that the user saw when asking for this. */
  identity?: string;
  request: Request;
}

/** A player takes one job at a time, so only its latest plan can still be run. */
const planned = new Map<string, AnyJob>();

/** `undo` is given for an edit. */
export async function plan(
  { path, identity, request }: PlayerRequest,
  task: Task,
): Promise<{ plan: Plan; undo?: Request }> {
  planned.delete(path);
  const job = await planJob(path, request, task, { identity });
  planned.set(path, job);
  return { plan: job.plan, undo: job.undo };
}

/** Runs the player's latest plan. */
export async function run(path: string, task: Task): Promise<Outcome> {
  const job = planned.get(path);
  planned.delete(path);
  if (!job) throw new CradleError('changed', 'The plan was lost.', { remedy: 'Try again.' });
  return runJob(job, {
    ...task,
    onCommit(committed) {
      forgetTracks(path);
      task.onCommit?.(committed);
    },
  });
}

/** What is worth offering when a player is plugged in. Writes nothing. */
export async function survey(
  { path, sync }: { path: string; sync?: SyncChoice },
  task: Task,
): Promise<{ strays: string[]; changesWaiting: number }> {
  const strays = await findStrays(path);
  const job = sync && (await planJob(path, { kind: 'sync', ...sync }, task).catch(() => undefined));
  if (!job) return { strays, changesWaiting: 0 };
  const { changes, lists, ratings } = job.plan;
  return { strays, changesWaiting: changes.length || lists.length || ratings.length };
}
