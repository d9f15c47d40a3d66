import fc from 'fast-check';
import { expect, it } from 'vitest';
import { episodePrefix, numberOfDay } from '../../../shared/podcasts.ts';
import { noTags } from '../../../shared/tags.ts';
import { numbersAround } from './numbers.ts';

const days = fc
  .array(fc.integer({ min: 5000, max: 5040 }), { maxLength: 30 })
  .map((all) => all.sort());

it('numbers a show in order, and keeps those numbers whichever episodes are left', () => {
  fc.assert(
    fc.property(days, fc.infiniteStream(fc.boolean()), (wishes, stays) => {
      const first = numbersAround(wishes.map((wish) => ({ wish })));
      const again = numbersAround(
        wishes.map((wish, at) => ({ wish, fixed: stays.next().value ? first[at] : undefined })),
      );
      expect(first).toEqual([...new Set(first)].sort());
      expect(again).toEqual(first);
    }),
  );
});

it('fits around the numbers that an earlier Cradle gave, and never gives one twice', () => {
  const numbers = (...fixed: number[]) =>
    numbersAround(fixed.map((one) => ({ wish: 5000, fixed: one || undefined })));
  expect(numbers(0, 0, 3, 0, 5, 0)).toEqual([1, 2, 3, 4, 5, 5000]);
  expect(numbers(0, 1, 2, 0)).toEqual([5000, 1, 2, 5001]);
});

it('names the episodes of one day in their order', () => {
  const date = '2026-03-05';
  const names = ['Z', 'B', 'A'].map(
    (title, at) =>
      episodePrefix({ ...noTags, title, date, trackNumber: numberOfDay(date) + at }) + title,
  );
  expect(names).toEqual(['2026-03-05 Z', '2026-03-05_002 B', '2026-03-05_003 A']);
  expect(episodePrefix({ ...noTags, title: `${date} News`, date })).toBe('');
});
