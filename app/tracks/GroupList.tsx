import { Folder } from 'lucide-react';
import type { ComponentProps, KeyboardEvent, ReactNode } from 'react';
import { countOf } from '../../shared/units.ts';
import { showInfo } from '../info/InfoDialog.tsx';
import { PlayerMarks, useHolders, type Holder } from '../library/PlayerMarks.tsx';
import { listen } from '../listening/store.ts';
import { startDrag, useDropTarget } from '../shell/dragging.ts';
import { focusTracks } from '../shell/panes.ts';
import { partLabels } from '../shell/parts.ts';
import type { Grouping } from '../shell/place.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { Cover } from '../ui/Cover.tsx';
import { asksForInfo, asksForMenu } from '../ui/keys.ts';
import { OptionGrid } from '../ui/OptionGrid.tsx';
import { IconTile } from '../ui/Tile.tsx';
import type { Group } from './groups.ts';
import { groupMenu } from './menus.tsx';
import type { TrackSource } from './source.ts';

interface Props {
  source: TrackSource;
  grouping: Grouping;
  groups: Group[];
  current: Group;
  onChoose(group: Group): void;
}

const tiles = { tileWidth: 148, captionHeight: 42 };
const rows = { rowHeight: 48 };

/** The albums as a grid of covers, or any other groups as a list. */
export function GroupList({ source, grouping, groups, current, onChoose }: Props): ReactNode {
  const holders = useHolders(source.library);

  function onKey(event: KeyboardEvent, option: Element): boolean {
    if (asksForMenu(event)) showMenu(current.name, groupMenu(source, current), option);
    else if (asksForInfo(event)) showInfo(source, current.tracks);
    else if (event.key === 'Enter') focusTracks();
    else if (event.key === ' ') listen(source.path, current.tracks, 0);
    else return false;
    return true;
  }

  return (
    <OptionGrid
      className={grouping === 'albums' ? 'groups album-grid' : 'groups'}
      aria-label={partLabels[grouping].name}
      items={groups}
      layout={grouping === 'albums' ? tiles : rows}
      active={groups.indexOf(current)}
      onMove={onChoose}
      onKey={onKey}
    >
      {(group, option) => (
        <GroupOption
          key={group.id}
          {...{ source, grouping, group, holders, ...option }}
          aria-selected={group === current}
          onMouseDown={() => onChoose(group)}
        />
      )}
    </OptionGrid>
  );
}

type GroupProps = Pick<Props, 'source' | 'grouping'> & { group: Group };
type OptionProps = ComponentProps<'div'> & GroupProps & { holders: Holder[] };

function GroupOption({ source, grouping, group, holders, ...rest }: OptionProps): ReactNode {
  const { name, detail, tracks } = group;
  const isAlbum = grouping === 'albums';
  const drop = useDropTarget(
    grouping === 'folders' && source.view ? { player: source.path, folder: group.id } : undefined,
  );
  const picture = <GroupPicture source={source} grouping={grouping} group={group} />;
  const marks = <PlayerMarks holders={holders} tracks={tracks} />;
  const caption = (
    <div className="truncate" title={name}>
      {isAlbum ? <strong className="truncate">{name}</strong> : name}
      <small className="truncate">{detail || countOf(tracks.length, 'track')}</small>
    </div>
  );
  return (
    <div
      className={isAlbum ? 'option-tile' : 'option-row'}
      draggable
      onDragStart={(event) => {
        const ids = tracks.map((track) => track.id);
        startDrag(event, { kind: 'tracks', source: source.path, ids, positions: [] }, name);
      }}
      onDoubleClick={() => listen(source.path, tracks, 0)}
      onContextMenu={(event) => showMenu(name, groupMenu(source, group), event)}
      {...drop}
      {...rest}
    >
      {isAlbum ? (
        <div className="album-art">
          {picture}
          {marks}
        </div>
      ) : (
        picture
      )}
      {caption}
      {!isAlbum && marks}
    </div>
  );
}

export function GroupPicture({ source, grouping, group }: GroupProps): ReactNode {
  if (grouping === 'folders') return <IconTile icon={Folder} />;
  const { name, tracks } = group;
  return (
    <Cover source={source.path} track={tracks[0]} name={name} round={grouping === 'artists'} />
  );
}
