import type { Outcome } from '../../../shared/jobs.ts';
import type { Request } from '../../../shared/requests.ts';
import { openPlayer } from '../players/open.ts';
import { openVolume } from '../storage/disk.ts';
import { withLock } from '../storage/lock.ts';
import type { Task } from '../task.ts';
import { planFor, planJob } from './plan.ts';
import { execute, runJob } from './run.ts';

/** Plans and runs a request that needs no preview. */
export async function perform(path: string, request: Request, task: Task = {}): Promise<Outcome> {
  if (request.kind !== 'edit') return runJob(await planJob(path, request, task), task);
  // An edit is planned under the lock, which saves opening the player a second time.
  const volume = await openVolume(path);
  return withLock(volume, async (lock) => {
    const opened = await openPlayer(volume, task);
    return execute(opened, await planFor(opened, request, task), lock, task);
  });
}
