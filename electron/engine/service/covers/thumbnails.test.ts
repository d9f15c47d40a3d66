import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { sample } from '../../audio/testing/samples.ts';
import { cradleHome } from '../../home.ts';
import { NewestFirst } from './newest-first.ts';
import { pruneThumbnails, thumbnailOf } from './thumbnails.ts';

it.each([
  ['a picture', sample('red.png'), true],
  ['a damaged picture', Buffer.from('No picture.'), false],
  ['a file without a picture', undefined, false],
])('reads %s only once', async (key, bytes, isShown) => {
  const read = vi.fn(() => Promise.resolve(bytes));
  const made = await thumbnailOf({ key, read });
  const kept = await thumbnailOf({ key, read });
  expect([made, kept].map(Boolean)).toEqual([isShown, isShown]);
  expect(read).toHaveBeenCalledOnce();
});

it('tries again after a failure to read', async () => {
  const read = vi
    .fn()
    .mockRejectedValueOnce(new Error('Unplugged'))
    .mockResolvedValue(sample('red.png'));
  await expect(thumbnailOf({ key: 'flaky', read })).rejects.toThrow('Unplugged');
  expect(await thumbnailOf({ key: 'flaky', read })).toBeDefined();
});

it('keeps the cache within its limit', async () => {
  for (const key of 'abcde') await thumbnailOf({ key, read: () => Promise.resolve(undefined) });
  await pruneThumbnails(4);
  expect(readdirSync(join(cradleHome(), 'thumbnails', 'v1'))).toHaveLength(2);
});

it('makes the newest first, and gives up on what was scrolled past', async () => {
  const queue = new NewestFirst({ atOnce: 1, maxWaiting: 2 });
  const done: number[] = [];
  const ends = await Promise.allSettled(
    [1, 2, 3, 4].map((n) => queue.run(async () => done.push(n))),
  );
  expect(done).toEqual([1, 4, 3]);
  expect(ends[1]).toMatchObject({ reason: { code: 'cancelled' } });
});
