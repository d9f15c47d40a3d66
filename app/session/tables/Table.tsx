import {
  ChartNoAxesGantt,
  ChevronDown,
  ChevronUp,
  CircleDashed,
  Copy,
  Headphones,
  SearchX,
} from 'lucide-react';
import { useDeferredValue, useMemo, useState, type ReactNode } from 'react';
import { naturalOrder } from '../../../shared/names.ts';
import { countOf } from '../../../shared/units.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { Placeholder } from '../../ui/Placeholder.tsx';
import { plain, searchFor } from '../../ui/search.ts';
import { SearchField } from '../../ui/SearchField.tsx';
import { copyRows } from '../copy-rows.ts';
import type { GridColumn } from '../grid-column.ts';
import { Grid } from '../Grid.tsx';
import { Unverified } from '../Unverified.tsx';
import type { Column } from './columns.ts';

interface Props<Row> {
  /** What a row is, in the singular. */
  noun: string;
  rows: Row[];
  /** Kept the same between renders: searching and sorting are redone when it changes. */
  columns: Column<Row>[];
  /** Shows the row on the timeline. */
  onOpen?(row: Row): void;
  /** Says which rows are on the timeline, if not all. */
  canOpen?(row: Row): boolean;
  /** Gives what plays the row, if it has audio. Space does that too. */
  listenTo?(row: Row): (() => void) | undefined;
  /** More controls for the toolbar. */
  children?: ReactNode;
}

interface Order {
  title: string;
  direction: 1 | -1;
}

function matching<Row>(rows: Row[], columns: Column<Row>[], query: string): Row[] {
  if (!query) return rows;
  const isFound = searchFor(query);
  const searched = columns.filter((column) => !column.number);
  return rows.filter((row) => isFound(plain(searched.map((column) => column.text(row)).join(' '))));
}

function sorted<Row>(rows: Row[], { number, text }: Column<Row>, direction: number): Row[] {
  return rows.toSorted(
    (one, other) =>
      direction * (number ? number(one) - number(other) : naturalOrder(text(one), text(other))),
  );
}

export function Table<Row>(props: Props<Row>): ReactNode {
  const { noun, rows, columns: all, onOpen, canOpen, listenTo, children } = props;
  // Most sessions leave some columns empty, and names need the room.
  const columns = useMemo(
    () => all.filter((column) => rows.some((row) => column.text(row))),
    [all, rows],
  );
  const [query, setQuery] = useState('');
  const [order, setOrder] = useState<Order>();
  const [picked, setPicked] = useState<Row>();
  const settledQuery = useDeferredValue(query);
  const shown = useMemo(() => {
    const found = matching(rows, columns, settledQuery);
    const column = columns.find(({ title }) => title === order?.title);
    return order && column ? sorted(found, column, order.direction) : found;
  }, [rows, columns, settledQuery, order]);

  const gridColumns = columns.map((column): GridColumn<Row> => {
    const direction = order?.title === column.title ? order.direction : undefined;
    const next =
      direction === -1
        ? undefined
        : ({ title: column.title, direction: direction ? -1 : 1 } as const);
    return {
      ...column,
      heading: (
        <button type="button" onClick={() => setOrder(next)}>
          {column.title}
          {column.unverified && <Unverified />}
          {direction && (direction === 1 ? <ChevronUp /> : <ChevronDown />)}
        </button>
      ),
      numeric: column.number && true,
      sort: direction && (direction === 1 ? 'ascending' : 'descending'),
    };
  });
  const pickedIndex = picked === undefined ? -1 : shown.indexOf(picked);
  const listen = pickedIndex < 0 ? undefined : listenTo?.(picked as Row);
  const total = countOf(rows.length, noun);
  return (
    <>
      <div className="session-toolbar">
        <SearchField label={`Search ${noun}s`} value={query} onSearch={setQuery} />
        <span className="count truncate" role="status">
          {shown.length === rows.length ? total : `${shown.length} of ${total}`}
        </span>
        {listenTo && pickedIndex >= 0 && (
          <IconButton icon={Headphones} label="Listen" disabled={!listen} onClick={listen} />
        )}
        {onOpen && picked !== undefined && pickedIndex >= 0 && (
          <IconButton
            icon={ChartNoAxesGantt}
            label="Show on the timeline"
            disabled={canOpen && !canOpen(picked)}
            onClick={() => onOpen(picked)}
          />
        )}
        <IconButton
          icon={Copy}
          label="Copy all rows"
          data-minor
          disabled={shown.length === 0}
          onClick={() => copyRows(gridColumns, shown)}
        />
        {children}
      </div>
      {shown.length === 0 ? (
        <Placeholder
          picture={query ? <SearchX /> : <CircleDashed />}
          title={query ? `No ${noun} matches` : `No ${noun}s`}
        />
      ) : (
        <Grid
          label={`${noun}s`}
          rows={shown}
          columns={gridColumns}
          picked={pickedIndex}
          onPick={(index) => setPicked(shown[index])}
          onOpen={onOpen}
          listens={listen !== undefined}
          onKeyDown={(event) => {
            if (event.key !== ' ' || !listen) return;
            event.preventDefault();
            listen();
          }}
        />
      )}
    </>
  );
}
