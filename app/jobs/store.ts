import { create } from 'zustand';
import { toFault } from '../../shared/errors.ts';
import type { JobResult, JobState, Question } from '../../shared/ipc.ts';
import type { Edit, Request } from '../../shared/requests.ts';
import { call } from '../bridge.ts';
import { expectEdits, forgetEdits } from '../players/store.ts';
import { complain } from '../ui/toasts.ts';
import { speedAfter, type Speed } from './speed.ts';

interface JobsState {
  jobs: (JobState & { speed?: Speed })[];
  questions: Question[];
  results: JobResult[];
}

const maxResults = 10;

export const useJobs = create<JobsState>(() => ({ jobs: [], questions: [], results: [] }));

export function submit(player: string, request: Request): void {
  const job = crypto.randomUUID();
  if (request.kind === 'edit') expectEdits(player, job, request.edits);
  call('submit', { player, job, request }).catch((error: unknown) => {
    forgetEdits(player, job);
    complain(toFault(error));
  });
}

export function edit(player: string, ...edits: Edit[]): void {
  submit(player, { kind: 'edit', edits });
}

export function receiveJobs(jobs: JobState[]): void {
  useJobs.setState((state) => {
    const speeds = new Map(state.jobs.map(({ id, speed }) => [id, speed]));
    const now = performance.now();
    return {
      jobs: jobs.map((job) => ({
        ...job,
        speed:
          job.stage === 'running' ? speedAfter(speeds.get(job.id), job.progress, now) : undefined,
      })),
    };
  });
}

/** The footer shows only the last result. Earlier ones are kept behind it if they had trouble. */
export function receiveResult(result: JobResult): void {
  const { status, notices } = result.outcome;
  const isQuiet = ['edit', 'settle', 'configure'].includes(result.kind) && status === 'done';
  if (isQuiet && !hasTrouble(result) && notices.length === 0) return;
  useJobs.setState(({ results }) => ({
    results: [...results.filter(hasTrouble), result].slice(-maxResults),
  }));
}

export function dismissResults(which: (result: JobResult) => boolean): void {
  useJobs.setState(({ results }) => ({ results: results.filter((result) => !which(result)) }));
}

export function hasTrouble({ outcome }: JobResult): boolean {
  return outcome.status === 'interrupted' || outcome.skipped.length > 0;
}
