import { isWrittenByCradle } from '../../../shared/claims.ts';
import { toFault } from '../../../shared/errors.ts';
import type { ComparisonStatus } from '../../../shared/ipc.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { EngineCall } from '../engine.ts';

/** Compares a player with the open library in the background. It gives way to every job. */
export class Comparison {
  /** The last result stays in it while the next is worked out, so that marks do not blink. */
  status: ComparisonStatus = { stage: 'due' };
  /** Settles once it has stopped reading the player. */
  ended = Promise.resolve();
  readonly #onChange: (status: ComparisonStatus) => void;
  #controller?: AbortController;

  constructor(onChange: (status: ComparisonStatus) => void) {
    this.#onChange = onChange;
  }

  /** The player or the library has changed. A comparison that the user cancelled stays so. */
  outdate(): void {
    this.#controller?.abort();
    if (this.status.stage !== 'cancelled') this.#change({ stage: 'due' });
  }

  /** It is another player, or another library, so nothing of the last result holds. */
  reset(): void {
    this.#controller?.abort();
    this.#change({ stage: 'due', meeting: null });
  }

  /** What it has learnt of each file is kept, so starting again costs little. */
  pause(): void {
    if (this.status.stage === 'running') this.outdate();
  }

  cancel(): void {
    this.#controller?.abort();
    this.#change({ stage: 'cancelled', meeting: null });
  }

  /** Calls `onEnd` unless it is stopped first. */
  start(engine: EngineCall, { path, contents }: PlayerView, onEnd: () => void): void {
    const { signal } = (this.#controller = new AbortController());
    const tell = (status: ComparisonStatus): void => {
      if (signal.aborted) return;
      this.#change(status);
      if (status.stage !== 'running') onEnd();
    };
    tell({ stage: 'running' });
    this.ended = engine(
      'compare',
      { path, isLivedIn: !contents.tracks.every(isWrittenByCradle) },
      {
        signal,
        onProgress: (progress) => tell({ stage: 'running', progress }),
      },
    ).then(
      (meeting) => tell({ stage: 'done', meeting }),
      (error: unknown) => tell({ stage: 'failed', fault: toFault(error), meeting: null }),
    );
  }

  #change(change: ComparisonStatus): void {
    this.status = { meeting: this.status.meeting, ...change };
    this.#onChange(change);
  }
}
