import { Folder } from 'lucide-react';
import { useRef, type ComponentProps, type ReactNode } from 'react';
import { countOf } from '../../shared/units.ts';
import { startDrag, useDropTarget } from '../shell/dragging.ts';
import { partLabels } from '../shell/parts.ts';
import type { Grouping } from '../shell/place.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { asksForMenu, indexAfterKey } from '../ui/keys.ts';
import { IconTile, NameTile } from '../ui/Tile.tsx';
import { useRowsInSight } from '../ui/use-rows-in-sight.ts';
import { groupMenu } from './menus.tsx';
import type { Group, TrackSource } from './source.ts';
import './groups.css';

interface Props {
  source: TrackSource;
  grouping: Grouping;
  groups: Group[];
  current: Group;
  onChoose(group: Group): void;
}

const groupHeight = 48;

/** The artists, albums or directories, beside the tracks of the chosen one. */
export function GroupList({ source, grouping, groups, current, onChoose }: Props): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const chosen = groups.indexOf(current);
  const { indexes, idOf, activeId } = useRowsInSight(box, {
    count: groups.length,
    rowHeight: groupHeight,
    active: chosen,
  });

  return (
    <div
      ref={box}
      className="groups"
      role="listbox"
      tabIndex={0}
      aria-label={partLabels[grouping].name}
      aria-activedescendant={activeId}
      onKeyDown={(event) => {
        const next = groups[indexAfterKey(event.key, chosen, groups.length) ?? -1];
        if (next) onChoose(next);
        else if (asksForMenu(event)) {
          const option = document.getElementById(idOf(chosen)) ?? event.currentTarget;
          showMenu(current.name, groupMenu(source, current), option);
        } else return;
        event.preventDefault();
      }}
    >
      <div style={{ height: groups.length * groupHeight }}>
        {indexes.map((index) => {
          const group = groups[index];
          return (
            group && (
              <GroupOption
                key={group.id}
                id={idOf(index)}
                source={source}
                grouping={grouping}
                group={group}
                aria-selected={index === chosen}
                aria-posinset={index + 1}
                aria-setsize={groups.length}
                style={{ top: index * groupHeight }}
                onMouseDown={() => onChoose(group)}
              />
            )
          );
        })}
      </div>
    </div>
  );
}

type OptionProps = ComponentProps<'div'> & Pick<Props, 'source' | 'grouping'> & { group: Group };

function GroupOption({ source, grouping, group, ...rest }: OptionProps): ReactNode {
  const { name, detail, tracks } = group;
  const isFolder = grouping === 'folders';
  const drop = useDropTarget(
    isFolder && source.view ? { player: source.path, folder: group.id } : undefined,
  );
  return (
    <div
      role="option"
      className="group"
      draggable
      onDragStart={(event) => {
        const ids = tracks.map((track) => track.id);
        startDrag(event, { kind: 'tracks', source: source.path, ids, positions: [] }, name);
      }}
      onContextMenu={(event) => showMenu(name, groupMenu(source, group), event)}
      {...drop}
      {...rest}
    >
      <GroupTile grouping={grouping} name={name} />
      <span className="truncate" title={name}>
        {name}
        <small className="truncate">{detail || countOf(tracks.length, 'track')}</small>
      </span>
    </div>
  );
}

export function GroupTile({ grouping, name }: { grouping: Grouping; name: string }): ReactNode {
  if (grouping === 'folders') return <IconTile icon={Folder} />;
  return <NameTile name={name} round={grouping === 'artists'} />;
}
