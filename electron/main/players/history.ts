import type { Outcome } from '../../../shared/jobs.ts';
import type { Request } from '../../../shared/requests.ts';

export type Direction = 'undo' | 'redo';

const maxSteps = 100;

/** The requests that take a player's edits back, and forth again. */
export class History {
  #steps: Record<Direction, Request[]> = { undo: [], redo: [] };

  next(direction: Direction): Request | undefined {
    return this.#steps[direction].at(-1);
  }

  /** `direction` is set when the job ran the request that `next` gave. */
  record({ status, changes, undo }: Outcome, direction?: Direction): void {
    // Steps name tracks and whole lists, so they no longer hold once the tracks are others.
    const tracksDiffer = changes.some(({ action }) => action !== 'rewrite' && action !== 'export');
    if (tracksDiffer || status === 'interrupted') return this.clear();
    if (status !== 'done') return;
    if (direction) this.#steps[direction].pop();
    if (!undo) return;
    if (!direction) this.#steps.redo = [];
    const steps = this.#steps[direction === 'undo' ? 'redo' : 'undo'];
    if (steps.push(undo) > maxSteps) steps.shift();
  }

  clear(): void {
    this.#steps = { undo: [], redo: [] };
  }
}
