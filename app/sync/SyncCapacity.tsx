import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { WayOut } from '../../shared/choice-calls.ts';
import type { PlayerView } from '../../shared/model.ts';
import { submit } from '../jobs/store.ts';
import { CapacityBar, musicShares } from '../players/CapacityBar.tsx';
import type { Change, Chosen } from './use-choice.ts';

interface Props {
  view: PlayerView;
  chosen: Chosen;
  change: Change;
}

/** The player as the ticks would leave it, and the ways out when they are too many. */
export function SyncCapacity({ view, chosen: { cost, isCosted }, change }: Props): ReactNode {
  const shares = cost
    ? [
        { name: 'Ticked', bytes: cost.tickedBytes },
        { name: 'Fill', bytes: cost.fillBytes },
        { name: 'Other music', bytes: cost.stayingBytes, hint: 'It is not ticked, but stays.' },
      ]
    : musicShares(view);

  function take({ edits, bitrate }: WayOut): void {
    // A way out holds only for the choice that it was worked out for.
    if (!isCosted) return;
    if (edits.length > 0) change(edits);
    if (bitrate) submit(view.path, { kind: 'configure', bitrate });
  }

  return (
    <div className="sync-capacity" aria-busy={!isCosted}>
      <div role="status" aria-label="Ways to make it fit">
        {cost && cost.overBytes > 0 && (
          <div className="ways-out">
            <TriangleAlert className="caution" />
            <strong>It does not all fit.</strong>
            {cost.ways.map((way) => (
              <button
                key={way.label}
                className="button"
                aria-disabled={!isCosted}
                onClick={() => take(way)}
              >
                <span className="truncate">{way.label}</span>{' '}
                <span className="soft">{way.figure}</span>
              </button>
            ))}
          </div>
        )}
      </div>
      <CapacityBar view={cost ? { ...view, freeBytes: cost.freeBytes } : view} shares={shares} />
    </div>
  );
}
