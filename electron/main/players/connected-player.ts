import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Events, PlayerEntry } from '../../../shared/ipc.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import type { Turn } from '../../engine/service/jobs.ts';
import type { Committed } from '../../engine/task.ts';
import type { EngineCall } from '../engine.ts';
import type { Jobs, Ticket } from '../jobs.ts';
import { Contents } from './contents.ts';
import { History, type Direction } from './history.ts';
import { Queue, type WorkKind } from './queue.ts';
import { Survey } from './survey.ts';
import { planAndRun } from './plan-and-run.ts';
import type { Unfinished } from './unfinished.ts';

export type Sighting = Pick<PlayerEntry, 'path' | 'label' | 'model' | 'kind'>;

export interface Dock {
  engine: EngineCall;
  jobs: Jobs;
  unfinished: Unfinished;
  libraryFolder(): string | undefined;
  onEntryChange(): void;
  onView(event: Events['player']): void;
}

/** One player from its arrival to its leaving. It decides what is done with it, and when. */
export class ConnectedPlayer {
  sighting: Sighting;
  ejecting = false;
  readonly contents = new Contents();
  readonly #dock: Dock;
  readonly #history = new History();
  readonly #survey = new Survey();
  readonly #queue = new Queue(() => this.#survey.due && this.survey());
  readonly #presence = new AbortController();
  /** Jobs that have ended since the page was last sent a view. */
  readonly #settled: string[] = [];

  constructor(sighting: Sighting, dock: Dock) {
    this.sighting = sighting;
    this.#dock = dock;
    this.reload();
  }

  get view(): PlayerView | undefined {
    return this.contents.view;
  }

  get entry(): PlayerEntry {
    return {
      ...this.sighting,
      ...this.#survey.found,
      model: this.view?.model.id ?? this.sighting.model,
      ejecting: this.ejecting,
      canUndo: this.#history.next('undo') !== undefined,
      canRedo: this.#history.next('redo') !== undefined,
      resumable: this.#dock.unfinished.has(this.view?.identity),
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
      await this.#look();
      if (this.view?.unsettled && !this.view.damage) this.submit({ kind: 'settle' });
    });
  }

  /** Picks up what other programs changed, unless reading it would keep the user waiting. */
  refresh(): void {
    if (!this.idle || !this.contents.quickToRead) return;
    this.#enqueue('load', async () => {
      const before = this.view?.library;
      await this.#look();
      if (!isDeepStrictEqual(before, this.view?.library)) this.#history.clear();
      this.#survey.due = true;
    });
  }

  submit(request: Request, id: string = randomUUID()): void {
    // Taken now: by the time its turn comes, another player may be at this path.
    const turn = this.#turnOf(request);
    this.#enqueueJob(id, request.kind, (ticket) => this.#perform(ticket, turn));
  }

  /** The step is picked when its turn comes, so that it follows edits still in the queue. */
  travel(direction: Direction): void {
    this.#enqueueJob(randomUUID(), 'edit', async (ticket) => {
      const request = this.#history.next(direction);
      if (request) await this.#perform(ticket, this.#turnOf(request), direction);
      else ticket.end();
    });
  }

  resume(agreed: boolean): void {
    const request = this.#dock.unfinished.take(this.view?.identity);
    if (request && agreed) this.submit(request);
    this.#dock.onEntryChange();
  }

  /** Looks for strays and for changes that wait, as soon as no job needs the player. */
  survey(): void {
    this.#survey.due = true;
    if (!this.idle || !this.view || this.#presence.signal.aborted) return;
    const { sync } = this.view.settings;
    // The choice comes from the player, so it is followed only into the user's own library.
    const ours = sync?.library === this.#dock.libraryFolder() ? sync : undefined;
    this.#survey.start(this.#dock.engine, this.sighting.path, ours, this.#dock.onEntryChange);
  }

  /** Stops reading it. A running job is left to find out for itself, and to say what arrived. */
  leave(): void {
    this.#presence.abort();
    this.#survey.stop();
    for (const { id, player, stage } of this.#dock.jobs.states) {
      if (player === this.sighting.path && stage !== 'running') this.#dock.jobs.cancel(id);
    }
  }

  /** Stops its jobs for an eject. Settles once nothing of ours is reading or writing it. */
  async release(): Promise<void> {
    this.ejecting = true;
    this.leave();
    this.#dock.onEntryChange();
    await Promise.all([
      this.#dock.jobs.stopAll(this.sighting.path),
      this.#queue.drained,
      this.#survey.ended,
    ]);
  }

  #turnOf(request: Request): Turn {
    return { path: this.sighting.path, identity: this.view?.identity, request };
  }

  #enqueue(kind: WorkKind, work: () => Promise<void>): void {
    this.#survey.stop();
    this.#queue.add(kind, work);
  }

  #enqueueJob(id: string, kind: Request['kind'], work: (ticket: Ticket) => Promise<void>): void {
    const ticket = this.#dock.jobs.open({ id, kind, player: this.sighting.path });
    let started = false;
    // A job cancelled in the queue leaves the list at once, not when its turn comes.
    ticket.task.signal.addEventListener('abort', () => started || ticket.end());
    this.#enqueue(kind, async () => {
      started = true;
      if (!ticket.task.signal.aborted) await work(ticket);
      this.#settled.push(id);
      // Reading a full player takes a while, so a run of edits is followed by one look.
      if (kind !== 'edit' || this.#queue.next !== 'edit') await this.#look();
    });
  }

  async #perform(ticket: Ticket, turn: Turn, direction?: Direction): Promise<void> {
    const { request } = turn;
    const end = await planAndRun(this.#dock.engine, ticket, turn, (committed) =>
      this.#show(committed),
    );
    if (end.ran) {
      this.#history.record(request.kind, end.outcome, direction);
      if (request.kind !== 'edit') this.#survey.due = true;
      if (request.kind === 'sync') this.#survey.found.changesWaiting = 0;
    } else if (direction && end.outcome) this.#history.clear();
    ticket.end(end.outcome, this.#dock.unfinished.record(request, end));
  }

  /** Shows a long run's tracks as they land. Reading the player meanwhile would get in its way. */
  #show({ identity, library, freeBytes }: Committed): void {
    if (!this.view || this.#presence.signal.aborted) return;
    this.contents.view = { ...this.view, identity, library, freeBytes };
    this.#dock.onView({ path: this.sighting.path, view: this.view, settled: [] });
  }

  async #look(): Promise<void> {
    const { path } = this.sighting;
    const { signal } = this.#presence;
    const before = this.view?.identity;
    await this.contents.read(this.#dock.engine, path, {
      signal,
      onProgress: (progress) => this.view || this.#dock.onView({ path, progress, settled: [] }),
    });
    if (signal.aborted) return;
    const { view, fault } = this.contents;
    if (before && view && before !== view.identity) this.#history.clear();
    this.#dock.onView({ path, view, fault, settled: this.#settled.splice(0) });
    this.#dock.onEntryChange();
  }
}
