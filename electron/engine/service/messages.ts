import type { Fault } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/jobs.ts';
import type { Committed, Task } from '../task.ts';
import type { LibraryNews } from './library.ts';

export interface ServiceTask extends Task {
  signal: AbortSignal;
  /** For the one call that lasts until it is cancelled: following the music library. */
  onNews?(news: LibraryNews): void;
}

export type ToWorker = { id: number } & ({ name: string; args: unknown } | { cancel: true });

export type FromWorker = { id: number } & (
  | { progress: Progress }
  | { committed: Committed }
  | { news: LibraryNews }
  | { value: unknown }
  | { fault: Fault; stack?: string }
);
