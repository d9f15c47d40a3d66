// The course of each job on one player: its turn, its plan, consent, the run, and what is left
// afterwards for Undo or for Go On.

import { randomUUID } from 'node:crypto';
import { CradleError, type ErrorCode, type Fault } from '../../../shared/errors.ts';
import type { Direction } from '../../../shared/ipc.ts';
import { labelOf } from '../../../shared/job-words.ts';
import type { Outcome, Plan } from '../../../shared/jobs.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import type { Committed } from '../../engine/task.ts';
import type { EngineCall } from '../engine.ts';
import { failure, outcomeOf, type JobHandle, type Jobs } from '../jobs.ts';
import { History, type Ending } from './history.ts';
import { isSamePlayer, type PlayerJob, type Seen, type Unfinished } from './unfinished.ts';

export interface JobContext {
  engine: EngineCall;
  jobs: Jobs;
  unfinished: Unfinished;
  /** The players that are there now. */
  connected(): Pick<JobPlayer, 'path' | 'view' | 'seen'>[];
  onEntryChange(): void;
}

/** What jobs need of the player that they run on. */
export interface JobPlayer {
  readonly path: string;
  /** Absent while it cannot be read. */
  readonly view?: PlayerView;
  readonly seen: Seen;
  /** Gives `work` its turn, and reads the player after it. */
  enqueueJob(id: string, kind: Request['kind'], work: () => Promise<void>): void;
  read(): Promise<void>;
  show(committed: Committed): void;
  onRan(request: Request): void;
}

interface Attempt {
  /** Absent when there is nothing to tell: the user declined, or cancelled before the run. */
  outcome?: Outcome;
  /** The run began, so the player may have changed. */
  ran: boolean;
}

const undoable: Request['kind'][] = ['edit', 'remove'];
/** These change no track and no list. */
const harmless: Request['kind'][] = ['export', 'export-list', 'configure', 'settle'];
/** After one of these, the jobs that wait would fare no better. */
const cableFaults: ErrorCode[] = ['unplugged', 'io', 'crashed'];

const sourceGone: Fault = {
  code: 'unplugged',
  message: 'The player that the music comes from is not connected.',
  remedy: 'Plug it in, and choose Go On.',
};

let lastNumber = 0;

export class PlayerJobs {
  readonly history = new History();
  readonly #player: JobPlayer;
  readonly #context: JobContext;
  /** The jobs that have not begun to write, by their ids. */
  readonly #notRunning = new Map<string, PlayerJob>();

  constructor(player: JobPlayer, context: JobContext) {
    this.#player = player;
    this.#context = context;
  }

  submit(request: Request, id: string = randomUUID()): void {
    const label = labelOf(request, this.#player.view);
    const from = request.kind === 'copy' ? request.from : undefined;
    const source = this.#context.connected().find(({ path }) => path === from)?.seen;
    const step = undoable.includes(request.kind) ? { id, label, redo: request } : undefined;
    // Listed at once, so that Undo can follow a job that still waits.
    if (step) this.history.add(step);
    this.#enqueue({ ...this.#newJob(label), request, source, step }, id);
  }

  undoOrRedo(id: string, direction: Direction): void {
    const step = this.history.get(id);
    if (!step) throw outdated(direction);
    step.isUndone = direction === 'undo';
    const label = `${direction === 'undo' ? 'Undo' : 'Redo'} ${step.label}`;
    this.#enqueue({ ...this.#newJob(label), step, direction });
  }

  /** Goes on with the jobs that were cut off, or gives them up. What they did can be undone. */
  resume(agreed: boolean): void {
    for (const job of this.#context.unfinished.take(this.#player.view)) {
      const { step } = job;
      if (step && (agreed || (step.undo && job.tracksDone !== undefined))) {
        if (!agreed) step.isUndone = false;
        this.history.add(step);
      }
      if (agreed) this.#enqueue({ ...job, player: this.#player.seen });
    }
    this.#context.onEntryChange();
  }

  /** Takes the jobs that have not begun to write out of the queue, and keeps them for Go On. */
  holdWaiting(): void {
    for (const [id, job] of this.#notRunning) {
      this.#hold(job);
      this.#context.jobs.cancel(id);
    }
  }

  #newJob(label: string): PlayerJob {
    // Taken now: by the time the job's turn comes, another player may be at this path.
    return { number: ++lastNumber, label, player: this.#player.seen };
  }

  #hold(job: PlayerJob): void {
    if (job.request?.kind === 'settle') return;
    this.#context.unfinished.keep(job);
    if (job.step) this.history.remove(job.step);
  }

  #enqueue(job: PlayerJob, id: string = randomUUID()): void {
    const kind = this.#requestOf(job)?.kind ?? 'edit';
    const from = this.#pathOf(job.source);
    const handle = this.#context.jobs.open({ id, kind, player: this.#player.path, from });
    const { signal } = handle.task;
    let hasTurn = false;
    this.#notRunning.set(id, job);
    // A job cancelled in the queue leaves the list at once, not when its turn comes.
    signal.addEventListener('abort', () => {
      this.#notRunning.delete(id);
      if (!hasTurn) this.#end(job, handle, { ran: false });
    });
    this.#player.enqueueJob(id, kind, async () => {
      hasTurn = true;
      if (signal.aborted) return;
      const attempt = await this.#attempt(job, handle, () => this.#notRunning.delete(id));
      this.#notRunning.delete(id);
      this.#end(job, handle, await this.#holdIfCutOff(job, attempt));
    });
    this.#context.onEntryChange();
  }

  #requestOf({ request, step, direction }: PlayerJob): Request | undefined {
    return request ?? (direction && step?.[direction]);
  }

  #pathOf(seen?: Seen): string | undefined {
    const matches = this.#context
      .connected()
      .filter(({ view }) => seen && isSamePlayer(seen, view));
    return (matches.find((player) => player.seen === seen) ?? matches[0])?.path;
  }

  /** Plans the job, asks if need be, and runs that same plan. Never throws. */
  async #attempt(job: PlayerJob, handle: JobHandle, onRun: () => void): Promise<Attempt> {
    const { engine } = this.#context;
    const { path } = this.#player;
    const { step, direction } = job;
    let ran = false;
    try {
      if (direction && step?.isOutdated) throw outdated(direction);
      let request = (job.request = this.#requestOf(job));
      // The job that this one was to undo has changed nothing.
      if (!request) return { ran };
      if (request.kind === 'copy') {
        const from = this.#pathOf(job.source);
        if (!from) return { ran, outcome: outcomeOf({ status: 'interrupted', fault: sourceGone }) };
        request = { ...request, from };
      }

      handle.update({ stage: 'planning' });
      const identity = job.player.view?.identity;
      const { plan, undo } = await engine('plan', { path, identity, request }, handle.task);
      if (needsConsent(plan, direction) && !(await handle.ask(path, plan))) return { ran };
      handle.task.signal.throwIfAborted();

      ran = true;
      onRun();
      this.#prepareHistory(job, plan, undo);
      handle.update({ stage: 'running', progress: undefined, bytesNeeded: plan.bytesNeeded });
      const outcome = await engine('run', path, {
        ...handle.task,
        onCommit: (committed) => {
          this.#player.show(committed);
          handle.update({ bytesNeeded: plan.bytesNeeded - committed.grownBytes });
        },
      });
      if (step && request.kind === 'restore-tracks') this.history.noteRestored(step, outcome);
      if (step && request.kind === 'remove') {
        this.history.noteDeleted(step, outcome, job.tracksDone !== undefined);
      }
      return { ran, outcome };
    } catch (error) {
      return { ran, outcome: failure(error) };
    }
  }

  /** An edit's undo is taken from its first plan, so it covers a run that ends half way. */
  #prepareHistory({ step, direction, tracksDone }: PlayerJob, plan: Plan, undo?: Request): void {
    const { request } = plan;
    if (harmless.includes(request.kind)) return;
    if (tracksDone === undefined) this.#context.unfinished.overtake(this.#player.view, request);
    if (plan.idle) return;
    if (!step || step.isOutdated) this.history.outdate();
    else if (!direction) step.undo ??= undo;
  }

  /** Keeps a job that the cable, and not the user, has stopped, and the jobs behind it. */
  async #holdIfCutOff(job: PlayerJob, attempt: Attempt): Promise<Attempt> {
    const { ran, outcome } = attempt;
    if (!outcome || outcome.status === 'cancelled') return attempt;
    // A copy goes on past tracks that it cannot read, so it may end as if it were done.
    const hasTrouble = outcome.status === 'interrupted' || outcome.skipped.length > 0;
    const lostSource = hasTrouble && job.source !== undefined && !(await this.#answers(job.source));
    if (outcome.status === 'done' && !lostSource) return attempt;

    await this.#player.read();
    const lostPlayer = !isSamePlayer(job.player, this.#player.view);
    const isCable =
      lostPlayer || lostSource || cableFaults.some((code) => code === outcome.fault?.code);
    if (!ran && !isCable) return attempt;
    if (ran) job.tracksDone = (job.tracksDone ?? 0) + outcome.changes.length;
    this.#hold(job);
    if (isCable) this.holdWaiting();
    if (lostPlayer || !lostSource) return attempt;
    return { ran, outcome: { ...outcome, status: 'interrupted', skipped: [], fault: sourceGone } };
  }

  /** The list of connected players may be a second or two behind. */
  async #answers(seen: Seen): Promise<boolean> {
    const path = this.#pathOf(seen);
    return Boolean(path && (await this.#context.engine('identify', path).catch(() => undefined)));
  }

  #end(job: PlayerJob, handle: JobHandle, attempt: Attempt): void {
    const isHeld = this.#context.unfinished.has(job);
    const { step, direction } = job;
    if (step && !isHeld) {
      if (direction) this.history.endUndoOrRedo(step, direction, endingOf(attempt));
      else this.history.endJob(step, Boolean(attempt.outcome?.changes.length));
    }
    if (attempt.ran && job.request) this.#player.onRan(job.request);
    handle.end(attempt.outcome, isHeld);
    this.#context.onEntryChange();
  }
}

function endingOf({ ran, outcome }: Attempt): Ending {
  if (!ran) return outcome ? 'refused' : 'dropped';
  return outcome?.status === 'done' ? 'done' : 'half-done';
}

/** Whatever deletes, or does less than was asked, is shown first. */
function needsConsent({ request, overBytes, notices, idle }: Plan, direction?: Direction): boolean {
  if (overBytes > 0) return true;
  // The user has agreed to that deletion once, unless there is something new to say of it.
  if (request.kind === 'remove') return !idle && (!direction || notices.length > 0);
  if (request.kind === 'adopt') return request.similar === 'replace';
  return ['sync', 'merge-duplicates', 'repair', 'restore'].includes(request.kind);
}

function outdated(direction: Direction): CradleError {
  const message = `The player has changed since then, so Cradle cannot ${direction} that step.`;
  return new CradleError('changed', message);
}
