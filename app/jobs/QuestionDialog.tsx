import type { ReactNode } from 'react';
import type { Plan } from '../../shared/jobs.ts';
import { call } from '../bridge.ts';
import { CapacityBar, musicShares } from '../players/CapacityBar.tsx';
import { playersIn, usePlayers } from '../players/store.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { attempt } from '../ui/toasts.ts';
import type { CoverFinder } from './AlbumChanges.tsx';
import { Changes } from './Changes.tsx';
import { PlanDetails } from './PlanDetails.tsx';
import { useJobs } from './store.ts';
import { binNoteOf, wordingOf } from './wording.ts';

/** Shows the plan of a job that waits for the user's consent. */
export function QuestionDialog(): ReactNode {
  const question = useJobs((state) => state.questions[0]);
  const { sidebar, contents } = usePlayers();
  if (!question) return null;

  const { job, player, plan } = question;
  const name = playersIn(sidebar).find(({ path }) => path === player)?.name ?? 'the player';
  const view = contents[player]?.view;
  const { title, text, action, destructive } = wordingOf(plan, name);
  const answer = (agreed: boolean): void => attempt(call('answer', { job, agreed }));
  const { kind } = plan.request;
  return (
    <Dialog
      key={job}
      title={title}
      wide={action !== undefined}
      action={
        action === undefined ? undefined : { label: action, destructive, run: () => answer(true) }
      }
      onCancel={() => answer(false)}
    >
      <p>
        {text} {binNoteOf(plan)}
      </p>
      {view && action && ['sync', 'add', 'copy'].includes(kind) && (
        <CapacityBar
          view={{ ...view, freeBytes: plan.freeBytesAfter + plan.bytesNeeded }}
          shares={musicShares(view, plan.bytesNeeded)}
        />
      )}
      <Changes of={worthTelling(plan)} tense="future" findCover={coverFinderOf(plan, player)} />
      <PlanDetails plan={plan} />
    </Dialog>
  );
}

function worthTelling(plan: Plan): Plan {
  const { request, changes } = plan;
  if (request.kind === 'sync') return { ...plan, present: [] };
  // The reason for a deletion is that the user is asking for it.
  if (request.kind !== 'remove') return plan;
  return { ...plan, changes: changes.map((change) => ({ ...change, reason: '' })) };
}

/** A track that is yet to come has its cover where it comes from. */
function coverFinderOf({ request }: Plan, player: string): CoverFinder {
  const from =
    request.kind === 'sync'
      ? request.library
      : request.kind === 'copy'
        ? request.from
        : request.kind === 'add'
          ? request.library?.folder
          : undefined;
  return ({ action, track, source }) => {
    if (action !== 'add') return { source: player, id: track };
    return from && source ? { source: from, id: source } : undefined;
  };
}
