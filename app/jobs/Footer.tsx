import type { ReactNode } from 'react';
import type { JobState } from '../../shared/ipc.ts';
import { groupBy } from '../../shared/lists.ts';
import { ListeningStrip } from '../listening/ListeningStrip.tsx';
import { CapacityBar, musicShares } from '../players/CapacityBar.tsx';
import { playersIn, usePlayers } from '../players/store.ts';
import { JobStrip } from './JobStrip.tsx';
import { ResultStrip } from './ResultStrip.tsx';
import { useJobs } from './store.ts';
import './jobs.css';

interface Props {
  player?: string;
  showsCapacity: boolean;
}

/** Every running job, the last result, and the capacity of the player in view. */
export function Footer({ player, showsCapacity }: Props): ReactNode {
  const { jobs, results } = useJobs();
  const players = playersIn(usePlayers((state) => state.sidebar));
  const view = usePlayers((state) => (player ? state.contents[player]?.view : undefined));
  const queues = [...groupBy(jobs, (job) => job.player ?? job.id).values()];
  // The page already shows an edit as made, so one gets a strip only if it rewrites files.
  const isShown = ({ stage, kind, progress }: JobState): boolean =>
    stage !== 'asking' && (kind !== 'edit' || Boolean(progress?.bytesTotal && progress.total > 1));
  const nameOf = (other?: string): string | undefined =>
    other === player ? undefined : players.find(({ path }) => path === other)?.name;
  const result = results.at(-1);
  const own = jobs.filter((job) => job.player === player);
  return (
    <footer className="footer">
      <div role="status" aria-label="Results">
        {result && (
          <ResultStrip
            key={result.id}
            result={result}
            earlier={results.slice(0, -1)}
            playerName={nameOf(result.player)}
          />
        )}
      </div>
      {queues.map(([first, ...rest]) => {
        if (!first || !isShown(first)) return null;
        return (
          <JobStrip
            key={first.id}
            job={first}
            playerName={nameOf(first.player)}
            queued={rest.length}
          />
        );
      })}
      <ListeningStrip />
      {view && showsCapacity && (
        <div className="strip">
          <CapacityBar view={view} shares={musicShares(view, own[0]?.bytesNeeded)}>
            {own[0]?.kind === 'edit' && <span className="saving">Saving…</span>}
          </CapacityBar>
        </div>
      )}
    </footer>
  );
}
