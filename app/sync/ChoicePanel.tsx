import { Shuffle, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { fillOrders, type FillOrder } from '../../shared/choice.ts';
import type { PlayerView } from '../../shared/model.ts';
import type { SyncDraft } from '../../shared/sync-draft.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { submit } from '../jobs/store.ts';
import { BitrateSelect } from '../players/BitrateSelect.tsx';
import { Choice } from '../ui/Choice.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { sizeOf, type Costs } from './budget.ts';
import { withLiveTicks, withoutTicks, type Chosen } from './chosen.ts';
import { TickPicture } from './TickOption.tsx';
import { withTicks } from './ticks.ts';
import './choice-panel.css';

interface Props {
  view: PlayerView;
  chosen: Chosen;
  costs?: Costs;
  onChange(draft: SyncDraft): void;
  /** Absent while no sync can start. */
  onRefill?(): void;
}

const fillNames: Record<FillOrder, string> = {
  rated: 'The best rated',
  newest: 'The newest',
  random: 'Albums at random',
  unheard: 'What I have not heard yet',
  forgotten: 'the longest unplayed',
};

// "Ticked only" shows the rest.
const maxListed = 100;

/** What is ticked, what fills the rest, and how the sync is to go. */
export function ChoicePanel({ view, chosen, costs, onChange, onRefill }: Props): ReactNode {
  const { draft, stale } = chosen;
  const fills = fillOrders.filter(
    (order) => order !== 'unheard' || view.model.capabilities.countsPlays || draft.fill === order,
  );
  const fill = draft.everything ? undefined : draft.fill;
  return (
    <section className="choice-panel" aria-label="Your choice">
      <TickedList chosen={chosen} costs={costs} onChange={onChange} />
      {stale.length > 0 && !draft.everything && (
        <p className="stale-ticks" title={stale.map(({ value }) => value).join('\n')}>
          <span className="caution">
            {countOf(stale.length, 'tick')} not in the library now, so nothing is removed.
          </span>
          <button className="button quiet" onClick={() => onChange(withLiveTicks(chosen))}>
            Forget
          </button>
        </p>
      )}
      <div className="choice-options">
        <div className="fill-field">
          <label className="field">
            Fill the rest with
            <select
              className="input"
              disabled={draft.everything}
              value={fill ?? ''}
              onChange={({ target }) =>
                onChange({ ...draft, fill: fills.find((order) => order === target.value) })
              }
            >
              <option value="">Nothing</option>
              {fills.map((order) => (
                <option key={order} value={order}>
                  {fillNames[order]}
                </option>
              ))}
            </select>
          </label>
          {fill && Boolean(view.fill?.length) && (
            <button
              className="button"
              title="Swap the fill for albums that have not been on this player lately"
              aria-disabled={!onRefill}
              onClick={onRefill}
            >
              <Shuffle /> Refill…
            </button>
          )}
        </div>
        <label className="field">
          Bit rate
          <BitrateSelect
            value={view.settings.bitrate ?? null}
            onChoose={(bitrate) => submit(view.path, { kind: 'configure', bitrate })}
          />
        </label>
        <Choice
          type="checkbox"
          label="The whole library"
          checked={draft.everything}
          onChange={({ target }) =>
            onChange({ ...draft, everything: target.checked, except: undefined })
          }
        />
        <Choice
          type="checkbox"
          label="Remove tracks not ticked"
          detail="Only those that a sync put there."
          checked={draft.delete}
          onChange={({ target }) => onChange({ ...draft, delete: target.checked })}
        />
      </div>
    </section>
  );
}

function TickedList(props: Pick<Props, 'chosen' | 'costs' | 'onChange'>): ReactNode {
  const { chosen, costs, onChange } = props;
  const { library, draft, ticked, counts } = chosen;
  const listed = draft.everything ? [] : [...ticked].slice(-maxListed);
  return (
    <div className="ticked">
      <div className="ticked-head">
        <h2>Ticked</h2>
        {listed.length > 1 && (
          <button
            className="button quiet"
            onClick={() => onChange(withTicks({ ...draft, except: undefined }, []))}
          >
            Untick All
          </button>
        )}
      </div>
      {listed.length === 0 && (
        <p className="soft">
          {draft.everything
            ? 'Everything, and whatever you add to the library later. Untick what should stay behind.'
            : 'Click albums, artists or single tracks. Cradle remembers your ticks.'}
        </p>
      )}
      <ul>
        {listed.map(([key, item]) => {
          const taken = item.tracks.filter(({ index }) => counts[index]);
          return (
            <li key={key}>
              <TickPicture source={library.path} item={item} />
              <div className="truncate" title={item.name}>
                {item.name}
                <small className="truncate">
                  {countOf(taken.length, 'track')}
                  {costs && ` · ${formatBytes(sizeOf(taken, costs))}`}
                </small>
              </div>
              <IconButton
                icon={X}
                label={`Untick ${item.name}`}
                onClick={() => onChange(withoutTicks(chosen, [item]))}
              />
            </li>
          );
        })}
        {listed.length === maxListed && ticked.size > maxListed && (
          <li className="soft">and {ticked.size - maxListed} more</li>
        )}
      </ul>
    </div>
  );
}
