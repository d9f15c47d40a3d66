import { CradleError } from '../../../../shared/errors.ts';

interface Limits {
  atOnce: number;
  /** Beyond this many, the one that has waited longest is cancelled. */
  maxWaiting: number;
}

/** Runs a few pieces of work at a time, and of those that wait the newest first. */
export class NewestFirst {
  readonly #limits: Limits;
  readonly #waiting: { resolve(): void; reject(error: Error): void }[] = [];
  #running = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  async run<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#running < this.#limits.atOnce) this.#running++;
    else await this.#wait();
    try {
      return await work();
    } finally {
      const next = this.#waiting.pop();
      if (next) next.resolve();
      else this.#running--;
    }
  }

  #wait(): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.#waiting.push({ resolve, reject }) <= this.#limits.maxWaiting) return;
      this.#waiting.shift()?.reject(new CradleError('cancelled', 'Newer work took its place.'));
    });
  }
}
