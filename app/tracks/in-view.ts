import { useEffect } from 'react';
import { showInfo } from '../info/InfoDialog.tsx';
import type { Table } from './use-table.ts';

let tableInView: Table | undefined;

/** Lets the menu bar act on this table. */
export function useAsTableInView(table: Table): void {
  useEffect(() => {
    tableInView = table;
    return () => void (tableInView = undefined);
  });
}

/** On the selection, or without one on all rows. */
export function showInfoInView(): void {
  if (!tableInView) return;
  const { source, selected, rows } = tableInView;
  showInfo(
    source,
    (selected.length > 0 ? selected : rows).map(({ track }) => track),
  );
}
