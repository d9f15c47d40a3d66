import { useVirtualizer } from '@tanstack/react-virtual';
import {
  useEffect,
  useId,
  useRef,
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
} from 'react';

const rowHeight = 26;

export interface GridColumn<Row> {
  heading: ReactNode;
  /** The least width in pixels, and the share of what is left over. */
  width: [least: number, share: number];
  cell(row: Row): ReactNode;
  numeric?: boolean;
  sort?: 'ascending' | 'descending';
}

interface Props<Row> {
  label: string;
  role?: 'grid' | 'treegrid';
  rows: Row[];
  columns: GridColumn<Row>[];
  /** The position of the picked row, or -1. */
  picked: number;
  onPick(index: number): void;
  /** On Enter or a double click. */
  onOpen?(row: Row): void;
  onKeyDown?(event: KeyboardEvent): void;
  rowProps?(row: Row): ComponentProps<'div'>;
}

/** Rows of which only those in view exist. It is one tab stop; the arrow keys pick a row. */
export function Grid<Row>(props: Props<Row>): ReactNode {
  const { label, role = 'grid', rows, columns, picked, onPick, onOpen } = props;
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  // eslint-disable-next-line react-hooks/incompatible-library -- nothing here is memoised on it
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    scrollMargin: rowHeight,
    scrollPaddingStart: rowHeight,
    overscan: 8,
  });
  useEffect(() => {
    if (picked >= 0) virtualizer.scrollToIndex(picked);
  }, [picked, virtualizer]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    const page = Math.floor(event.currentTarget.clientHeight / rowHeight) - 2;
    const steps = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: page,
      PageUp: -page,
      End: Infinity,
      Home: -Infinity,
    };
    const step = steps[event.key as keyof typeof steps] as number | undefined;
    const row = rows[picked];
    if (step !== undefined) onPick(Math.max(0, Math.min(rows.length - 1, picked + step)));
    else if (event.key === 'Enter' && row !== undefined) onOpen?.(row);
    else return props.onKeyDown?.(event);
    event.preventDefault();
  };

  const items = virtualizer.getVirtualItems();
  const gridTemplateColumns = columns
    .map(({ width: [least, share] }) =>
      share > 0 ? `minmax(${least}px, ${share}fr)` : `${least}px`,
    )
    .join(' ');
  const minWidth = columns.reduce((sum, { width }) => sum + width[0], 16);
  return (
    <div
      ref={scroller}
      className="session-grid"
      role={role}
      tabIndex={0}
      aria-label={label}
      aria-rowcount={rows.length + 1}
      aria-activedescendant={
        items.some(({ index }) => index === picked) ? `${id}-${picked}` : undefined
      }
      onKeyDown={onKeyDown}
    >
      <div
        role="row"
        aria-rowindex={1}
        className="session-grid-head"
        style={{ gridTemplateColumns, minWidth }}
      >
        {columns.map(({ heading, numeric, sort }, column) => (
          <div key={column} role="columnheader" aria-sort={sort} data-numeric={numeric}>
            {heading}
          </div>
        ))}
      </div>
      <div role="rowgroup" style={{ height: rows.length * rowHeight, minWidth }}>
        {items.map(({ index }) => {
          const row = rows[index] as Row;
          return (
            <div
              key={index}
              id={`${id}-${index}`}
              role="row"
              aria-rowindex={index + 2}
              aria-selected={index === picked}
              data-odd={index % 2 === 1 || undefined}
              style={{ gridTemplateColumns, top: index * rowHeight }}
              onMouseDown={() => onPick(index)}
              onDoubleClick={() => onOpen?.(row)}
              {...props.rowProps?.(row)}
            >
              {columns.map(({ cell, numeric }, column) => {
                const content = cell(row);
                return (
                  <div
                    key={column}
                    role="gridcell"
                    data-numeric={numeric}
                    title={typeof content === 'string' && !numeric ? content : undefined}
                  >
                    {content}
                  </div>
                );
              })}
            </div>
          );
        })}
      </div>
    </div>
  );
}
