import { isDeepStrictEqual } from 'node:util';
import type { Events, PlayerEntry } from '../../../shared/ipc.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { Request } from '../../../shared/requests.ts';
import type { Committed } from '../../engine/task.ts';
import { Comparison } from './comparison.ts';
import { LastReading } from './last-reading.ts';
import { PlayerJobs, type JobContext } from './player-jobs.ts';
import { Queue, type WorkKind } from './queue.ts';
import { Survey } from './survey.ts';
import type { Seen } from './unfinished.ts';

export type FoundPlayer = Pick<PlayerEntry, 'path' | 'label' | 'model' | 'kind'>;

export interface PlayerContext extends JobContext {
  isLibraryRead(): boolean;
  onView(event: Events['player']): void;
  onComparison(event: Events['comparison']): void;
}

/** One player from its arrival to its leaving. It decides what is done with it, and when. */
export class ConnectedPlayer {
  found: FoundPlayer;
  ejecting = false;
  seen: Seen = {};
  readonly jobs: PlayerJobs;
  readonly lastReading = new LastReading();
  readonly comparison = new Comparison((status) =>
    this.#context.onComparison({ ...status, path: this.path }),
  );
  readonly #context: PlayerContext;
  readonly #survey = new Survey();
  readonly #queue = new Queue(() => this.lookAround());
  readonly #connection = new AbortController();
  /** Jobs that have ended since the page was last sent a view. */
  readonly #settled: string[] = [];

  constructor(found: FoundPlayer, context: PlayerContext) {
    this.found = found;
    this.#context = context;
    this.jobs = new PlayerJobs(this, context);
    this.reload();
  }

  get path(): string {
    return this.found.path;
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
      steps: this.jobs.history.listed,
      unfinished: this.#context.unfinished
        .of(this.view)
        .map(({ label, tracksDone }) => ({ label, tracksDone })),
    };
  }

  get idle(): boolean {
    return this.#queue.empty && !this.ejecting;
  }

  /** Reads it as if it had just been plugged in. */
  reload(): void {
    this.#enqueue('load', async () => {
      this.jobs.history.outdate();
      this.comparison.reset();
      this.#survey.due = true;
      await this.read();
      // Nothing is written unasked to a player that Cradle has never written to.
      const { unsettled, identity, damage, readOnly } = this.view ?? {};
      if (unsettled && identity && !damage && !readOnly) this.jobs.submit({ kind: 'settle' });
    });
  }

  /** Picks up what other programs changed, unless reading it would keep the user waiting. */
  refresh(): void {
    if (!this.idle || !this.lastReading.quickToRead) return;
    this.#enqueue('load', async () => {
      const before = this.view?.contents;
      await this.read();
      this.#survey.due = true;
      if (isDeepStrictEqual(before, this.view?.contents)) return;
      this.jobs.history.outdate();
      this.comparison.outdate();
    });
  }

  /** Looks for strays and for changes that wait, as soon as no job needs the player. */
  survey(): void {
    this.#survey.due = true;
    this.lookAround();
  }

  wantComparison(isWanted: boolean): void {
    if (isWanted) this.comparison.reset();
    else this.comparison.cancel();
    this.lookAround();
  }

  /** Starts the reading that is due, if no job needs the player: the comparison, then the survey. */
  lookAround(): void {
    if (!this.idle || !this.view || this.#connection.signal.aborted) return;
    const hasLibrary = this.#context.isLibraryRead();
    const { stage } = this.comparison.status;
    if (stage === 'due' && hasLibrary && !this.view.damage) {
      this.#survey.stop();
      return this.comparison.start(this.#context.engine, { ...this.view, path: this.path }, () =>
        this.lookAround(),
      );
    }
    if (stage === 'running' || !this.#survey.due) return;
    const hasSynced = hasLibrary && this.view.settings.sync !== undefined;
    this.#survey.start(this.#context.engine, this.path, hasSynced, this.#context.onEntryChange);
  }

  /** Stops reading it. A running job is left to find out for itself, and to say what arrived. */
  leave(): void {
    this.#disconnect();
    this.jobs.holdWaiting();
  }

  /** Stops its jobs for an eject. Settles once nothing of ours is reading or writing it. */
  async release(): Promise<void> {
    this.ejecting = true;
    this.#disconnect();
    this.#context.onEntryChange();
    await Promise.all([
      this.#context.jobs.stopAll(this.path),
      this.#queue.drained,
      this.comparison.ended,
      this.#survey.ended,
    ]);
  }

  enqueueJob(id: string, kind: Request['kind'], work: () => Promise<void>): void {
    this.#enqueue(kind, async () => {
      await work();
      this.#settled.push(id);
      // Reading a full player takes a while, so a run of edits is followed by one reading.
      if (kind !== 'edit' || this.#queue.next !== 'edit') await this.read();
    });
  }

  onRan(request: Request): void {
    const { kind } = request;
    const keepsTags =
      kind === 'edit' && !request.edits.some((edit) => ['tag', 'put-back'].includes(edit.kind));
    if (!keepsTags) this.comparison.outdate();
    if (kind !== 'edit') this.#survey.due = true;
    if (kind === 'sync') this.#survey.found.changesWaiting = 0;
  }

  /** Shows a long run's tracks as they land. Reading the player meanwhile would get in its way. */
  show({ identity, contents, freeBytes }: Committed): void {
    // A player gets its identity in its first job. After an unplug it is too late to look.
    this.seen.view &&= { ...this.seen.view, identity, contents, freeBytes };
    if (!this.view || this.#connection.signal.aborted) return;
    this.lastReading.view = this.seen.view;
    this.#context.onView({ path: this.path, view: this.view, settled: [] });
  }

  async read(): Promise<void> {
    const { path } = this;
    const { signal } = this.#connection;
    await this.lastReading.read(this.#context.engine, path, {
      signal,
      onProgress: (progress) => this.view || this.#context.onView({ path, progress, settled: [] }),
    });
    if (signal.aborted) return;
    const { view, fault } = this.lastReading;
    if (view) this.#recognise(view);
    this.#context.onView({ path, view, fault, settled: this.#settled.splice(0) });
    this.#context.onEntryChange();
  }

  /** Another player may have taken this one's place between two readings. */
  #recognise(view: PlayerView): void {
    const before = this.seen.view?.identity;
    if (before !== undefined && before !== view.identity) {
      this.seen = {};
      this.jobs.holdWaiting();
      this.jobs.history.outdate();
      this.comparison.reset();
    }
    this.seen.view = view;
    this.#context.unfinished.follow(view);
  }

  #disconnect(): void {
    this.#connection.abort();
    this.comparison.pause();
    this.#survey.stop();
  }

  #enqueue(kind: WorkKind, work: () => Promise<void>): void {
    this.comparison.pause();
    this.#survey.stop();
    this.#queue.add(kind, work);
  }
}
