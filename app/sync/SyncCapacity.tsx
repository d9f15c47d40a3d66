import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PlayerView } from '../../shared/model.ts';
import type { SyncDraft } from '../../shared/sync-draft.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { submit } from '../jobs/store.ts';
import { CapacityBar, musicShares } from '../players/CapacityBar.tsx';
import { bitrateThatFits, ticksToDrop, type Budget, type Costs } from './budget.ts';
import { withLiveTicks, withoutTicks, type Chosen } from './chosen.ts';

interface Props {
  view: PlayerView;
  chosen: Chosen;
  /** Both are absent until the sizes are known. */
  costs?: Costs;
  budget?: Budget;
  onChange(draft: SyncDraft): void;
}

/** The player as the ticks would leave it, and the ways out when they are too many. */
export function SyncCapacity({ view, chosen, costs, budget, onChange }: Props): ReactNode {
  const shares = budget
    ? [
        { name: 'Ticked', bytes: budget.tickedBytes },
        { name: 'Fill', bytes: budget.fillBytes },
        { name: 'Other music', bytes: budget.stayingBytes, hint: 'It is not ticked, but stays.' },
      ]
    : musicShares(view);
  return (
    <div className="sync-capacity">
      <div role="status" aria-label="Ways to make it fit">
        {costs && budget && budget.overBytes > 0 && (
          <div className="ways-out">
            <TriangleAlert className="caution" />
            <strong>It does not all fit.</strong>
            {waysOut(chosen, costs, budget, onChange).map(({ label, figure, run }) => (
              <button key={label} className="button" onClick={run}>
                <span className="truncate">{label}</span> <span className="soft">{figure}</span>
              </button>
            ))}
          </div>
        )}
      </div>
      <CapacityBar view={costs?.view ?? view} shares={shares} />
    </div>
  );
}

interface WayOut {
  label: string;
  figure: string;
  run(): void;
}

function waysOut(
  chosen: Chosen,
  costs: Costs,
  budget: Budget,
  onChange: Props['onChange'],
): WayOut[] {
  const { draft } = chosen;
  const lower = bitrateThatFits(chosen, costs);
  const dropped = ticksToDrop(chosen, costs, budget.overBytes);
  const ways: WayOut[] = [];
  if (budget.removableBytes > 0) {
    ways.push({
      label: 'Remove what is not ticked',
      figure: `frees ${formatBytes(budget.removableBytes)}`,
      run: () => onChange({ ...withLiveTicks(chosen), delete: true }),
    });
  }
  if (lower) {
    ways.push({
      label: `Convert to ${lower.bitrate} kbit/s`,
      figure: `takes ${formatBytes(lower.bytes)}`,
      run: () => submit(costs.view.path, { kind: 'configure', bitrate: lower.bitrate }),
    });
  }
  if (dropped) {
    const [first, ...others] = dropped.tickables;
    const more = others.length > 0 ? ` and ${countOf(others.length, 'other')}` : '';
    ways.push({
      label: `Untick “${first?.name}”${more}`,
      figure: `frees ${formatBytes(dropped.bytes)}`,
      run: () => onChange(withoutTicks(chosen, dropped.tickables)),
    });
  }
  if (draft.everything) {
    ways.push({
      label: 'Fill it with the best rated instead',
      figure: `takes ${formatBytes(Math.max(0, budget.tickedBytes - budget.overBytes))}`,
      run: () => onChange({ ...draft, everything: false, except: undefined, fill: 'rated' }),
    });
  }
  return ways;
}
