import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { toFault, type ErrorCode, type Fault } from '../../../shared/errors.ts';
import type { Events, PlayerEntry } from '../../../shared/ipc.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import type { Turn } from '../../engine/service/jobs.ts';
import type { EngineCall } from '../engine.ts';
import type { Jobs, Ticket } from '../jobs.ts';
import { log } from '../log.ts';
import { History, type Direction } from './history.ts';
import { Survey } from './survey.ts';
import { takeTurn } from './turn.ts';

export type Sighting = Pick<PlayerEntry, 'path' | 'label' | 'model' | 'kind'>;

export interface Dock {
  engine: EngineCall;
  jobs: Jobs;
  /** Interrupted requests, by the identity of their player. */
  unfinished: Map<string, Request>;
  libraryFolder(): string | undefined;
  onEntryChange(): void;
  onView(event: Events['player']): void;
}

const resumableKinds = ['add', 'sync', 'export', 'export-list'];
export const goneFaults: ErrorCode[] = ['unplugged', 'not-a-player', 'not-found'];
const quickLookMs = 500;

/** One player from its arrival to its leaving: its view, its queue of jobs and its history. */
export class DockedPlayer {
  sighting: Sighting;
  view?: PlayerView;
  fault?: Fault;
  ejecting = false;
  readonly #dock: Dock;
  readonly #history = new History();
  readonly #survey = new Survey();
  readonly #presence = new AbortController();
  #queue = Promise.resolve();
  /** The kinds of what is queued or running. */
  #queued: string[] = [];
  #settled: string[] = [];
  #lookMs = 0;
  #crashes = 0;

  constructor(sighting: Sighting, dock: Dock) {
    this.sighting = sighting;
    this.#dock = dock;
    this.reload();
  }

  get entry(): PlayerEntry {
    return {
      ...this.sighting,
      ...this.#survey.found,
      model: this.view?.model.id ?? this.sighting.model,
      ejecting: this.ejecting,
      canUndo: this.#history.next('undo') !== undefined,
      canRedo: this.#history.next('redo') !== undefined,
      resumable: this.#dock.unfinished.has(this.view?.identity ?? ''),
    };
  }

  get idle(): boolean {
    return this.#queued.length === 0 && !this.ejecting;
  }

  /** It could not be read for a reason that may have passed. */
  get lost(): boolean {
    // A player that crashes the engine each time must not keep doing so to the others.
    if (this.fault?.code === 'crashed') return this.#crashes < 2;
    return this.fault !== undefined && goneFaults.includes(this.fault.code);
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
    if (!this.idle || !this.view || this.#lookMs > quickLookMs) return;
    this.#enqueue('load', async () => {
      const before = this.view?.library;
      await this.#look();
      if (!isDeepStrictEqual(before, this.view?.library)) this.#history.clear();
      this.#survey.due = true;
    });
  }

  submit(request: Request, id: string = randomUUID()): void {
    // Taken now: by the time its turn comes, another player may be at this path.
    const turn = { path: this.sighting.path, identity: this.view?.identity, request };
    this.#enqueueJob(id, request.kind, (ticket) => this.#perform(ticket, turn));
  }

  /** The step is picked when its turn comes, so that it follows edits still in the queue. */
  travel(direction: Direction): void {
    this.#enqueueJob(randomUUID(), 'edit', async (ticket) => {
      const request = this.#history.next(direction);
      const about = { path: this.sighting.path, identity: this.view?.identity };
      if (request) await this.#perform(ticket, { ...about, request }, direction);
      else ticket.end();
    });
  }

  resume(agreed: boolean): void {
    const identity = this.view?.identity ?? '';
    const request = this.#dock.unfinished.get(identity);
    this.#dock.unfinished.delete(identity);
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
      this.#queue,
      this.#survey.ended,
    ]);
  }

  #enqueue(kind: string, work: () => Promise<void>): void {
    this.#queued.push(kind);
    this.#survey.stop();
    this.#queue = this.#queue
      .then(work)
      .catch((error: unknown) => log('Queue failed', error))
      .then(() => {
        this.#queued.shift();
        if (this.#survey.due) this.survey();
      });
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
      if (kind !== 'edit' || this.#queued[1] !== 'edit') await this.#look();
    });
  }

  async #perform(ticket: Ticket, turn: Turn, direction?: Direction): Promise<void> {
    const { request } = turn;
    const { outcome, ran, identity } = await takeTurn(this.#dock.engine, ticket, turn);
    if (ran) this.#history.record(request.kind, outcome, direction);
    else if (direction && outcome) this.#history.clear();
    if (ran && request.kind !== 'edit') this.#survey.due = true;
    if (ran && request.kind === 'sync') this.#survey.found.changesWaiting = 0;
    const resumable =
      ran && outcome?.status === 'interrupted' && resumableKinds.includes(request.kind);
    if (resumable && identity) this.#dock.unfinished.set(identity, request);
    ticket.end(outcome, resumable && identity !== undefined);
  }

  async #look(): Promise<void> {
    const { path } = this.sighting;
    const { signal } = this.#presence;
    const before = this.view?.identity;
    const started = Date.now();
    try {
      this.view = await this.#dock.engine('view', path, {
        signal,
        onProgress: (progress) => this.view || this.#dock.onView({ path, progress, settled: [] }),
      });
      this.fault = undefined;
      if (before && before !== this.view.identity) this.#history.clear();
    } catch (error) {
      this.view = undefined;
      this.fault = toFault(error, path);
    }
    this.#lookMs = Date.now() - started;
    this.#crashes = this.fault?.code === 'crashed' ? this.#crashes + 1 : 0;
    if (signal.aborted) return;
    this.#dock.onView({
      path,
      view: this.view,
      fault: this.fault,
      settled: this.#settled.splice(0),
    });
    this.#dock.onEntryChange();
  }
}
