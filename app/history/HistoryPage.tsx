import { Download, History, SearchX } from 'lucide-react';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { toFault, type Fault } from '../../shared/errors.ts';
import type { KeptPlay } from '../../shared/plays.ts';
import { countOf, formatDuration } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { usePlayers } from '../players/store.ts';
import { FaultNotice } from '../ui/Notice.tsx';
import { PageHeader, Tool } from '../ui/PageHeader.tsx';
import { PendingPage } from '../ui/PendingPage.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { plain, searchFor } from '../ui/search.ts';
import { SearchField } from '../ui/SearchField.tsx';
import { attempt, tell } from '../ui/toasts.ts';
import { useRowsInSight } from '../ui/use-rows-in-sight.ts';
import '../ui/table-head.css';
import './history.css';

const name = 'History';
const rowHeight = 30;
const allColumns = ['When', 'Title', 'Artist', 'Album', 'Player', 'Time'] as const;

const dayFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const timeFormat = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

export function HistoryPage(): ReactNode {
  const { plays, faults, fault } = useHistory();
  const [query, setQuery] = useState('');
  const texts = useMemo(
    () => plays?.map((play) => plain(`${play.title} ${play.artist} ${play.album}`)),
    [plays],
  );
  const shown = useMemo(() => {
    const matches = searchFor(query);
    return plays?.filter((_, at) => matches(texts?.[at] ?? ''));
  }, [plays, texts, query]);
  if (!plays || !shown) {
    const [loading, failed] = ['Reading the history', 'The history cannot be read'];
    return <PendingPage picture={<History />} {...{ name, loading, failed, fault }} />;
  }

  const since = shown.findLast(({ startedAt }) => startedAt)?.startedAt;
  return (
    <>
      <PageHeader
        picture={
          <div className="picture history-picture">
            <History />
          </div>
        }
        title={name}
        facts={[
          countOf(shown.length, 'listen'),
          since !== undefined && `since ${dayFormat.format(since)}`,
        ]}
      >
        {plays.length > 0 && (
          <>
            <Tool icon={Download} label="Save for ListenBrainz" onClick={() => attempt(save())} />
            <SearchField label="Search the history" value={query} onSearch={setQuery} />
          </>
        )}
      </PageHeader>
      <div className="notices">
        <FaultNotice fault={faults?.[0]} />
      </div>
      {shown.length > 0 ? (
        <Plays plays={shown} />
      ) : plays.length > 0 ? (
        <Placeholder picture={<SearchX />} title="No listen matches your search" />
      ) : (
        <Placeholder picture={<History />} title="Nothing has been heard yet">
          <p>
            What you hear on an iPod or with Rockbox appears here when you plug the player in. In
            Rockbox, first turn on Logging under Settings, Playback Settings.
          </p>
        </Placeholder>
      )}
    </>
  );
}

/** Reads it again whenever a player has been read, which may have brought new plays. */
function useHistory(): { plays?: KeptPlay[]; faults?: Fault[]; fault?: Fault } {
  const contents = usePlayers((state) => state.contents);
  const [loaded, setLoaded] = useState({});
  useEffect(() => {
    let wanted = true;
    call('readHistory', {}).then(
      (history) => wanted && setLoaded(history),
      (error: unknown) => wanted && setLoaded({ fault: toFault(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [contents]);
  return loaded;
}

async function save(): Promise<void> {
  const saved = await call('saveHistory', {});
  if (!saved) return;
  tell([`Saved ${countOf(saved.listens, 'listen')}.`, ...saved.notices].join(' '), saved.path);
}

function Plays({ plays }: { plays: KeptPlay[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const count = plays.length;
  const { indexes } = useRowsInSight(scroller, { count, rowHeight, headHeight: 30, active: -1 });
  const hasOnePlayer = useMemo(
    () => plays.every(({ playerName }) => playerName === plays[0]?.playerName),
    [plays],
  );
  const columns = allColumns.filter((column) => column !== 'Player' || !hasOnePlayer);
  const dayOf = (play?: KeptPlay): string =>
    play?.startedAt === undefined ? 'No date' : dayFormat.format(play.startedAt);
  return (
    <div
      ref={scroller}
      className="plays"
      role="table"
      aria-label="Listens"
      aria-rowcount={count + 1}
      tabIndex={0}
    >
      <div className="play table-head" role="row" aria-rowindex={1}>
        {columns.map((column) => (
          <div key={column} role="columnheader" data-column={column}>
            {column}
          </div>
        ))}
      </div>
      <div role="rowgroup" style={{ height: count * rowHeight }}>
        {indexes.map((index) => {
          const play = plays[index];
          if (!play) return null;
          const { startedAt, title, artist, album, playerName, durationMs } = play;
          const when = `${dayOf(play)}${startedAt ? `, ${timeFormat.format(startedAt)}` : ''}`;
          const cells = {
            When: when,
            Title: title,
            Artist: artist,
            Album: album,
            Player: playerName,
            Time: formatDuration(durationMs),
          };
          return (
            <div
              key={index}
              className="play"
              role="row"
              aria-rowindex={index + 2}
              data-starts-day={(index > 0 && dayOf(plays[index - 1]) !== dayOf(play)) || undefined}
              style={{ top: index * rowHeight }}
            >
              {columns.map((column) => (
                <div key={column} className="truncate" role="cell" data-column={column}>
                  {cells[column]}
                </div>
              ))}
            </div>
          );
        })}
      </div>
    </div>
  );
}
