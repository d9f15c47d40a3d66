import { ChevronLeft } from 'lucide-react';
import { useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { ChoiceView } from '../../shared/choice-calls.ts';
import { keyOf, type Tick } from '../../shared/choice.ts';
import { useHolders } from '../library/PlayerMarks.tsx';
import { listen } from '../listening/store.ts';
import type { ListedPlayer } from '../players/store.ts';
import { focusContent } from '../shell/panes.ts';
import { matcher } from '../tracks/search.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { OptionGrid } from '../ui/OptionGrid.tsx';
import { plain, searchFor } from '../ui/search.ts';
import { TabList } from '../ui/TabList.tsx';
import { isLeftOut, stateOf, tabs, tickableOf, tickablesIn, tickablesInside } from './tickables.ts';
import type { Tab, Tickable } from './tickables.ts';
import { TickOption, type badges } from './TickOption.tsx';
import type { Change, Chosen } from './use-choice.ts';
import './tick-browser.css';

interface Props {
  player: ListedPlayer;
  chosen: Chosen;
  query: string;
  change: Change;
  /** Something was opened to show what is inside it. */
  onOpen(): void;
}

const tabOptions = tabs.map((id) => ({ id, label: id.charAt(0).toUpperCase() + id.slice(1) }));
const tiles = { tileWidth: 148, captionHeight: 58 };
const rows = { rowHeight: 46 };

/** The library by album, artist and so on. Anything can be ticked, or opened to tick its parts. */
export function TickBrowser({ player, chosen, query, change, onOpen }: Props): ReactNode {
  const { library, choice, sizes, cost } = chosen;
  const [tab, setTab] = useState<Tab>('albums');
  /** What has been opened, outermost first. */
  const [trail, setTrail] = useState<Tick[]>([]);
  const [cursor, setCursor] = useState<Tick>();
  /** The ticks when "Ticked only" was switched on, so that unticking hides nothing at once. */
  const [filter, setFilter] = useState<ChoiceView>();
  const filled = useMemo(() => new Set(cost?.filled), [cost]);
  const holders = useHolders(library).filter((holder) => holder.player.path === player.path);

  const innermost = trail.at(-1);
  const opened = useMemo(() => innermost && tickableOf(library, innermost), [library, innermost]);
  const shown = filter && (filter.revision === choice.revision ? filter : choice);
  const items = useMemo(() => {
    const all = opened ? tickablesInside(library, opened) : tickablesIn(library, tab, query !== '');
    const found = query ? all.filter(finder(query)) : all;
    return shown ? found.filter((item) => stateOf(shown, item)) : found;
  }, [library, opened, tab, query, shown]);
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
    if (item.tick.kind === 'track') return listen(library.path, item.tracks, 0);
    onOpen();
    goTo([...trail, item.tick]);
  }

  function toggle(item: Tickable): void {
    const kind = stateOf(choice, item) === true ? 'untick' : 'tick';
    change([{ kind, tick: item.tick }], item.tracks);
  }

  function badgeOf(item: Tickable): keyof typeof badges | undefined {
    if (stateOf(choice, item) === true || item.tick.kind === 'playlist') return undefined;
    if (isLeftOut(choice, item)) return 'leftOut';
    const isWhole = item.tick.kind === 'album' || item.tick.kind === 'track';
    return isWhole && item.tracks.some(({ index }) => filled.has(index)) ? 'fill' : undefined;
  }

  function showItemMenu(item: Tickable, place: MouseEvent | Element): void {
    const { tick, tracks } = item;
    const isOut = badgeOf(item) === 'leftOut';
    const entries = [
      { label: stateOf(choice, item) === true ? 'Untick' : 'Tick', run: () => toggle(item) },
      !isOut && {
        label: 'Leave Out, Also of the Fill',
        run: () => change([{ kind: 'leave-out', tick }], tracks),
      },
      isOut && { label: 'Stop Leaving Out', run: () => change([{ kind: 'allow', tick }]) },
    ];
    setCursor(tick);
    showMenu(item.name, entries, place);
  }

  function onKey({ key, shiftKey }: KeyboardEvent, option: Element): boolean {
    const item = items[active];
    if (key === ' ' && item) toggle(item);
    else if ((key === 'ContextMenu' || (key === 'F10' && shiftKey)) && item)
      showItemMenu(item, option);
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
          onClick={() => setFilter(filter ? undefined : choice)}
        >
          Ticked only
        </button>
      </div>
      <OptionGrid
        key={innermost ? keyOf(innermost) : tab}
        className="picks"
        aria-label={opened?.name ?? tabOptions.find(({ id }) => id === tab)?.label}
        aria-description="Space ticks. Enter opens, and Backspace goes back. Shift+F10 offers more."
        aria-multiselectable
        items={items}
        layout={items[0]?.tick.kind === 'album' ? tiles : rows}
        active={active}
        onMove={({ tick }) => setCursor(tick)}
        onKey={onKey}
      >
        {(item, option) => (
          <TickOption
            key={keyOf(item.tick)}
            {...{ item, sizes, holders, ...option }}
            source={library.path}
            state={stateOf(choice, item)}
            badge={badgeOf(item)}
            onMenu={(place) => showItemMenu(item, place)}
            onContextMenu={(event) => showItemMenu(item, event)}
            onOpen={() => open(item)}
            onClick={() => {
              setCursor(item.tick);
              toggle(item);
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
  return ({ tick: { kind }, name, tracks }) =>
    kind === 'album' || kind === 'track' ? tracks.some(hasTags) : hasName(plain(name));
}
