// The stages of a sync, in order.

import { foldersOf, type SyncRequest } from '../../shared/choice.ts';
import { choose } from './choose/choose.ts';
import { compareWithStars } from './compare.ts';
import { planOf } from './plan/plan.ts';
import { planSync } from './plan/sync.ts';
import type { PlayerFacts } from './players/facts.ts';
import type { OpenPlayer } from './players/open.ts';
import type { Task } from './task.ts';
import { chosenPath } from './ticks/chosen-path.ts';
import type { LibraryCatalogue } from './types/catalogue.ts';
import type { Job, Planned } from './types/job.ts';

export async function planSyncJob(
  opened: OpenPlayer,
  facts: PlayerFacts,
  request: SyncRequest,
  task: Task,
  catalogue?: LibraryCatalogue,
): Promise<Planned & Pick<Job, 'afterRun'>> {
  const options = { noSplit: request.noSplit, removing: request.delete };
  const found = await compareWithStars(opened, catalogue ?? foldersOf(request), task, options);
  const only = (request.only ?? []).map((name) => ({
    name,
    path: chosenPath(request.library, name),
  }));
  const comparison = { ...found, only };
  const wanted = choose(comparison, request, facts.state);
  return planOf(facts, request, planSync(facts, comparison, wanted, request));
}
