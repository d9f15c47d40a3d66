import type { ReactNode } from 'react';
import type { GridColumn } from './grid-column.ts';
import { Unverified } from './Unverified.tsx';

interface Props<Row> {
  /** Those that the grid has no room for. */
  columns: GridColumn<Row>[];
  row?: Row;
}

/** The rest of the picked row, below its grid. */
export function HiddenColumns<Row>({ columns, row }: Props<Row>): ReactNode {
  const facts = columns.flatMap(({ title, unverified, text, cell = text }) => {
    const value = row === undefined ? '' : cell(row);
    if (value === '') return [];
    return (
      <div key={title}>
        <dt>
          {title}
          {unverified && <Unverified />}
        </dt>
        <dd>{value}</dd>
      </div>
    );
  });
  const titles = columns.map(({ title }) => title).join(' · ');
  return (
    <div
      className="hidden-columns"
      role="group"
      aria-label="More about the picked row"
      tabIndex={0}
    >
      {facts.length > 0 ? (
        <dl>{facts}</dl>
      ) : (
        <p className="soft">
          {row === undefined ? `Pick a row to see ${titles}` : `${titles}: none`}
        </p>
      )}
    </div>
  );
}
