import { useRef, type ComponentProps, type KeyboardEvent, type ReactNode } from 'react';
import { indexAfterKey } from './keys.ts';
import { useRowsInSight } from './use-rows-in-sight.ts';
import { useWidth } from './use-width.ts';
import './option-grid.css';

/** Rows of one height, or square tiles of at least `tileWidth` with a caption below. */
export type OptionLayout = { rowHeight: number } | { tileWidth: number; captionHeight: number };

/** What each option must put on its element. */
export type OptionProps = Pick<
  ComponentProps<'div'>,
  'id' | 'role' | 'style' | 'aria-posinset' | 'aria-setsize'
> & { 'data-active'?: true };

interface Props<Item> extends Omit<ComponentProps<'div'>, 'children'> {
  items: Item[];
  layout: OptionLayout;
  /** The option that the keyboard is on. */
  active: number;
  onMove(item: Item, index: number): void;
  /** For the keys that do not move. True when the key was used. */
  onKey(event: KeyboardEvent, option: Element): boolean;
  children(item: Item, props: OptionProps, index: number): ReactNode;
}

/** A list box, as a list or a grid, that draws only the options in sight. */
export function OptionGrid<Item>(props: Props<Item>): ReactNode {
  const { items, layout, active, onMove, onKey, children, className, ...rest } = props;
  const box = useRef<HTMLDivElement>(null);
  const content = useRef<HTMLDivElement>(null);
  const { columns, rowHeight } = geometryOf(layout, useWidth(content));
  const rowCount = Math.ceil(items.length / columns);
  const rows = useRowsInSight(box, {
    count: rowCount,
    rowHeight,
    active: Math.floor(active / columns),
    spare: 'tileWidth' in layout ? 1 : undefined,
  });

  function onKeyDown(event: KeyboardEvent): void {
    const rowsPerPage = Math.max(1, Math.floor(event.currentTarget.clientHeight / rowHeight));
    const next = indexInGrid(event.key, active, items.length, columns, rowsPerPage) ?? -1;
    const item = event.altKey ? undefined : items[next];
    const option = document.getElementById(rows.idOf(active)) ?? event.currentTarget;
    if (item) onMove(item, next);
    else if (!onKey(event, option)) return;
    event.preventDefault();
  }

  const drawRow = (row: number): ReactNode[] =>
    items.slice(row * columns, (row + 1) * columns).map((item, column) => {
      const index = row * columns + column;
      const [left, width] = [`${(100 * column) / columns}%`, `${100 / columns}%`];
      const optionProps: OptionProps = {
        id: rows.idOf(index),
        role: 'option',
        'aria-posinset': index + 1,
        'aria-setsize': items.length,
        'data-active': index === active || undefined,
        style: { top: row * rowHeight, height: rowHeight, left, width },
      };
      return children(item, optionProps, index);
    });

  return (
    <div
      ref={box}
      className={`options ${className}`}
      role="listbox"
      tabIndex={0}
      aria-activedescendant={rows.activeId && rows.idOf(active)}
      onKeyDown={onKeyDown}
      {...rest}
    >
      <div ref={content} style={{ height: rowCount * rowHeight }}>
        {rows.indexes.flatMap(drawRow)}
      </div>
    </div>
  );
}

function geometryOf(layout: OptionLayout, width: number): { columns: number; rowHeight: number } {
  if ('rowHeight' in layout) return { columns: 1, rowHeight: layout.rowHeight };
  const { tileWidth, captionHeight } = layout;
  const known = Number.isFinite(width) && width > 0 ? width : tileWidth;
  // In a narrow pane, tiles may be a fifth smaller, to show more of them.
  const columns = Math.max(
    2,
    Math.floor(known / (known < 4 * tileWidth ? 0.8 * tileWidth : tileWidth)),
  );
  return { columns, rowHeight: Math.round(known / columns) + captionHeight };
}

/** Left and Right stop at the ends of a row, where they lead to the next pane instead. */
function indexInGrid(
  key: string,
  index: number,
  count: number,
  columns: number,
  rowsPerPage: number,
): number | undefined {
  const column = index % columns;
  if (key === 'ArrowLeft') return column > 0 ? index - 1 : undefined;
  if (key === 'ArrowRight') return column < columns - 1 ? index + 1 : undefined;
  if (key === 'Home' || key === 'End') return indexAfterKey(key, index, count);
  const rowCount = Math.ceil(count / columns);
  const row = indexAfterKey(key, Math.floor(index / columns), rowCount, rowsPerPage);
  return row === undefined ? undefined : Math.min(count - 1, row * columns + column);
}
