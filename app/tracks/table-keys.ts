import type { KeyboardEvent } from 'react';
import { asksForInfo, hasCommandKey, indexAfterKey } from '../ui/keys.ts';
import { showInfoInView } from './in-view.ts';
import { select, selectionOf } from './selection.ts';
import type { Table } from './use-table.ts';

/** Acts on a key pressed in the table. False when it means nothing there. */
export function pressKey(table: Table, event: KeyboardEvent, rowsPerPage: number): boolean {
  const { rows, selection, cursor } = table;
  const { key, code, altKey, shiftKey } = event;
  const command = hasCommandKey(event);
  const row = rows[cursor];
  const next = indexAfterKey(key, cursor, rows.length, rowsPerPage);
  // By place on the keyboard too: some layouts have their digits on Shift.
  const digit = /^[0-5]$/.exec(key)?.[0] ?? /^Digit([0-5])$/.exec(code)?.[1];

  if (altKey && (key === 'ArrowUp' || key === 'ArrowDown')) table.nudge(key === 'ArrowUp' ? -1 : 1);
  else if (altKey) return false;
  else if (next !== undefined) {
    table.setSelection(
      select(selection, rows, next, shiftKey ? 'range' : command ? 'cursor' : 'only'),
    );
  } else if (command && key.toLowerCase() === 'a') {
    table.setSelection({ ...selectionOf(rows), cursor: selection.cursor });
  } else if (command && key === ' ') table.setSelection(select(selection, rows, cursor, 'toggle'));
  else if (key === 'Delete' || key === 'Backspace')
    (shiftKey ? table.deleteTracks : table.discard)();
  else if (asksForInfo(event)) showInfoInView();
  else if (command) return false;
  else if (digit) table.rate(table.selected, Number(digit));
  else if (key === 'Escape') table.setSelection({ keys: new Set(), cursor: selection.cursor });
  else if (key === ' ' && row) table.listenFrom(row);
  else if ((key === 'F2' || key === 'Enter') && row && table.editable && table.source.view) {
    table.setEditing({ key: row.key, field: 'title' });
  } else return false;
  return true;
}
