import { ChevronDown, ChevronUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Column } from './rows.ts';
import type { Table } from './use-table.ts';
import '../ui/table-head.css';

export const columnNames: Record<Column, string> = {
  position: '#',
  title: 'Title',
  artist: 'Artist',
  album: 'Album',
  durationMs: 'Time',
  playCount: 'Plays',
  rating: 'Rating',
};

const numeric: Column[] = ['position', 'durationMs', 'playCount'];

export function TableHead({ table }: { table: Table }): ReactNode {
  const { sort, setSort, showsPlays, holders } = table;
  const heading = (column: Column): ReactNode => {
    const isSorted = sort.column === column;
    const order = sort.descending ? 'descending' : 'ascending';
    // Nobody looks for their worst tracks first.
    const descending = isSorted ? !sort.descending : column === 'rating' || column === 'playCount';
    return (
      <div
        role="columnheader"
        data-column={column}
        data-numeric={numeric.includes(column) || undefined}
        aria-sort={isSorted ? order : undefined}
      >
        <button
          onClick={() => setSort({ column, descending })}
          aria-label={column === 'position' ? 'Order' : undefined}
        >
          {columnNames[column]}
          {isSorted && column !== 'position' && (sort.descending ? <ChevronDown /> : <ChevronUp />)}
        </button>
      </div>
    );
  };
  return (
    <div role="row" aria-rowindex={1} className="table-head track-head">
      {heading('position')}
      {heading('title')}
      {holders.length > 0 && (
        <div role="columnheader" data-column="players">
          <span className="visually-hidden">On players</span>
        </div>
      )}
      {heading('artist')}
      {heading('album')}
      {heading('durationMs')}
      {showsPlays && heading('playCount')}
      {heading('rating')}
    </div>
  );
}
