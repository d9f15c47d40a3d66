import { useVirtualizer } from '@tanstack/react-virtual';
import { Folder } from 'lucide-react';
import {
  useEffect,
  useId,
  useRef,
  type ComponentProps,
  type CSSProperties,
  type ReactNode,
} from 'react';
import { countOf } from '../../shared/units.ts';
import { startDrag, useDropTarget } from '../shell/dragging.ts';
import type { Grouping } from '../shell/place.ts';
import { indexAfterKey } from '../ui/keys.ts';
import { partNames, type Group, type Source } from './source.ts';

interface Props {
  source: Source;
  grouping: Grouping;
  groups: Group[];
  current: Group;
  onChoose(group: Group): void;
}

const groupHeight = 48;
const sizeOfGroup = (): number => groupHeight;

/** The artists, albums or directories, beside the tracks of the chosen one. */
export function GroupList({ source, grouping, groups, current, onChoose }: Props): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const id = useId();
  const chosen = groups.indexOf(current);
  // eslint-disable-next-line react-hooks/incompatible-library -- the React compiler is not in use
  const virtualizer = useVirtualizer({
    count: groups.length,
    getScrollElement: () => box.current,
    estimateSize: sizeOfGroup,
    overscan: 4,
  });
  const inSight = virtualizer.getVirtualItems();
  useEffect(() => virtualizer.scrollToIndex(chosen), [chosen, virtualizer]);

  return (
    <div
      ref={box}
      className="groups"
      role="listbox"
      tabIndex={0}
      aria-label={partNames[grouping]}
      aria-activedescendant={
        inSight.some(({ index }) => index === chosen) ? `${id}-${chosen}` : undefined
      }
      onKeyDown={(event) => {
        const next = groups[indexAfterKey(event.key, chosen, groups.length) ?? -1];
        if (!next) return;
        event.preventDefault();
        onChoose(next);
      }}
    >
      <div style={{ height: groups.length * groupHeight }}>
        {inSight.map(({ index }) => {
          const group = groups[index];
          return (
            group && (
              <GroupOption
                key={group.id}
                id={`${id}-${index}`}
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
      {...drop}
      {...rest}
    >
      <span
        className="tile"
        data-of={grouping}
        style={{ '--hue': hueOf(name) } as CSSProperties}
        aria-hidden
      >
        {isFolder ? <Folder /> : /[\p{L}\p{N}]/u.exec(name)?.[0]}
      </span>
      <span className="truncate" title={name}>
        {name}
        <small className="truncate">{detail || countOf(tracks.length, 'track')}</small>
      </span>
    </div>
  );
}

/** Players keep no cover art, so each name gets a colour of its own. */
function hueOf(name: string): number {
  return [...name].reduce((hue, letter) => (hue * 31 + letter.charCodeAt(0)) % 359, 7);
}
