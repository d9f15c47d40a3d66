import { toFault } from '../../shared/errors.ts';
import type { JobResult, JobState, Question } from '../../shared/ipc.ts';
import type { Outcome, Plan } from '../../shared/jobs.ts';
import type { Task } from '../engine/task.ts';
import { log } from './log.ts';

export interface JobListener {
  onJobs(jobs: JobState[]): void;
  onQuestions(questions: Question[]): void;
  onResult(result: JobResult, runningMs: number): void;
}

/** How the code that does a job tells of it. */
export interface JobHandle {
  task: Required<Pick<Task, 'signal' | 'onProgress'>>;
  update(change: Partial<JobState>): void;
  /** False also when the job is cancelled meanwhile. */
  ask(player: string, plan: Plan): Promise<boolean>;
  /** Without an outcome, there is nothing to tell the user. */
  end(outcome?: Outcome, resumable?: boolean): void;
}

interface OpenJob {
  state: JobState;
  controller: AbortController;
  ended: Promise<void>;
  question?: Question;
  answer?: (agreed: boolean) => void;
}

const maxSkipsLogged = 10;

/** Every job that has not ended, whether or not it concerns a player. */
export class Jobs {
  readonly #open = new Set<OpenJob>();
  readonly #listener: JobListener;

  constructor(listener: JobListener) {
    this.#listener = listener;
  }

  get states(): JobState[] {
    return [...this.#open].map((job) => job.state);
  }

  get questions(): Question[] {
    return [...this.#open].flatMap((job) => job.question ?? []);
  }

  /** A job is under way: on `player`, or anywhere. One that only waits for an answer is not. */
  busy(player?: string): boolean {
    return this.#on(player).some(({ state }) => state.stage !== 'asking');
  }

  answer(id: string, agreed: boolean): void {
    for (const job of this.#open) if (job.state.id === id) job.answer?.(agreed);
  }

  cancel(id: string): void {
    for (const job of this.#open) if (job.state.id === id) this.#stop(job);
  }

  /** Waits for the queued jobs if all of them are edits. */
  async finishEdits(player?: string): Promise<void> {
    const jobs = this.#on(player);
    if (jobs.some(({ state }) => state.kind !== 'edit' || state.stage === 'asking')) return;
    await Promise.all(jobs.map((job) => job.ended));
  }

  /** Settles once they have all cleaned up. */
  async stopAll(player?: string): Promise<void> {
    const jobs = this.#on(player);
    for (const job of jobs) this.#stop(job);
    await Promise.all(jobs.map((job) => job.ended));
  }

  open({ from, ...about }: Pick<JobState, 'id' | 'kind' | 'player' | 'from'>): JobHandle {
    let markEnded: () => void;
    let startedAt = Date.now();
    const job: OpenJob = {
      state: { ...about, from, stage: 'waiting' },
      controller: new AbortController(),
      ended: new Promise((resolve) => (markEnded = resolve)),
    };
    this.#open.add(job);
    this.#update(job, {});
    return {
      task: {
        signal: job.controller.signal,
        onProgress: (progress) => this.#update(job, { progress }),
      },
      update: (change) => this.#update(job, change),
      ask: (player, plan) =>
        this.#ask(job, { job: about.id, player, plan }).finally(() => (startedAt = Date.now())),
      end: (outcome, resumable) => {
        this.#open.delete(job);
        this.#listener.onJobs(this.states);
        markEnded();
        if (!outcome) return;
        const { status, changes, skipped, fault } = outcome;
        log('Job', { ...about, status, changes: changes.length, skipped: skipped.length, fault });
        for (const one of skipped.slice(0, maxSkipsLogged)) log('Skipped', one);
        const { undo, ...told } = outcome;
        this.#listener.onResult({ ...about, outcome: told, resumable }, Date.now() - startedAt);
      },
    };
  }

  async #ask(job: OpenJob, question: Question): Promise<boolean> {
    if (job.controller.signal.aborted) return false;
    const answer = new Promise<boolean>((resolve) => (job.answer = resolve));
    job.question = question;
    this.#update(job, { stage: 'asking', progress: undefined });
    this.#listener.onQuestions(this.questions);
    const agreed = await answer;
    job.question = undefined;
    this.#listener.onQuestions(this.questions);
    return agreed;
  }

  #on(player?: string): OpenJob[] {
    return [...this.#open].filter(
      ({ state }) => player === undefined || state.player === player || state.from === player,
    );
  }

  #stop(job: OpenJob): void {
    job.controller.abort();
    job.answer?.(false);
    this.#update(job, {});
  }

  #update(job: OpenJob, change: Partial<JobState>): void {
    job.state = { ...job.state, ...change };
    if (job.controller.signal.aborted) job.state.stage = 'stopping';
    this.#listener.onJobs(this.states);
  }
}

export function outcomeOf(fields: Partial<Outcome>): Outcome {
  return { status: 'done', changes: [], present: [], skipped: [], notices: [], ...fields };
}

/** The outcome of a job that threw. A cancelled one has nothing to tell. */
export function failure(error: unknown): Outcome | undefined {
  const fault = toFault(error);
  return fault.code === 'cancelled' ? undefined : outcomeOf({ status: 'interrupted', fault });
}
