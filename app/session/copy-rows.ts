import { inertCell } from '../../shared/formats/protools/export/csv.ts';
import { oneLine } from '../../shared/formats/protools/export/plain-text.ts';
import { countOf } from '../../shared/units.ts';
import { call } from '../bridge.ts';
import { attempt, tell } from '../ui/toasts.ts';
import type { GridColumn } from './grid-column.ts';

/** Starts with a sign as a formula may, but can do nothing. */
const gain = /^\+\d+\.\d dB(, muted)?$/;

/** Copies rows for a spreadsheet or a letter: tabs between cells, and titles above several rows. */
export function copyRows<Row>(columns: GridColumn<Row>[], rows: Row[]): void {
  if (rows.length === 0) return;
  const cellOf = ({ text, numeric }: GridColumn<Row>, row: Row): string => {
    const cell = oneLine(text(row));
    // A spreadsheet would take a leading quote for the start of a quoted cell.
    if (cell.startsWith('"')) return `"${cell.replaceAll('"', '""')}"`;
    return numeric || gain.test(cell) ? cell : inertCell(cell);
  };
  const lines = rows.map((row) => columns.map((column) => cellOf(column, row)).join('\t'));
  const titles = rows.length > 1 ? [columns.map(({ title }) => title).join('\t')] : [];
  const copying = call('copyText', { text: [...titles, ...lines].join('\n') });
  attempt(copying.then(() => tell(`Copied ${countOf(rows.length, 'row')}.`)));
}
