import type { Outcome, Plan } from '../../../shared/jobs.ts';
import type { Turn } from '../../engine/service/jobs.ts';
import type { Committed } from '../../engine/task.ts';
import type { EngineCall } from '../engine.ts';
import { failure, type Ticket } from '../jobs.ts';

export interface TurnEnd {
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
  ticket: Ticket,
  turn: Turn,
  show: (committed: Committed) => void,
): Promise<TurnEnd> {
  let ran = false;
  let { identity } = turn;
  try {
    ticket.update({ stage: 'planning' });
    const plan = await engine('plan', turn, ticket.task);
    if (needsConsent(plan) && !(await ticket.ask(turn.path, plan))) return { ran };
    ticket.update({ stage: 'running', progress: undefined, bytesNeeded: plan.bytesNeeded });
    ran = true;
    const outcome = await engine('run', turn.path, {
      ...ticket.task,
      onCommit(committed) {
        // A player gets its identity in its first job. After an unplug it is too late to look.
        identity = committed.identity;
        show(committed);
        ticket.update({ bytesNeeded: plan.bytesNeeded - committed.grownBytes });
      },
    });
    return { ran, outcome, identity };
  } catch (error) {
    return { ran, outcome: failure(error), identity };
  }
}
