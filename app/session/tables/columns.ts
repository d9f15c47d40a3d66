import type { GridColumn } from '../grid-column.ts';

/** Its `text` is also what is searched. */
export interface Column<Row> extends Omit<GridColumn<Row>, 'heading' | 'numeric' | 'sort'> {
  /** What a numeric column is sorted by. */
  number?(row: Row): number;
}

export function textColumn<Row>(
  title: string,
  width: Column<Row>['width'],
  text: (row: Row) => string | undefined,
): Column<Row> {
  return { title, width, text: (row) => text(row) ?? '' };
}

export function numberColumn<Row>(
  title: string,
  width: number,
  value: (row: Row) => number | undefined,
  show: (value: number) => string = String,
): Column<Row> {
  return {
    title,
    width: [width, 0],
    number: (row) => value(row) ?? -Number.MAX_VALUE,
    text(row) {
      const found = value(row);
      return found === undefined ? '' : show(found);
    },
  };
}

export function unverified<Row>(column: Column<Row>): Column<Row> {
  return { ...column, unverified: true };
}

export function minor<Row>(column: Column<Row>): Column<Row> {
  return { ...column, minor: true };
}
