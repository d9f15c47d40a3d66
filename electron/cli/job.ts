import { pastTense, tallyOf } from '../../shared/job-words.ts';
import type { Change, Outcome, Plan } from '../../shared/jobs.ts';
import type { Request } from '../../shared/requests.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { planJob } from '../engine/jobs/plan.ts';
import { runJob } from '../engine/jobs/run.ts';
import { printJson } from './json.ts';
import { withProgress } from './progress.ts';
import { columns, fail, print, say } from './terminal.ts';

export interface JobOptions {
  json?: boolean;
  dryRun?: boolean;
}

/** Plans a request, says what will not work, and unless it is a dry run, carries it out. */
export async function runRequest(
  player: string,
  request: Request,
  options: JobOptions,
): Promise<Plan> {
  const job = await withProgress((task) =>
    planJob(player, request, { ...task, exact: options.dryRun }),
  );
  const { plan } = job;
  for (const notice of plan.notices) say(notice);
  for (const fault of plan.skipped) fail(fault);
  if (!options.json) print(findingLines(plan));
  if (options.dryRun) {
    if (options.json) printJson({ dryRun: true, ...plan });
    else print(planLines(plan));
    return plan;
  }

  const { undo, ...outcome } = await withProgress((task) => runJob(job, task));
  for (const notice of outcome.notices.slice(plan.notices.length)) say(notice);
  for (const fault of outcome.skipped.slice(plan.skipped.length)) fail(fault);
  if (outcome.status !== 'done')
    fail(outcome.fault ?? { code: 'cancelled', message: 'Cancelled.' });
  if (options.json) printJson({ dryRun: false, ...plan, ...outcome });
  else print(outcomeLines(plan, outcome));
  return plan;
}

export function findingLines({ findings }: Plan): string[] {
  return findings.map(
    ({ path, message, repair }) => `${path}: ${message} Repair: ${repair ?? 'none possible.'}`,
  );
}

function planLines(plan: Plan): string[] {
  if (plan.idle) return [summaryOf(plan, plan, 'Nothing to do')];
  const rows = plan.changes.map((change) => [change.action, ...cellsOf(change)]);
  const lists = plan.lists.map((name) => `list ${name}`);
  return [
    ...columns(rows),
    ...lists,
    `Dry run. ${formatBytes(plan.freeBytesAfter)} would be free.`,
  ];
}

function outcomeLines(plan: Plan, outcome: Outcome): string[] {
  const rows = outcome.changes.map((change) => [pastTense[change.action], ...cellsOf(change)]);
  const verdict = outcome.status !== 'done' ? 'Stopped' : plan.idle ? 'Nothing to do' : 'Done';
  return [...columns(rows), summaryOf(plan, outcome, verdict)];
}

function cellsOf({ track, title, conversion, onlyCopy }: Change): string[] {
  return [track, title, conversion ?? (onlyCopy ? 'no other copy known' : '')];
}

function summaryOf(plan: Plan, { changes, skipped }: Plan | Outcome, verdict: string): string {
  const parts = tallyOf(changes);
  if (plan.present.length > 0) parts.push(`${countOf(plan.present.length, 'track')} already there`);
  if (skipped.length > 0) parts.push(`${skipped.length} skipped`);
  return parts.length > 0 ? `${verdict}: ${parts.join(', ')}.` : `${verdict}.`;
}
