import type { Progress } from '../../shared/jobs.ts';

/** How a caller follows and stops long work. */
export interface Task {
  signal?: AbortSignal;
  /** Called often; whoever shows it throttles. */
  onProgress?(progress: Progress): void;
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
