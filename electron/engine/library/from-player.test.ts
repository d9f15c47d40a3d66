// Stars and plays between one player and several computers, without a player's files.
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import type { Track } from '../../../shared/model.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { agreedWithLibrary, ratedByUser, withLaterStars } from '../plan/stars.ts';
import { mp3 } from '../testing/music.ts';
import { scratch } from '../testing/scratch.ts';
import { tracksOf } from '../types/tracks-of.ts';
import { takeStarsAndPlays } from './from-player.ts';
import { counted } from './play-counts.ts';
import { editLibrary, saveFromPlayer, withStored } from './store.ts';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

const copy = { id: '1', title: 'a', rating: 0, origin: { rating: 0, stamp: '' } } as Track;

it('ends with the last rating everywhere, whoever gave it and whoever syncs when', async () => {
  const files = await readLibrary(scratch({ 'a.mp3': mp3() }));
  const step = fc.record({
    kind: fc.constantFrom('sync', 'sync', 'library', 'player', 'buttons'),
    computer: fc.nat(2),
    stars: fc.nat(5),
  });
  vi.useFakeTimers({ toFake: ['Date'] });
  const history = fc.asyncProperty(
    fc.array(step, { maxLength: 14, size: 'max' }),
    async (steps) => {
      const homes = [scratch(), scratch(), scratch()];
      let [track, last] = [copy, 0];
      async function sync() {
        const before = await withStored(files);
        const pairs = [{ track, source: tracksOf(before)[0]! }];
        const { catalogue, report } = await takeStarsAndPlays(before, pairs, {
          identity: 'p',
          root: '',
        });
        if (report) await saveFromPlayer(catalogue, report);
        track = agreedWithLibrary(withLaterStars(track, tracksOf(catalogue)[0]!));
        return [track.rating, tracksOf(catalogue)[0]!.tags.rating, report];
      }
      for (const { kind, computer, stars } of steps) {
        vi.setSystemTime(Date.now() + 1000);
        vi.stubEnv('CRADLE_HOME', homes[computer]);
        if (kind === 'sync' || (kind === 'buttons' && stars === track.rating)) await sync();
        else {
          last = stars;
          if (kind === 'library')
            await editLibrary(files, [{ kind: 'rate', tracks: ['a.mp3'], rating: stars }]);
          if (kind === 'player') track = ratedByUser(track, stars, Date.now());
          // Stars from the player's own buttons count from when Cradle first sees them.
          if (kind === 'buttons') await ((track = { ...track, rating: stars }), sync());
        }
      }
      for (const home of [...homes, ...homes]) await (vi.stubEnv('CRADLE_HOME', home), sync());
      for (const home of homes) {
        vi.stubEnv('CRADLE_HOME', home);
        expect(await sync()).toEqual([last, last, undefined]);
      }
    },
  );
  await fc.assert(history);
});

it.each<[string, [number, number?][], number]>([
  ['a counter that goes on', [[3], [3], [5]], 5],
  [
    'a fresh copy that was never seen at 0',
    [
      [3, 1],
      [5, 2],
    ],
    8,
  ],
  [
    'a fresh copy that was',
    [
      [3, 1],
      [0, 2],
      [3, 2],
    ],
    6,
  ],
  ['a first fresh copy since an earlier release', [[3], [5, 2]], 8],
  [
    'a fresh copy that kept its counter',
    [
      [3, 1],
      [3, 2],
      [4, 2],
    ],
    4,
  ],
])('counts %s', (_, looks, total) => {
  const look = (plays, [playCount, copiedAt]) =>
    counted({ plays }, { player: 'p' }, { playCount, copiedAt });
  expect(looks.reduce(look, undefined)).toMatchObject([{ total }]);
});

it('counts nothing twice when a player gets its first identity, or a new one', async () => {
  const folder = scratch({ 'a.mp3': mp3(), 'b.mp3': mp3({ seed: 2 }), 'c.mp3': mp3({ seed: 3 }) });
  async function meet(identity: string | undefined, given: string, counts: number[]) {
    const library = await readLibrary(folder);
    const pairs = tracksOf(library).map((source, n) => ({
      source,
      track: { ...copy, playCount: counts[n] },
    }));
    const { report } = await takeStarsAndPlays(library, pairs, { identity, root: '/player' });
    if (report) await saveFromPlayer(library, report, given);
    return tracksOf(await readLibrary(folder)).map(({ playCount }) => playCount);
  }
  expect(await meet(undefined, 'p', [8, 2, 1])).toEqual([8, 2, 1]);
  expect(await meet('p', 'p', [8, 2, 1])).toEqual([8, 2, 1]);
  expect(await meet(undefined, 'state lost', [8, 2, 3])).toEqual([8, 2, 3]);
  expect(await meet(undefined, 'another', [1, 1, 1])).toEqual([9, 3, 4]);
});
