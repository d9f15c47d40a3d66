import type { Fault } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/jobs.ts';
import type { LibraryUpdate } from '../../../shared/music-library.ts';
import type { Committed, Task } from '../task.ts';

export type LibraryNews = { update: LibraryUpdate } | { isRead: true } | { fault: Fault };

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
