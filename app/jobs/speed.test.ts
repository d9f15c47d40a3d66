import { expect, it } from 'vitest';
import { formatTimeLeft, speedAfter, type Speed } from './speed.ts';

const at = (bytesDone: number) =>
  ({ phase: 'copying', item: '', done: 0, total: 1, bytesDone, bytesTotal: 10_000 }) as const;

it('forgets a fast start', () => {
  let speed: Speed = speedAfter(undefined, at(0), 0);
  expect(speed.bytesPerSecond).toBeUndefined();
  for (let second = 1; second <= 40; second++)
    speed = speedAfter(speed, at(5000 + 100 * second), second * 1000);
  expect(speed).toMatchObject({ bytesPerSecond: 100, secondsLeft: 10 });
});

it('rounds the time left', () => {
  expect([1, 42, 58, 3599].map(formatTimeLeft)).toEqual([
    '5 s left',
    '45 s left',
    '1 min left',
    '1 h 0 min left',
  ]);
});
