import { CircleAlert, CircleCheck, TriangleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { describeFault } from '../../shared/errors.ts';
import type { JobResult } from '../../shared/ipc.ts';
import { headlineOf } from '../../shared/job-words.ts';
import { countOf } from '../../shared/units.ts';
import { showMenu, type MenuEntry } from '../ui/ContextMenu.tsx';
import { Dialog, showDialog } from '../ui/Dialog.tsx';
import { FaultText } from '../ui/FaultText.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { fileName } from '../ui/paths.ts';
import type { CoverFinder } from './AlbumChanges.tsx';
import { Changes } from './Changes.tsx';
import { dismissResults, hasTrouble } from './store.ts';

interface Props {
  result: JobResult;
  /** Those before it that had trouble, and have not been dismissed. */
  earlier: JobResult[];
  /** Given when that player is not the one in view. */
  playerName?: string;
}

export function ResultStrip({ result, earlier, playerName }: Props): ReactNode {
  const { status, fault, changes, present, skipped, notices } = result.outcome;
  const converted = changes.filter((change) => change.conversion).length;
  const trouble = fault ?? skipped[0];
  const goesOn = result.resumable && trouble?.code === 'unplugged' && trouble.path !== undefined;
  const remedy = goesOn
    ? 'Plug it in again, and Cradle offers to go on where it stopped.'
    : trouble?.remedy;
  const summary = [
    trouble && describeFault({ ...trouble, remedy, path: trouble.path && fileName(trouble.path) }),
    !trouble && converted > 0 && `${converted} converted to MP3.`,
    !trouble && notices[0],
    result.kind === 'edit' &&
      status === 'cancelled' &&
      changes.length > 0 &&
      'Undo changes them back.',
  ];
  const hasDetails = trouble ?? changes[0] ?? present[0] ?? notices[0];
  return (
    <div className="strip result">
      <ResultIcon result={result} />
      <div className="result-text">
        <strong>{[headlineOf(result), playerName].filter(Boolean).join(' · ')}</strong>
        <p className="soft">{summary.filter(Boolean).join(' ')}</p>
      </div>
      {earlier.length > 0 && (
        <button
          className="button quiet"
          aria-haspopup="menu"
          onClick={(event) => showMenu('Earlier', earlierMenu(earlier), event.currentTarget)}
        >
          {countOf(earlier.length, 'earlier problem')}
        </button>
      )}
      {hasDetails && (
        <button className="button" onClick={() => showDialog(<ResultDialog result={result} />)}>
          Details
        </button>
      )}
      <IconButton icon={X} label="Dismiss" onClick={() => dismissResults(() => true)} />
    </div>
  );
}

function earlierMenu(results: JobResult[]): MenuEntry[] {
  return results.toReversed().map((result) => ({
    label: headlineOf(result),
    run: () => showDialog(<ResultDialog result={result} />),
  }));
}

function ResultIcon({ result }: { result: JobResult }): ReactNode {
  if (!hasTrouble(result)) return <CircleCheck className="good" />;
  const { fault, changes, present } = result.outcome;
  const failed = fault ?? changes.length + present.length === 0;
  return failed ? <CircleAlert className="bad" /> : <TriangleAlert className="caution" />;
}

function ResultDialog({ result }: { result: JobResult }): ReactNode {
  const { fault } = result.outcome;
  const findCover: CoverFinder = ({ action, track }) =>
    result.player && action !== 'remove' ? { source: result.player, id: track } : undefined;
  return (
    <Dialog title={headlineOf(result)} wide>
      {fault && <FaultText fault={fault} />}
      <Changes of={result.outcome} tense="past" findCover={findCover} />
    </Dialog>
  );
}
