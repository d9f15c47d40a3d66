import {
  useRef,
  useState,
  type ComponentProps,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { showMenu } from '../ui/ContextMenu.tsx';
import { asksForMenu, commandKey, hasCommandKey, indexAfterKey } from '../ui/keys.ts';
import { useRowsInSight } from '../ui/use-rows-in-sight.ts';
import { useWidth } from '../ui/use-width.ts';
import { copyRows } from './copy-rows.ts';
import { fitColumns } from './fit-columns.ts';
import type { GridColumn } from './grid-column.ts';
import { HiddenColumns } from './HiddenColumns.tsx';
import '../ui/table-head.css';
import './grid.css';

const rowHeight = 26;
const rowPadding = 24;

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
  /** Space plays the picked row, and not the whole session. */
  listens?: boolean;
  onKeyDown?(event: KeyboardEvent): void;
  rowProps?(row: Row): ComponentProps<'div'>;
}

/**
 * A table that draws only the rows in view. It is one tab stop: the arrow keys pick a row, and
 * with Shift select more to copy.
 */
export function Grid<Row>(props: Props<Row>): ReactNode {
  const { label, role = 'grid', rows, picked, onPick, onOpen } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const columns = fitColumns(props.columns, useWidth(scroller) - rowPadding);
  const leftOut = props.columns.filter((column) => !columns.includes(column));
  const { indexes, idOf, activeId } = useRowsInSight(scroller, {
    count: rows.length,
    rowHeight,
    headHeight: rowHeight,
    active: picked,
  });

  // A selection holds only for as long as the rows and the picked one stay as they were.
  const [range, setRange] = useState<{ rows: Row[]; picked: number; anchor: number }>();
  const anchor = range?.rows === rows && range.picked === picked ? range.anchor : picked;
  const [first, last] = [Math.min(anchor, picked), Math.max(anchor, picked)];
  const isSelected = (index: number): boolean => index >= first && index <= last;
  const pick = (index: number, from = -1): void => {
    setRange({ rows, picked: index, anchor: from < 0 ? index : from });
    onPick(index);
  };
  const copySelected = (): void =>
    copyRows(
      props.columns,
      rows.filter((_, index) => isSelected(index)),
    );
  const showCopyMenu = (place: MouseEvent | Element): void =>
    showMenu(
      label,
      [
        { label: 'Copy', keys: `${commandKey}C`, disabled: picked < 0, run: copySelected },
        { label: 'Copy All Rows', run: () => copyRows(props.columns, rows) },
      ],
      place,
    );

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    const page = Math.floor(event.currentTarget.clientHeight / rowHeight) - 2;
    const next = indexAfterKey(event.key, picked, rows.length, page);
    const row = rows[picked];
    const command = hasCommandKey(event) && event.key.toLowerCase();
    if (next !== undefined) pick(next, event.shiftKey ? anchor : -1);
    else if (command === 'a') pick(0, rows.length - 1);
    else if (command === 'c') copySelected();
    else if (asksForMenu(event))
      showCopyMenu(document.getElementById(activeId ?? '') ?? event.currentTarget);
    else if (event.key === 'Enter' && row !== undefined) onOpen?.(row);
    else return props.onKeyDown?.(event);
    event.preventDefault();
  };

  const gridTemplateColumns = columns
    .map(({ width: [least, share] }) =>
      share > 0 ? `minmax(${least}px, ${share}fr)` : `${least}px`,
    )
    .join(' ');
  return (
    <>
      <div
        ref={scroller}
        className="session-grid"
        role={role}
        tabIndex={0}
        aria-label={label}
        data-listens={props.listens || undefined}
        aria-multiselectable
        aria-rowcount={rows.length + 1}
        aria-activedescendant={activeId}
        onKeyDown={onKeyDown}
      >
        <div role="row" aria-rowindex={1} className="table-head" style={{ gridTemplateColumns }}>
          {columns.map(({ title, heading = title, numeric, sort }, column) => (
            <div key={column} role="columnheader" aria-sort={sort} data-numeric={numeric}>
              {heading}
            </div>
          ))}
        </div>
        <div role="rowgroup" style={{ height: rows.length * rowHeight }}>
          {indexes.map((index) => {
            const row = rows[index] as Row;
            return (
              <div
                key={index}
                id={idOf(index)}
                role="row"
                aria-rowindex={index + 2}
                aria-selected={isSelected(index)}
                data-picked={index === picked || undefined}
                data-odd={index % 2 === 1 || undefined}
                style={{ gridTemplateColumns, top: index * rowHeight }}
                onMouseDown={({ button, shiftKey }) => {
                  if (button === 0 || !isSelected(index)) pick(index, shiftKey ? anchor : -1);
                }}
                onContextMenu={showCopyMenu}
                onDoubleClick={() => onOpen?.(row)}
                {...props.rowProps?.(row)}
              >
                {columns.map(({ text, cell = text, numeric }, column) => {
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
      {leftOut.length > 0 && <HiddenColumns columns={leftOut} row={rows[picked]} />}
    </>
  );
}
