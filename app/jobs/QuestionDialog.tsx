import type { ReactNode } from 'react';
import type { Plan } from '../../shared/jobs.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { CapacityBar } from '../players/CapacityBar.tsx';
import { playersIn, usePlayers } from '../players/store.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { LineGroup } from '../ui/LineGroup.tsx';
import { attempt } from '../ui/toasts.ts';
import { Changes, lineOf } from './Changes.tsx';
import { useJobs } from './store.ts';
import { wordingOf } from './wording.ts';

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
      <p>{text}</p>
      {view && action && (kind === 'sync' || kind === 'add') && (
        <CapacityBar
          view={{ ...view, freeBytes: plan.freeBytesAfter + plan.bytesNeeded }}
          adding={plan.bytesNeeded}
        />
      )}
      {kind === 'remove' ? <Removals plan={plan} /> : <Changes of={plan} tense="future" />}
      <LineGroup
        title="Found"
        open
        lines={plan.findings.map(({ path, message, repair }) => ({
          text: path,
          detail: `${message} ${repair ? `Repair: ${repair}` : 'Cradle cannot repair this.'}`,
        }))}
      />
      {kind !== 'remove' && (
        <LineGroup title="Lists that change" lines={plan.lists.map((list) => ({ text: list }))} />
      )}
    </Dialog>
  );
}

function Removals({ plan: { changes } }: { plan: Plan }): ReactNode {
  const only = changes.filter((change) => change.onlyCopy);
  return (
    <>
      <LineGroup
        title={`Cradle knows of no other copy of ${only.length === 1 ? 'this track' : 'these tracks'}`}
        open
        warning
        lines={only.map((change) => ({ ...lineOf(change), detail: undefined }))}
      />
      {only.length > 0 && (
        <p className="soft">To keep {countOf(only.length, 'track')}, cancel and export first.</p>
      )}
      <LineGroup
        title="Also on this computer"
        open={only.length === 0}
        lines={changes.filter((change) => !change.onlyCopy).map(lineOf)}
      />
    </>
  );
}
