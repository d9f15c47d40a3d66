import { Shuffle, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ShownTicks } from '../../shared/choice-calls.ts';
import { fillOrders, keyOf, type ChoiceOptions, type FillOrder } from '../../shared/choice.ts';
import type { PlayerView } from '../../shared/model.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { submit } from '../jobs/store.ts';
import { BitrateSelect } from '../players/BitrateSelect.tsx';
import { Choice } from '../ui/Choice.tsx';
import { IconButton } from '../ui/IconButton.tsx';
import { TickPicture } from './TickOption.tsx';
import type { Change, Chosen } from './use-choice.ts';
import './choice-panel.css';

interface Props {
  view: PlayerView;
  chosen: Chosen;
  change: Change;
  /** Absent while no sync can start. */
  onRefill?(): void;
}

const fillNames: Record<FillOrder, string> = {
  rated: 'The best rated',
  newest: 'The newest',
  random: 'Albums at random',
  unheard: 'What I have not heard yet',
  forgotten: 'What I have not heard lately',
};

/** What is ticked, what fills the rest, and how the sync is to go. */
export function ChoicePanel({ view, chosen, change, onRefill }: Props): ReactNode {
  const { choice } = chosen;
  const set = (options: Partial<ChoiceOptions>): void => change([{ kind: 'set', options }]);
  const goesByPlays = (order: FillOrder): boolean => order === 'unheard' || order === 'forgotten';
  const fills = fillOrders.filter(
    (order) => !goesByPlays(order) || view.model.capabilities.countsPlays || choice.fill === order,
  );
  const fill = choice.everything ? undefined : choice.fill;
  return (
    <section className="choice-panel" aria-label="Your choice">
      <div className="ticked">
        <div className="ticked-head">
          <h2>Ticked</h2>
          {!choice.everything && choice.ticks.count > 1 && (
            <button className="button quiet" onClick={() => change([{ kind: 'untick-all' }])}>
              Untick All
            </button>
          )}
        </div>
        {choice.everything ? (
          <p className="soft">
            Everything, and whatever you add to the library later. Untick what should stay behind.
          </p>
        ) : choice.ticks.count === 0 ? (
          <p className="soft">
            Click albums, artists or single tracks. Cradle remembers your ticks.
          </p>
        ) : (
          <TickList {...{ chosen, change }} ticks={choice.ticks} action="Untick" />
        )}
        {choice.leftOut.count > 0 && (
          <>
            <div className="ticked-head">
              <h2>Left out</h2>
            </div>
            <TickList {...{ chosen, change }} ticks={choice.leftOut} action="Stop leaving out" />
          </>
        )}
      </div>
      <div className="choice-options">
        <div className="fill-field">
          <label className="field">
            Fill the rest with
            <select
              className="input"
              disabled={choice.everything}
              value={fill ?? ''}
              onChange={({ target }) => set({ fill: fills.find((one) => one === target.value) })}
            >
              <option value="">Nothing</option>
              {fills.map((order) => (
                <option key={order} value={order}>
                  {fillNames[order]}
                </option>
              ))}
            </select>
          </label>
          {fill && choice.hasFill && (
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
          checked={choice.everything}
          onChange={({ target }) => set({ everything: target.checked })}
        />
        <Choice
          type="checkbox"
          label="Remove tracks not ticked"
          detail="Only what this library put there."
          checked={choice.delete}
          onChange={({ target }) => set({ delete: target.checked })}
        />
      </div>
    </section>
  );
}

function TickList(
  props: Pick<Props, 'chosen' | 'change'> & { ticks: ShownTicks; action: string },
): ReactNode {
  const { chosen, change, ticks, action } = props;
  const { path, tracks: all } = chosen.library;
  const more = ticks.count - ticks.latest.length;
  return (
    <ul>
      {ticks.latest.map(({ name, tracks, bytes, first = -1, ...tick }) => (
        <li key={keyOf(tick)}>
          <TickPicture source={path} kind={tick.kind} name={name} track={all[first]} />
          <div className="truncate" title={name}>
            {name}
            <small className="truncate">
              {countOf(tracks, 'track')} · {formatBytes(bytes)}
            </small>
          </div>
          <IconButton
            icon={X}
            label={`${action} ${name}`}
            onClick={() => change([{ kind: 'forget', ticks: [tick] }])}
          />
        </li>
      ))}
      {more > 0 && <li className="soft">and {more} more</li>}
    </ul>
  );
}
