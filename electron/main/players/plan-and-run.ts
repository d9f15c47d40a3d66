import type { Outcome, Plan } from '../../../shared/jobs.ts';
import type { PlayerRequest } from '../../engine/service/jobs.ts';
import type { Committed } from '../../engine/task.ts';
import type { EngineCall } from '../engine.ts';
import { failure, type JobHandle } from '../jobs.ts';

export interface RequestEnd {
  outcome?: Outcome;
  /** The run began, so the player may have changed. */
  ran: boolean;
  /** Of the player that it ran on. */
  identity?: string;
}

/** Whatever deletes, or does less than was asked, is shown first. */
function needsConsent({ request, overBytes }: Plan): boolean {
  return ['sync', 'remove', 'repair', 'restore'].includes(request.kind) || overBytes > 0;
}

/** Plans a request, asks if need be, and runs that same plan. Never throws. */
export async function planAndRun(
  engine: EngineCall,
  handle: JobHandle,
  asked: PlayerRequest,
  show: (committed: Committed) => void,
): Promise<RequestEnd> {
  let ran = false;
  let { identity } = asked;
  try {
    handle.update({ stage: 'planning' });
    const plan = await engine('plan', asked, handle.task);
    if (needsConsent(plan) && !(await handle.ask(asked.path, plan))) return { ran };
    handle.update({ stage: 'running', progress: undefined, bytesNeeded: plan.bytesNeeded });
    ran = true;
    const outcome = await engine('run', asked.path, {
      ...handle.task,
      onCommit(committed) {
        // A player gets its identity in its first job. After an unplug it is too late to look.
        identity = committed.identity;
        show(committed);
        handle.update({ bytesNeeded: plan.bytesNeeded - committed.grownBytes });
      },
    });
    return { ran, outcome, identity };
  } catch (error) {
    return { ran, outcome: failure(error), identity };
  }
}
