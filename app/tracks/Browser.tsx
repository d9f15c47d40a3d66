import { useMemo, useState, type ReactNode } from 'react';
import { countOf } from '../../shared/units.ts';
import { Picture } from '../players/Picture.tsx';
import { listIcon } from '../playlists/actions.tsx';
import { focusContent } from '../shell/panes.ts';
import { labelOf } from '../shell/parts.ts';
import { goTo, idOf, isGrouping, type Grouping, type Part } from '../shell/place.ts';
import { PageHeader } from '../ui/PageHeader.tsx';
import { SearchField } from '../ui/SearchField.tsx';
import { IconTile } from '../ui/Tile.tsx';
import { AlbumHead } from './AlbumHead.tsx';
import { GroupList, GroupPicture } from './GroupList.tsx';
import { libraryGroups, playerGroups, type Group } from './groups.ts';
import { matcher, positionsFound } from './search.ts';
import { listIn, tracksIn, type TrackSource } from './source.ts';
import { summaryOf } from './summary.ts';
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

/** A part of a player or of the library: its title, search and tools, and its tracks. */
export function Browser({ source, part, name, tools, notices, empty }: Props): ReactNode {
  const grouping = isGrouping(part) ? part.kind : undefined;
  const scope = grouping ?? `${part.kind} ${idOf(part)}`;
  const [search, setSearch] = useState({ scope, text: '' });
  if (search.scope !== scope) setSearch({ scope, text: '' });
  // Not deferred: each report of progress would interrupt the search and start it again.
  const query = search.text.trim();

  const groups = useGroups(source, grouping, query);
  const group = groups.find(({ id }) => id === idOf(part)) ?? groups[0];
  const list = listIn(source, part);
  const tracks = useMemo(() => group?.tracks ?? tracksIn(source, part), [source, part, group]);
  const found = useMemo(() => positionsFound(tracks, query), [tracks, query]);
  const summary = useMemo(() => summaryOf(tracks), [tracks]);

  // An album has its own heading above its tracks, so the page's is that of all albums.
  const album = grouping === 'albums' ? group : undefined;
  const subject = album ? undefined : group;
  const title =
    subject?.name ?? (part.kind === 'list' ? (list?.name ?? part.id) : labelOf(part).name);
  const counts = album
    ? [countOf(groups.length, 'album')]
    : found
      ? [`${found.size.toLocaleString('en')} of ${countOf(tracks.length, 'track')}`]
      : summary;
  const area = source.view ? 'player' : 'library';
  return (
    <>
      <PageHeader
        picture={
          grouping && subject ? (
            <GroupPicture source={source} grouping={grouping} group={subject} />
          ) : (
            <PartPicture source={source} part={part} />
          )
        }
        title={title}
        // An open search field leaves a narrow window room only for the count.
        facts={query ? [...counts, name] : [name, ...counts]}
      >
        <SearchField
          label="Search"
          value={search.text}
          onSearch={(text) => setSearch({ scope, text })}
          onKeyDown={({ key }) => {
            if (key === 'ArrowDown' || key === 'Enter') focusContent();
          }}
        />
        {tools}
      </PageHeader>
      {notices}
      <div className="browser">
        {grouping && group && (
          <GroupList
            key={grouping}
            source={source}
            grouping={grouping}
            groups={groups}
            current={group}
            onChoose={({ id }) => goTo({ area, path: source.path, part: { kind: grouping, id } })}
          />
        )}
        <div className={album ? 'track-pane album-pane' : 'track-pane'}>
          {album && <AlbumHead source={source} album={album} />}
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
              found={found}
              omitted={grouping && group && columnsOmittedIn(grouping, group)}
            />
          )}
        </div>
      </div>
    </>
  );
}

/** The groups that have a track which holds `query`. */
function useGroups(source: TrackSource, grouping: Grouping | undefined, query: string): Group[] {
  const { library, view } = source;
  const all = useMemo(() => {
    if (grouping && library) return libraryGroups(library, grouping);
    return grouping && view ? playerGroups(view.contents, grouping) : [];
  }, [library, view, grouping]);
  return useMemo(() => {
    const matches = matcher(query);
    return query ? all.filter((group) => group.tracks.some(matches)) : all;
  }, [all, query]);
}

/** Those that would only repeat the heading. */
function columnsOmittedIn(grouping: Grouping, { tracks, detail }: Group): TextField[] {
  if (grouping !== 'albums') return grouping === 'artists' ? ['artist'] : [];
  return tracks.every(({ artist }) => artist === detail) ? ['album', 'artist'] : ['album'];
}

function PartPicture({ source: { view }, part }: Pick<Props, 'source' | 'part'>): ReactNode {
  if (view && part.kind === 'all') return <Picture model={view.model} />;
  return <IconTile icon={part.kind === 'list' ? listIcon(view?.model) : labelOf(part).icon} />;
}
