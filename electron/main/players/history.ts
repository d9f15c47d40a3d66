import type { Direction, ListedStep } from '../../../shared/ipc.ts';
import type { Request } from '../../../shared/requests.ts';

/** A job that Undo can take back. `undo` is known once the job has begun to run. */
export interface Step extends ListedStep, Partial<Record<Direction, Request>> {
  /** The player has changed since, in a way that its requests do not allow for. */
  isOutdated?: boolean;
  /** Of a deletion: the title of each track that it took, by the id that the track had. */
  tracks?: Map<string, string>;
}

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
}
