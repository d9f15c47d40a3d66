import type { ReactNode } from 'react';
import type { JobState } from '../../shared/ipc.ts';
import { fractionOf, jobWords } from '../../shared/job-words.ts';
import type { Progress } from '../../shared/jobs.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { attempt } from '../ui/toasts.ts';
import { formatTimeLeft, type Speed } from './speed.ts';

const phaseWords: Record<Progress['phase'], string> = {
  opening: 'Reading the player',
  reading: 'Reading',
  converting: 'Converting',
  copying: 'Copying',
  finishing: 'Finishing',
};

interface Props {
  job: JobState & { speed?: Speed };
  playerName?: string;
  /** The jobs behind it in its player's queue. */
  queued: number;
}

export function JobStrip({ job, playerName, queued }: Props): ReactNode {
  const { id, kind, stage, progress, speed } = job;
  const { doing } = jobWords[kind];
  const figures = [
    progress?.total && `${Math.min(progress.done + 1, progress.total)} of ${progress.total}`,
    speed?.bytesPerSecond && `${formatBytes(Math.round(speed.bytesPerSecond))}/s`,
    speed?.secondsLeft && formatTimeLeft(speed.secondsLeft),
    queued && `${countOf(queued, 'job')} to follow`,
  ];
  const step = progress ? `${phaseWords[progress.phase]} ${progress.item}` : 'Getting ready';
  return (
    <div className="strip job" role="group" aria-label={doing}>
      <div className="job-text">
        <strong className="truncate">{[doing, playerName].filter(Boolean).join(' · ')}</strong>
        <span className="soft truncate">{stage === 'stopping' ? 'Stopping safely…' : step}</span>
        <span className="soft figures">{figures.filter(Boolean).join(' · ')}</span>
        <progress aria-label={doing} value={fractionOf(progress)} />
      </div>
      <button
        className="button"
        disabled={stage === 'stopping'}
        onClick={() => attempt(call('cancel', { job: id }))}
      >
        Cancel
      </button>
    </div>
  );
}
