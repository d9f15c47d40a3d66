import { ChevronLeft } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { SyncDraft } from '../../shared/sync-draft.ts';
import { useHolders } from '../library/PlayerMarks.tsx';
import { listen } from '../listening/store.ts';
import type { ListedPlayer } from '../players/store.ts';
import { focusContent } from '../shell/panes.ts';
import { matcher } from '../tracks/search.ts';
import { OptionGrid } from '../ui/OptionGrid.tsx';
import { plain, searchFor } from '../ui/search.ts';
import { TabList } from '../ui/TabList.tsx';
import type { Costs } from './budget.ts';
import { chosenBy, stateOf, toggled, withLiveTicks, type Chosen } from './chosen.ts';
import { tabs, tickableOf, tickablesIn, tickablesInside } from './tickables.ts';
import type { Tab, Tickable } from './tickables.ts';
import { TickOption } from './TickOption.tsx';
import { keyOf, type Tick } from './ticks.ts';
import './tick-browser.css';

interface Props {
  player: ListedPlayer;
  chosen: Chosen;
  costs?: Costs;
  query: string;
  onChange(draft: SyncDraft): void;
  /** Something was opened to show what is inside it. */
  onOpen(): void;
}

const tabOptions = tabs.map((id) => ({ id, label: id.charAt(0).toUpperCase() + id.slice(1) }));
const tiles = { tileWidth: 148, captionHeight: 58 };
const rows = { rowHeight: 46 };

/** The library by album, artist and so on. Anything can be ticked, or opened to tick its parts. */
export function TickBrowser({ player, chosen, costs, query, onChange, onOpen }: Props): ReactNode {
  const { library } = chosen;
  const [tab, setTab] = useState<Tab>('albums');
  /** What has been opened, outermost first. */
  const [trail, setTrail] = useState<Tick[]>([]);
  const [cursor, setCursor] = useState<Tick>();
  /** The ticks when "Ticked only" was switched on, so that unticking hides nothing at once. */
  const [filter, setFilter] = useState<SyncDraft>();
  const holders = useHolders(library).filter((holder) => holder.player.path === player.path);

  const innermost = trail.at(-1);
  const opened = useMemo(() => innermost && tickableOf(library, innermost), [library, innermost]);
  const items = useMemo(() => {
    const all = opened ? tickablesInside(library, opened) : tickablesIn(library, tab, query !== '');
    const found = query ? all.filter(finder(query)) : all;
    const shown = filter && chosenBy(library, filter);
    return shown ? found.filter((item) => stateOf(shown, item)) : found;
  }, [library, opened, tab, query, filter]);
  const active = useMemo(
    () =>
      cursor
        ? Math.max(
            0,
            items.findIndex(({ tick }) => tick.value === cursor.value),
          )
        : 0,
    [items, cursor],
  );

  function goTo(nextTrail: Tick[], nextCursor?: Tick): void {
    flushSync(() => {
      setTrail(nextTrail);
      setCursor(nextCursor);
    });
    focusContent();
  }
  const goBack = (): void => goTo(trail.slice(0, -1), innermost);
  function open(item: Tickable): void {
    if (item.kind === 'tracks') return listen(library.path, item.tracks, 0);
    onOpen();
    goTo([...trail, item.tick]);
  }

  function onKey({ key }: KeyboardEvent): boolean {
    const item = items[active];
    if (key === ' ' && item) onChange(toggled(chosen, item));
    else if (key === 'Enter' && item) open(item);
    else if ((key === 'Backspace' || key === 'Escape') && innermost) goBack();
    else return false;
    return true;
  }

  return (
    <section className="tick-browser" aria-label="Library">
      <div className="tick-bar">
        {opened ? (
          <>
            <button className="button" onClick={goBack}>
              <ChevronLeft /> Back
            </button>
            <h2 className="truncate">{opened.name}</h2>
          </>
        ) : (
          <TabList
            label="Browse by"
            tabs={tabOptions}
            current={tab}
            onChoose={(id) => {
              setTab(id);
              setTrail([]);
              setCursor(undefined);
            }}
          />
        )}
        <button
          className="button quiet toggle"
          aria-pressed={filter !== undefined}
          onClick={() => setFilter(filter ? undefined : withLiveTicks(chosen))}
        >
          Ticked only
        </button>
      </div>
      <OptionGrid
        key={innermost ? keyOf(innermost) : tab}
        className="picks"
        aria-label={opened?.name ?? tabOptions.find(({ id }) => id === tab)?.label}
        aria-description="Space ticks. Enter opens, and Backspace goes back."
        aria-multiselectable
        items={items}
        layout={items[0]?.kind === 'albums' ? tiles : rows}
        active={active}
        onMove={({ tick }) => setCursor(tick)}
        onKey={onKey}
      >
        {(item, option) => (
          <TickOption
            key={keyOf(item.tick)}
            {...{ item, costs, holders, ...option }}
            source={library.path}
            state={stateOf(chosen, item)}
            onOpen={() => open(item)}
            onClick={() => {
              setCursor(item.tick);
              onChange(toggled(chosen, item));
            }}
          />
        )}
      </OptionGrid>
      {items.length === 0 && (
        <p className="no-match soft">{query ? `Nothing matches “${query}”.` : 'Nothing here.'}</p>
      )}
    </section>
  );
}

/** Albums and tracks are found by any of their tags, and all else by its name. */
function finder(query: string): (item: Tickable) => boolean {
  const [hasTags, hasName] = [matcher(query), searchFor(query)];
  return ({ kind, name, tracks }) =>
    kind === 'albums' || kind === 'tracks' ? tracks.some(hasTags) : hasName(plain(name));
}
