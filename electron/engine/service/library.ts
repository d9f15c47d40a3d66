import { once } from 'node:events';
import { toFault } from '../../../shared/errors.ts';
import type { MusicLibrary } from '../../../shared/music-library.ts';
import { loadLibrary } from '../catalogue/library.ts';
import { watchLibrary } from '../catalogue/watch.ts';
import type { ServiceTask } from './messages.ts';

/** Reads the library and then reports each change to it, until the task is cancelled. */
export async function followLibrary(folder: string, task: ServiceTask): Promise<void> {
  const { signal, onNews } = task;
  let library: MusicLibrary | undefined;
  const onChange = (changed: MusicLibrary): void => onNews?.({ library: (library = changed) });
  const onError = (error: unknown): void => onNews?.({ library, fault: toFault(error, folder) });

  // Unlike the watcher's readings, this first and slowest one reports progress.
  await loadLibrary(folder, task).then(onChange, onError);
  signal?.throwIfAborted();
  const stop = await watchLibrary(folder, onChange, onError);
  if (signal && !signal.aborted) await once(signal, 'abort');
  await stop();
}
