import { toFault } from '../../../shared/errors.ts';
import type { PlayerEntry } from '../../../shared/ipc.ts';
import type { EngineCall } from '../engine.ts';
import { log } from '../log.ts';

/** Looks for strays and for changes that wait to be synced. It gives way to every job. */
export class Survey {
  found: Pick<PlayerEntry, 'strays' | 'changesWaiting'> = { strays: [], changesWaiting: 0 };
  /** What it found may no longer be so. */
  due = true;
  /** Settles once it has stopped reading the player. */
  ended = Promise.resolve();
  #controller?: AbortController;

  start(engine: EngineCall, path: string, hasSynced: boolean, onFound: () => void): void {
    this.stop();
    const { signal } = (this.#controller = new AbortController());
    this.ended = engine('survey', { path, hasSynced }, { signal }).then(
      (found) => {
        if (signal.aborted) return;
        this.found = found;
        this.due = false;
        onFound();
      },
      (error: unknown) => {
        if (!signal.aborted) log('Survey failed', toFault(error));
      },
    );
  }

  stop(): void {
    this.#controller?.abort();
  }
}
