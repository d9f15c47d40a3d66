import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import type { Track } from '../../shared/model.ts';
import { countOf, formatBytes } from '../../shared/units.ts';
import { Picture } from '../players/Picture.tsx';
import { listIcon } from '../playlists/actions.tsx';
import { focusTracks } from '../shell/panes.ts';
import { labelOf } from '../shell/parts.ts';
import { goTo, idOf, isGrouping, type Part } from '../shell/place.ts';
import { formatMinutes } from '../ui/minutes.ts';
import { PageHeader } from '../ui/PageHeader.tsx';
import { SearchField } from '../ui/SearchField.tsx';
import { IconTile } from '../ui/Tile.tsx';
import { GroupList, GroupTile } from './GroupList.tsx';
import { matcher, positionsFound } from './rows.ts';
import { groupsOf, listIn, tracksById, type TrackSource } from './source.ts';
import { TrackTable } from './TrackTable.tsx';
import type { TextField } from './use-table.ts';
import './browser.css';

interface Props {
  source: TrackSource;
  part: Part;
  /** Of the player, or the library. */
  name: string;
  tools: ReactNode;
  notices: ReactNode;
  /** Shown when the part holds no track. */
  empty: ReactNode;
}

const omittedIn: Partial<Record<Part['kind'], TextField>> = { artists: 'artist', albums: 'album' };

/** A part of a player or of the library: its title, search and tools, and its tracks. */
export function Browser({ source, part, name, tools, notices, empty }: Props): ReactNode {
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

  const title =
    group?.name ?? (part.kind === 'list' ? (list?.name ?? part.id) : labelOf(part).name);
  const found = useMemo(() => positionsFound(tracks, query), [tracks, query]);
  const summary = useMemo(() => summaryOf(tracks, found?.size), [tracks, found]);
  const area = source.view ? 'player' : 'library';
  return (
    <>
      <PageHeader
        picture={
          grouping && group ? (
            <GroupTile grouping={grouping} name={group.name} />
          ) : (
            <PartPicture source={source} part={part} />
          )
        }
        title={title}
        // An open search field leaves a narrow window room only for the count.
        facts={
          query ? [...summary, name] : [grouping === 'albums' && group?.detail, name, ...summary]
        }
      >
        <SearchField
          label="Search"
          value={search.text}
          onSearch={(text) => setSearch({ scope, text })}
          onKeyDown={({ key }) => {
            if (key === 'ArrowDown' || key === 'Enter') focusTracks();
          }}
        />
        {tools}
      </PageHeader>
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
            label={title}
            source={source}
            tracks={tracks}
            list={list}
            query={query}
            found={found}
            omitted={group && omittedIn[part.kind]}
          />
        )}
      </div>
    </>
  );
}

function PartPicture({ source: { view }, part }: Pick<Props, 'source' | 'part'>): ReactNode {
  if (view && part.kind === 'all') return <Picture model={view.model} />;
  return <IconTile icon={part.kind === 'list' ? listIcon(view?.model) : labelOf(part).icon} />;
}

function summaryOf(tracks: Track[], found?: number): (string | false)[] {
  if (found !== undefined) {
    return [`${found.toLocaleString('en')} of ${countOf(tracks.length, 'track')}`];
  }
  const sum = (field: 'bytes' | 'durationMs'): number =>
    tracks.reduce((total, track) => total + track[field], 0);
  const minutes = Math.round(sum('durationMs') / 60_000);
  const timeIsKnown = minutes > 0 && tracks.every(({ durationMs }) => durationMs > 0);
  return [
    countOf(tracks.length, 'track'),
    timeIsKnown && formatMinutes(minutes),
    tracks.length > 0 && formatBytes(sum('bytes')),
  ];
}
