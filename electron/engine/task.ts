import type { Progress } from '../../shared/jobs.ts';
import type { PlayerView } from '../../shared/model.ts';

/** A player part of the way through a run. Its free space is an estimate. */
export interface Committed extends Required<
  Pick<PlayerView, 'identity' | 'contents' | 'freeBytes'>
> {
  /** What the run has added so far, less what it has freed. */
  grownBytes: number;
}

/** How a caller follows and stops long work. */
export interface Task {
  signal?: AbortSignal;
  /** Called often; whoever shows it throttles. */
  onProgress?(progress: Progress): void;
  /** Called before a run's first track is written, and whenever some have landed. */
  onCommit?(committed: Committed): void;
}

/** Lets work report only the fields of its progress that changed. */
export function progressReporter(task: Task): (change: Partial<Progress>) => void {
  let progress: Progress = {
    phase: 'opening',
    item: '',
    done: 0,
    total: 0,
    bytesDone: 0,
    bytesTotal: 0,
  };
  return (change) => {
    if (!task.onProgress) return;
    progress = { ...progress, ...change };
    task.onProgress(progress);
  };
}
