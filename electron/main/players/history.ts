import type { Outcome } from '../../../shared/jobs.ts';
import type { Request } from '../../../shared/requests.ts';

export type Direction = 'undo' | 'redo';

const maxSteps = 100;
const harmless: Request['kind'][] = ['export', 'export-list', 'configure', 'settle'];

/** The requests that take a player's edits back, and forth again. */
export class History {
  #steps: Record<Direction, Request[]> = { undo: [], redo: [] };

  next(direction: Direction): Request | undefined {
    return this.#steps[direction].at(-1);
  }

  /** Takes note of a job that ran. `direction` is set when its request came from `next`. */
  record(kind: Request['kind'], outcome?: Outcome, direction?: Direction): void {
    if (harmless.includes(kind)) return;
    // Steps name tracks and whole lists, so none holds after a change that cannot be undone.
    if (kind !== 'edit' || outcome?.status !== 'done') return this.clear();
    if (!outcome.undo && outcome.changes.length > 0) return this.clear();
    if (direction) this.#steps[direction].pop();
    if (!outcome.undo) return;
    if (!direction) this.#steps.redo = [];
    const steps = this.#steps[direction === 'undo' ? 'redo' : 'undo'];
    if (steps.push(outcome.undo) > maxSteps) steps.shift();
  }

  clear(): void {
    this.#steps = { undo: [], redo: [] };
  }
}
