import { expect, it } from 'vitest';
import { formatTimeLeft, paceAfter, type Pace } from './pace.ts';

const at = (bytesDone: number) =>
  ({ phase: 'copying', item: '', done: 0, total: 1, bytesDone, bytesTotal: 10_000 }) as const;

it('forgets a fast start', () => {
  let pace: Pace = paceAfter(undefined, at(0), 0);
  expect(pace.bytesPerSecond).toBeUndefined();
  for (let second = 1; second <= 40; second++)
    pace = paceAfter(pace, at(5000 + 100 * second), second * 1000);
  expect(pace).toMatchObject({ bytesPerSecond: 100, secondsLeft: 10 });
});

it('rounds the time left', () => {
  expect([1, 42, 58, 3599].map(formatTimeLeft)).toEqual([
    '5 s left',
    '45 s left',
    '1 min left',
    '1 h 0 min left',
  ]);
});
