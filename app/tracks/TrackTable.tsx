import { useRef, useState } from 'react';
import type { CSSProperties, DragEvent, KeyboardEvent, MouseEvent, ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { countOf } from '../../shared/units.ts';
import { trackOn, useListening } from '../listening/store.ts';
import { dragContentOf, dropOn, startDrag } from '../shell/dragging.ts';
import { showMenu } from '../ui/ContextMenu.tsx';
import { asksForMenu, hasCommandKey } from '../ui/keys.ts';
import { useRowsInSight } from '../ui/use-rows-in-sight.ts';
import { useAsTableInView } from './in-view.ts';
import type { Row } from './rows.ts';
import { select, type Gesture } from './selection.ts';
import { pressKey } from './table-keys.ts';
import { tableMenu } from './menus.tsx';
import { TableHead } from './TableHead.tsx';
import { rowHeight, TrackRow } from './TrackRow.tsx';
import { useTable, type TableInput } from './use-table.ts';
import './tracks.css';

const headHeight = 30;

/** One focusable grid that draws only the rows in sight. */
export function TrackTable({ label, ...input }: TableInput & { label: string }): ReactNode {
  const table = useTable(input);
  const { rows, selection, selected, cursor, source, list, ordered } = table;
  useAsTableInView(table);
  const grid = useRef<HTMLDivElement>(null);
  const [dropAt, setDropAt] = useState<number>();
  const heard = useListening((now) => (now.source === source.path ? trackOn(now)?.id : undefined));
  const { indexes, idOf, activeId } = useRowsInSight(grid, {
    count: rows.length,
    rowHeight,
    headHeight,
    active: cursor,
  });

  const choose = (index: number, gesture: Gesture): void =>
    table.setSelection(select(selection, rows, index, gesture));
  const gestureOf = (event: MouseEvent): Gesture =>
    event.shiftKey ? 'range' : hasCommandKey(event) ? 'toggle' : 'only';

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== grid.current) return;
    const row = rows[cursor];
    if (asksForMenu(event)) {
      if (!row || !selection.keys.has(row.key)) return choose(Math.max(0, cursor), 'only');
      const title = document.getElementById(idOf(cursor))?.children[1];
      showMenu('Track', tableMenu(table, row), title ?? event.currentTarget);
    } else if (!pressKey(table, event, Math.floor(grid.current.clientHeight / rowHeight) - 2))
      return;
    event.preventDefault();
  }

  function gapAt({ clientY, currentTarget }: DragEvent): number {
    const y = clientY - currentTarget.getBoundingClientRect().top + currentTarget.scrollTop;
    return Math.max(0, Math.min(rows.length, Math.round((y - headHeight) / rowHeight)));
  }

  function onDragOver(event: DragEvent): void {
    const content = dragContentOf(event);
    if (!ordered || !content || content.kind === 'list') return;
    if (source.library && (content.kind === 'files' || content.source !== source.path)) return;
    event.preventDefault();
    setDropAt(gapAt(event));
  }

  function onDrop(event: DragEvent): void {
    const content = dragContentOf(event);
    setDropAt(undefined);
    if (!ordered || !list || !content) return;
    if (content.kind === 'tracks' && content.source === source.path && content.list === list.id) {
      table.reorder(content.positions, gapAt(event));
    } else if (source.view) dropOn({ player: source.path, list: list.id, at: gapAt(event) }, event);
  }

  function onDragStart(event: DragEvent, row: Row): void {
    const dragged = selection.keys.has(row.key) ? selected : [row];
    const ids = dragged.map(({ track }) => track.id);
    const positions = dragged.map(({ position }) => position);
    const name = ids.length === 1 ? row.track.title : countOf(ids.length, 'track');
    startDrag(event, { kind: 'tracks', source: source.path, ids, list: list?.id, positions }, name);
  }

  return (
    <div
      ref={grid}
      className="tracks"
      role="grid"
      tabIndex={0}
      aria-label={label}
      aria-multiselectable
      aria-rowcount={rows.length + 1}
      aria-activedescendant={activeId}
      style={{ '--players': table.holders.length } as CSSProperties}
      data-omitted={input.omitted?.join(' ')}
      data-editable={table.editable || undefined}
      onKeyDown={onKeyDown}
      onDragOver={onDragOver}
      onDragLeave={() => setDropAt(undefined)}
      onDrop={onDrop}
    >
      <TableHead table={table} />
      <div role="rowgroup" className="track-rows" style={{ height: rows.length * rowHeight }}>
        {indexes.map((index) => {
          const row = rows[index];
          if (!row) return null;
          const isSelected = selection.keys.has(row.key);
          return (
            <TrackRow
              key={row.key}
              id={idOf(index)}
              row={row}
              index={index}
              table={table}
              heard={row.track.id === heard}
              onEditEnd={() => {
                flushSync(() => table.setEditing(undefined));
                grid.current?.focus();
              }}
              // Pressing on a selected row keeps the selection, since a drag may follow.
              onMouseDown={(event) =>
                choose(
                  index,
                  isSelected && gestureOf(event) === 'only' ? 'cursor' : gestureOf(event),
                )
              }
              onClick={(event) => gestureOf(event) === 'only' && choose(index, 'only')}
              onDoubleClick={() => table.listenFrom(row)}
              onMenu={(event) => showMenu('Track', tableMenu(table, row), event)}
              onDragStart={(event) => onDragStart(event, row)}
            />
          );
        })}
        {dropAt !== undefined && <div className="drop-line" style={{ top: dropAt * rowHeight }} />}
      </div>
      {rows.length === 0 && (
        <div role="row">
          <p role="gridcell" className="no-match soft">
            Nothing matches “{input.query}”.
          </p>
        </div>
      )}
    </div>
  );
}
