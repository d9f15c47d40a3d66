import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { showMenu, type MenuEntry } from '../ui/ContextMenu.tsx';
import { asksForMenu } from '../ui/keys.ts';
import type { Target } from './adding.ts';
import { useDropTarget, type PlaylistTarget } from './dragging.ts';
import { labelOf, type FixedPart } from './parts.ts';
import { goTo, idOf, isGrouping, usePlace, type Place } from './place.ts';

interface Props extends ComponentProps<'button'> {
  place: Place;
  icon: LucideIcon;
  label: string;
  count?: number | string;
  target?: Target | PlaylistTarget;
  menu?(): MenuEntry[];
  /** A second control at the row's end. */
  extra?: ReactNode;
}

export function SidebarRow({
  place,
  icon: Icon,
  label,
  count,
  target,
  menu,
  extra,
  onKeyDown,
  ...rest
}: Props): ReactNode {
  const isCurrent = usePlace((state) => leadsTo(place, state.place));
  const drop = useDropTarget(target);
  return (
    <li className="side-item" {...drop}>
      <button
        ref={isCurrent ? reveal : undefined}
        className="side-row"
        aria-current={isCurrent ? 'page' : undefined}
        // Arrow keys move between the rows, from any control of the sidebar.
        tabIndex={isCurrent ? 0 : -1}
        onClick={() => goTo(place)}
        onContextMenu={(event) => menu && showMenu(label, menu(), event)}
        onKeyDown={(event) => {
          if (!menu || !asksForMenu(event)) return onKeyDown?.(event);
          event.preventDefault();
          showMenu(label, menu(), event.currentTarget);
        }}
        {...rest}
      >
        <Icon />
        <span className="truncate" title={label}>
          {label}
        </span>
        {count !== undefined && (
          <span className="count" aria-hidden>
            {count.toLocaleString('en')}
          </span>
        )}
      </button>
      {extra}
    </li>
  );
}

interface PartProps extends Pick<Props, 'count' | 'target' | 'extra'> {
  of: { area: 'player' | 'library'; path: string };
  part: FixedPart;
}

export function PartRow({ of, part, ...rest }: PartProps): ReactNode {
  const { name, icon } = labelOf(part);
  return <SidebarRow place={{ ...of, part }} icon={icon} label={name} {...rest} />;
}

function reveal(row: HTMLElement | null): void {
  row?.scrollIntoView({ block: 'nearest' });
}

/** The row for a grouping stays lit whichever of its groups is in view. */
function leadsTo(row: Place, current: Place): boolean {
  if (!('path' in row && 'path' in current)) return row.area === current.area;
  if (row.area !== current.area || row.path !== current.path) return false;
  if (!('part' in row && 'part' in current)) return true;
  const anyGroup = isGrouping(row.part) && row.part.id === undefined;
  return row.part.kind === current.part.kind && (anyGroup || idOf(row.part) === idOf(current.part));
}
