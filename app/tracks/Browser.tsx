import { Search } from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import type { Track } from '../../shared/model.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { goTo, idOf, isGrouping, type Part } from '../shell/place.ts';
import { GroupList } from './GroupList.tsx';
import { matcher } from './rows.ts';
import { groupsOf, listIn, partNames, tracksById, type Source } from './source.ts';
import { TrackTable } from './TrackTable.tsx';
import './tracks.css';

interface Props {
  source: Source;
  part: Part;
  tools: ReactNode;
  notices: ReactNode;
  /** Shown when the part holds no track. */
  empty: ReactNode;
}

/** A part of a player or of the library: its title, search and tools, and its tracks. */
export function Browser({ source, part, tools, notices, empty }: Props): ReactNode {
  const { library, path } = source;
  const grouping = isGrouping(part) ? part.kind : undefined;
  const scope = grouping ?? `${part.kind} ${idOf(part)}`;
  const [search, setSearch] = useState({ scope, text: '' });
  if (search.scope !== scope) setSearch({ scope, text: '' });
  // Typing stays ahead of filtering, however many tracks there are.
  const query = useDeferredValue(search.text).trim();

  const allGroups = useMemo(
    () => (grouping ? groupsOf(library, grouping) : []),
    [library, grouping],
  );
  const groups = useMemo(() => {
    const matches = matcher(query);
    return allGroups.filter((group) => group.tracks.some(matches));
  }, [allGroups, query]);
  const group = groups.find(({ id }) => id === idOf(part)) ?? groups[0];
  const list = listIn(source, part);
  const category = part.kind === 'category' ? part.id : undefined;
  const tracks = useMemo(() => {
    if (list) return tracksById(library, list.tracks);
    if (category) return library.tracks.filter((track) => track.category === category);
    return group?.tracks ?? library.tracks;
  }, [library, list, category, group]);

  const title = list?.name ?? partNames[category ?? grouping ?? 'all'];
  const summary = useMemo(() => summaryOf(tracks), [tracks]);
  const area = source.view ? 'player' : 'library';
  return (
    <>
      <header className="page-head">
        <div className="page-title">
          <h1 className="truncate" title={group?.name ?? title}>
            {group?.name ?? title}
          </h1>
          <p className="soft truncate">
            {source.view?.model.name ?? 'Music library'} · {summary}
          </p>
        </div>
        <label className="search">
          <Search />
          <input
            id="search"
            className="input"
            type="search"
            aria-label="Search"
            placeholder="Search"
            value={search.text}
            onChange={(event) => setSearch({ scope, text: event.target.value })}
            onKeyDown={({ key }) => {
              if (key === 'ArrowDown' || key === 'Enter')
                document.querySelector<HTMLElement>('.tracks')?.focus();
            }}
          />
        </label>
        {tools}
      </header>
      {notices}
      <div className="browser">
        {grouping && group && (
          <GroupList
            source={source}
            grouping={grouping}
            groups={groups}
            current={group}
            onChoose={({ id }) => goTo({ area, path, part: { kind: grouping, id } })}
          />
        )}
        {tracks.length === 0 ? (
          empty
        ) : (
          <TrackTable
            key={`${scope} ${group?.id}`}
            label={group?.name ?? title}
            source={source}
            tracks={tracks}
            list={list}
            query={query}
          />
        )}
      </div>
    </>
  );
}

function summaryOf(tracks: Track[]): string {
  const sum = (field: 'bytes' | 'durationMs'): number =>
    tracks.reduce((total, track) => total + track[field], 0);
  const minutes = Math.round(sum('durationMs') / 60_000);
  const time =
    minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  const timeIsKnown = minutes > 0 && tracks.every(({ durationMs }) => durationMs > 0);
  return [
    countOf(tracks.length, 'track'),
    timeIsKnown && time,
    tracks.length > 0 && formatBytes(sum('bytes')),
  ]
    .filter(Boolean)
    .join(' · ');
}
