import { expect, it } from 'vitest';
import type { Change } from '../../../shared/jobs.ts';
import type { Request } from '../../../shared/requests.ts';
import { outcomeOf } from '../jobs.ts';
import { History } from './history.ts';

const rate = (rating: number): Request => ({
  kind: 'edit',
  edits: [{ kind: 'rate', tracks: ['1'], rating }],
});

function edited() {
  const history = new History();
  history.record('edit', outcomeOf({ undo: rate(0) }));
  history.record('edit', outcomeOf({ undo: rate(1) }));
  return history;
}

it('offers a redo after an undo, until the next edit', () => {
  const history = edited();
  history.record('edit', outcomeOf({ undo: rate(2) }), 'undo');
  expect([history.next('undo'), history.next('redo')]).toEqual([rate(0), rate(2)]);
  history.record('edit', outcomeOf({ undo: rate(3) }));
  expect([history.next('undo'), history.next('redo')]).toEqual([rate(3), undefined]);
});

it('outlives an export', () => {
  const history = edited();
  history.record('export', outcomeOf({}));
  expect(history.next('undo')).toEqual(rate(1));
});

it.each([
  ['add', outcomeOf({})],
  ['remove', outcomeOf({})],
  ['edit', outcomeOf({ status: 'interrupted' })],
  ['edit', outcomeOf({ changes: [{ action: 'rewrite' } as Change] })],
] as const)('is dropped by a job that cannot be undone (%s)', (kind, outcome) => {
  const history = edited();
  history.record(kind, outcome);
  expect(history.next('undo')).toBeUndefined();
});
