import { toFault, type ErrorCode, type Fault } from '../../../shared/errors.ts';
import type { PlayerView } from '../../../shared/model.ts';
import type { Task } from '../../engine/task.ts';
import type { EngineCall } from '../engine.ts';
import { log } from '../log.ts';

export const goneFaults: ErrorCode[] = ['unplugged', 'not-a-player', 'not-found'];
const quickReadMs = 500;

/** What a player held when it was last read, or why it could not be read. */
export class LastReading {
  view?: PlayerView;
  fault?: Fault;
  #readMs = 0;
  #crashes = 0;

  /** Reading it again would not keep the user waiting. */
  get quickToRead(): boolean {
    return this.view !== undefined && this.#readMs <= quickReadMs;
  }

  /** It could not be read for a reason that may have passed. */
  get worthRetrying(): boolean {
    // A player that crashes the engine each time must not keep doing so to the others.
    if (this.fault?.code === 'crashed') return this.#crashes < 2;
    return this.fault !== undefined && goneFaults.includes(this.fault.code);
  }

  /** Never throws. */
  async read(engine: EngineCall, path: string, task: Task): Promise<void> {
    const started = Date.now();
    try {
      this.view = await engine('view', path, task);
      this.fault = undefined;
    } catch (error) {
      const fault = toFault(error, path);
      if (!task.signal?.aborted && fault.code !== this.fault?.code) log('Read failed', fault);
      this.view = undefined;
      this.fault = fault;
    }
    this.#readMs = Date.now() - started;
    this.#crashes = this.fault?.code === 'crashed' ? this.#crashes + 1 : 0;
  }
}
