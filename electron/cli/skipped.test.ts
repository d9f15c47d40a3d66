import { expect, test } from 'vitest';
import type { Fault } from '../../shared/errors.ts';
import type { Plan } from '../../shared/jobs.ts';
import { condensed, plannedFaults } from './skipped.ts';

const faults = (count: number, code: Fault['code']) =>
  Array.from({ length: count }, (_, at): Fault => ({ code, message: code, path: `${code}/${at}` }));

test('a few faults are each named, and thousands take a few lines', () => {
  expect(condensed(faults(20, 'damaged'))).toHaveLength(20);
  const lines = condensed([...faults(5000, 'damaged'), ...faults(1, 'protected')]);
  expect(lines.map(({ path, message }) => path ?? message)).toEqual([
    'protected/0',
    'damaged/0',
    'damaged/1',
    'damaged/2',
    'The same goes for 4,997 more files.',
  ]);
});

test('what has no room is one line, with a hint on how to choose', () => {
  const skipped = [...faults(46_700, 'no-space'), ...faults(1, 'damaged')];
  const plan = { skipped, leftOut: { albums: 4670, tracks: 46_700 }, request: { kind: 'sync' } };
  expect(plannedFaults(plan as Plan)).toMatchObject([
    { path: 'damaged/0' },
    {
      message: expect.stringContaining('46,700 tracks'),
      remedy: expect.stringContaining('--fill'),
    },
  ]);
});
