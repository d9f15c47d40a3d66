import type { Row } from './rows.ts';

/** By row key, so that it follows its tracks through sorting, searching and edits. */
export interface Selection {
  keys: ReadonlySet<string>;
  /** Where the keyboard is. */
  cursor?: string;
  /** Where a range starts. */
  anchor?: string;
}

export const noSelection: Selection = { keys: new Set() };

export type Gesture = 'only' | 'range' | 'toggle' | 'cursor';

export function select(
  selection: Selection,
  rows: Row[],
  index: number,
  gesture: Gesture,
): Selection {
  const cursor = rows[index]?.key;
  if (cursor === undefined) return selection;
  switch (gesture) {
    case 'only':
      return { keys: new Set([cursor]), cursor, anchor: cursor };
    case 'cursor':
      return { ...selection, cursor };
    case 'toggle': {
      const keys = new Set(selection.keys);
      if (!keys.delete(cursor)) keys.add(cursor);
      return { keys, cursor, anchor: cursor };
    }
    case 'range': {
      const found = rows.findIndex(({ key }) => key === selection.anchor);
      const start = found < 0 ? index : found;
      const range = rows.slice(Math.min(start, index), Math.max(start, index) + 1);
      return { keys: new Set(range.map(({ key }) => key)), cursor, anchor: rows[start]?.key };
    }
  }
}

export function selectionOf(rows: Row[]): Selection {
  const first = rows[0]?.key;
  return { keys: new Set(rows.map(({ key }) => key)), cursor: first, anchor: first };
}
