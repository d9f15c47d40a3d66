import type { Plan } from '../../shared/jobs.ts';
import type { Request } from '../../shared/requests.ts';
import { planJob, runJob } from '../engine/job.ts';
import { findingLines, outcomeLines, planLines } from './job-lines.ts';
import { printJson } from './json.ts';
import { withProgress } from './progress.ts';
import { condensed, plannedFaults } from './skipped.ts';
import { fail, print, say } from './terminal.ts';

export interface JobOptions {
  json?: boolean;
  dryRun?: boolean;
  quiet?: boolean;
}

/** Plans a request, says what will not work, and unless it is a dry run, carries it out. */
export async function runRequest(
  player: string,
  request: Request,
  options: JobOptions,
): Promise<Plan> {
  const job = await withProgress((task) => planJob(player, request, task));
  const { plan } = job;
  for (const notice of plan.notices) say(notice);
  for (const fault of plannedFaults(plan)) fail(fault);
  if (!options.json) print(findingLines(plan));
  if (options.dryRun) {
    if (options.json) printJson({ dryRun: true, ...plan });
    else print(planLines(plan));
    return plan;
  }

  const { undo, ...outcome } = await withProgress((task) => runJob(job, task));
  for (const notice of outcome.notices.slice(plan.notices.length)) say(notice);
  for (const fault of condensed(outcome.skipped.slice(plan.skipped.length))) fail(fault);
  if (outcome.status !== 'done')
    fail(outcome.fault ?? { code: 'cancelled', message: 'Cancelled.' });
  if (options.json) printJson({ dryRun: false, ...plan, ...outcome });
  else print(outcomeLines(plan, outcome));
  return plan;
}
