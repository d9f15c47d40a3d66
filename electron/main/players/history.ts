import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Direction, ListedStep } from '../../../shared/ipc.ts';
import type { Outcome } from '../../../shared/jobs.ts';
import type { Request } from '../../../shared/requests.ts';

/** A job that Undo can take back. `undo` is known once the job has begun to run. */
export interface Step extends ListedStep, Partial<Record<Direction, Request>> {
  /** The player has changed since, in a way that its requests do not allow for. */
  isOutdated?: boolean;
  /** Of a deletion: the title of each track that it took, by the id that the track had. */
  tracks?: Map<string, string>;
}

/** `dropped`: the user cancelled or declined it before it ran. `refused`: its plan failed. */
export type Ending = 'done' | 'half-done' | 'dropped' | 'refused';

const maxSteps = 100;

/** The steps of one player. The page puts them in order with all others, in its one history. */
export class History {
  readonly #steps = new Map<string, Step>();

  get listed(): ListedStep[] {
    return [...this.#steps.values()].map(({ id, label, isUndone }) => ({ id, label, isUndone }));
  }

  get(id: string): Step | undefined {
    return this.#steps.get(id);
  }

  add(step: Step): void {
    if (!step.isOutdated) this.#steps.set(step.id, step);
    const [oldest] = this.#steps.values();
    if (oldest && this.#steps.size > maxSteps) this.remove(oldest);
  }

  remove(step: Step): void {
    this.#steps.delete(step.id);
  }

  /** Steps name tracks and whole lists, so none holds after a change that cannot be undone. */
  outdate(which: (step: Step) => boolean = () => true): void {
    for (const step of this.#steps.values()) {
      // A job that still waits will work out its undo from the player as it then is.
      if (!step.undo || !which(step)) continue;
      step.isOutdated = true;
      this.remove(step);
    }
  }

  /**
   * Each run of a deletion makes new entries in the bin. `goesOn` is set when an earlier run was
   * cut off, and one Undo has to bring back the tracks of both.
   */
  noteDeleted(step: Step, { undo, changes }: Outcome, goesOn: boolean): void {
    const ids = [goesOn ? step.undo : undefined, undo].flatMap((request) =>
      request?.kind === 'restore-tracks' ? request.ids : [],
    );
    step.undo = ids.length > 0 ? { kind: 'restore-tracks', ids, isUndo: true } : undefined;
    step.tracks = new Map([...((goesOn && step.tracks) || []), ...titlesOf(changes)]);
  }

  /** Tracks may come back from the bin under other ids than those that the edits name. */
  noteRestored(step: Step, { changes }: Outcome): void {
    const tracks = titlesOf(changes);
    if (step.redo?.kind === 'remove') step.redo = { ...step.redo, tracks: [...tracks.keys()] };
    if (!isDeepStrictEqual(tracks, step.tracks)) this.outdate(({ redo }) => redo?.kind === 'edit');
  }

  /** The step's own job has ended. Without an undo it is no step, and may have spoilt the others. */
  endJob(step: Step, hasChangedTracks: boolean): void {
    if (step.undo) return this.add(step);
    this.remove(step);
    if (hasChangedTracks) this.outdate();
  }

  /** The page has moved the step already, so one that did not go all the way is taken from it. */
  endUndoOrRedo(step: Step, direction: Direction, ending: Ending): void {
    if (ending === 'done' && step.undo) return;
    this.remove(step);
    // The steps before it expect the player as it would be had this worked.
    if (ending === 'refused') return this.outdate();
    const isInEffect = ending === 'half-done' || (ending === 'dropped' && direction === 'undo');
    // It comes back as a new step, whose Undo takes back all that is left.
    if (isInEffect && step.undo) this.add({ ...step, id: randomUUID(), isUndone: false });
  }
}

function titlesOf(changes: Outcome['changes']): Map<string, string> {
  return new Map(changes.map(({ track, title }) => [track, title]));
}
