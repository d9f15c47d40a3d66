import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Events, PlayerEntry } from '../../../shared/ipc.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import type { PlayerRequest } from '../../engine/service/jobs.ts';
import type { Committed } from '../../engine/task.ts';
import type { EngineCall } from '../engine.ts';
import type { Jobs, JobHandle } from '../jobs.ts';
import { LastReading } from './last-reading.ts';
import { History, type Direction } from './history.ts';
import { Queue, type WorkKind } from './queue.ts';
import { Survey } from './survey.ts';
import { planAndRun } from './plan-and-run.ts';
import type { Unfinished } from './unfinished.ts';

export type PlayerFacts = Pick<PlayerEntry, 'path' | 'label' | 'model' | 'kind'>;

export interface PlayerContext {
  engine: EngineCall;
  jobs: Jobs;
  unfinished: Unfinished;
  libraryFolder(): string | undefined;
  onEntryChange(): void;
  onView(event: Events['player']): void;
}

/** One player from its arrival to its leaving. It decides what is done with it, and when. */
export class ConnectedPlayer {
  found: PlayerFacts;
  ejecting = false;
  readonly lastReading = new LastReading();
  readonly #context: PlayerContext;
  readonly #history = new History();
  readonly #survey = new Survey();
  readonly #queue = new Queue(() => this.#survey.due && this.survey());
  readonly #connection = new AbortController();
  /** Jobs that have ended since the page was last sent a view. */
  readonly #settled: string[] = [];

  constructor(found: PlayerFacts, context: PlayerContext) {
    this.found = found;
    this.#context = context;
    this.reload();
  }

  get view(): PlayerView | undefined {
    return this.lastReading.view;
  }

  get entry(): PlayerEntry {
    return {
      ...this.found,
      ...this.#survey.found,
      model: this.view?.model.id ?? this.found.model,
      openedModel: this.view?.model,
      ejecting: this.ejecting,
      canUndo: this.#history.next('undo') !== undefined,
      canRedo: this.#history.next('redo') !== undefined,
      resumable: this.#context.unfinished.has(this.view?.identity),
    };
  }

  get idle(): boolean {
    return this.#queue.empty && !this.ejecting;
  }

  /** Reads it as if it had just been plugged in. */
  reload(): void {
    this.#enqueue('load', async () => {
      this.#history.clear();
      this.#survey.due = true;
      await this.#read();
      if (this.view?.unsettled && !this.view.damage) this.submit({ kind: 'settle' });
    });
  }

  /** Picks up what other programs changed, unless reading it would keep the user waiting. */
  refresh(): void {
    if (!this.idle || !this.lastReading.quickToRead) return;
    this.#enqueue('load', async () => {
      const before = this.view?.contents;
      await this.#read();
      if (!isDeepStrictEqual(before, this.view?.contents)) this.#history.clear();
      this.#survey.due = true;
    });
  }

  submit(request: Request, id: string = randomUUID()): void {
    // Taken now: by the time its turn comes, another player may be at this path.
    const asked = this.#addressed(request);
    this.#enqueueJob(id, request.kind, (handle) => {
      if (request.kind === 'copy') handle.update({ from: request.from });
      return this.#perform(handle, asked);
    });
  }

  /** The step is picked when its turn comes, so that it follows edits still in the queue. */
  undoOrRedo(direction: Direction): void {
    this.#enqueueJob(randomUUID(), 'edit', async (handle) => {
      const request = this.#history.next(direction);
      if (request) await this.#perform(handle, this.#addressed(request), direction);
      else handle.end();
    });
  }

  resume(agreed: boolean): void {
    const request = this.#context.unfinished.take(this.view?.identity);
    if (request && agreed) this.submit(request);
    this.#context.onEntryChange();
  }

  /** Looks for strays and for changes that wait, as soon as no job needs the player. */
  survey(): void {
    this.#survey.due = true;
    if (!this.idle || !this.view || this.#connection.signal.aborted) return;
    const { sync } = this.view.settings;
    // The choice comes from the player, so it is followed only into the user's own library.
    const ours = sync?.library === this.#context.libraryFolder() ? sync : undefined;
    this.#survey.start(this.#context.engine, this.found.path, ours, this.#context.onEntryChange);
  }

  /** Stops reading it. A running job is left to find out for itself, and to say what arrived. */
  leave(): void {
    this.#connection.abort();
    this.#survey.stop();
    for (const { id, player, stage } of this.#context.jobs.states) {
      if (player === this.found.path && stage !== 'running') this.#context.jobs.cancel(id);
    }
  }

  /** Stops its jobs for an eject. Settles once nothing of ours is reading or writing it. */
  async release(): Promise<void> {
    this.ejecting = true;
    this.leave();
    this.#context.onEntryChange();
    await Promise.all([
      this.#context.jobs.stopAll(this.found.path),
      this.#queue.drained,
      this.#survey.ended,
    ]);
  }

  #addressed(request: Request): PlayerRequest {
    return { path: this.found.path, identity: this.view?.identity, request };
  }

  #enqueue(kind: WorkKind, work: () => Promise<void>): void {
    this.#survey.stop();
    this.#queue.add(kind, work);
  }

  #enqueueJob(id: string, kind: Request['kind'], work: (handle: JobHandle) => Promise<void>): void {
    const handle = this.#context.jobs.open({ id, kind, player: this.found.path });
    let started = false;
    // A job cancelled in the queue leaves the list at once, not when its turn comes.
    handle.task.signal.addEventListener('abort', () => started || handle.end());
    this.#enqueue(kind, async () => {
      started = true;
      if (!handle.task.signal.aborted) await work(handle);
      this.#settled.push(id);
      // Reading a full player takes a while, so a run of edits is followed by one reading.
      if (kind !== 'edit' || this.#queue.next !== 'edit') await this.#read();
    });
  }

  async #perform(handle: JobHandle, asked: PlayerRequest, direction?: Direction): Promise<void> {
    const { request } = asked;
    const end = await planAndRun(this.#context.engine, handle, asked, (committed) =>
      this.#show(committed),
    );
    if (end.ran) {
      this.#history.record(request.kind, end.outcome, direction);
      if (request.kind !== 'edit') this.#survey.due = true;
      if (request.kind === 'sync') this.#survey.found.changesWaiting = 0;
    } else if (direction && end.outcome) this.#history.clear();
    handle.end(end.outcome, this.#context.unfinished.record(request, end));
  }

  /** Shows a long run's tracks as they land. Reading the player meanwhile would get in its way. */
  #show({ identity, contents, freeBytes }: Committed): void {
    if (!this.view || this.#connection.signal.aborted) return;
    this.lastReading.view = { ...this.view, identity, contents, freeBytes };
    this.#context.onView({ path: this.found.path, view: this.view, settled: [] });
  }

  async #read(): Promise<void> {
    const { path } = this.found;
    const { signal } = this.#connection;
    const before = this.view?.identity;
    await this.lastReading.read(this.#context.engine, path, {
      signal,
      onProgress: (progress) => this.view || this.#context.onView({ path, progress, settled: [] }),
    });
    if (signal.aborted) return;
    const { view, fault } = this.lastReading;
    if (before && view && before !== view.identity) this.#history.clear();
    this.#context.onView({ path, view, fault, settled: this.#settled.splice(0) });
    this.#context.onEntryChange();
  }
}
