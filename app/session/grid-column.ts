import type { ReactNode } from 'react';
import type { Sized } from './fit-columns.ts';

export interface GridColumn<Row> extends Sized {
  title: string;
  /** Stands above the column in place of its title. */
  heading?: ReactNode;
  unverified?: boolean;
  /** What is copied, and shown unless there is a `cell`. */
  text(row: Row): string;
  cell?(row: Row): ReactNode;
  numeric?: boolean;
  sort?: 'ascending' | 'descending';
}
