import { describe, expect, it } from 'vitest';
import { lookupAt } from '../../../../shared/formats/sansa/testing/tables.ts';
import { mp3 } from '../../testing/music.ts';
import { writeFiles } from '../../testing/scratch.ts';
import { newPlayer } from '../../testing/players.ts';
import { simulateClip, versionFile } from './testing/simulator.ts';

const titles = ['A', 'B', 'C', 'D'];
const pathOf = (title: string) => `MUSIC/${title}.mp3`;

/** A Clip+ with four tracks that the firmware knows, rated in Cradle as given. */
async function ratedClip(...ratings: number[]) {
  const files = titles.map((title, seed) => [pathOf(title), mp3({ seed, title })]);
  const player = await newPlayer('clip-plus', { ...versionFile, ...Object.fromEntries(files) });
  const firmware = simulateClip(player.root);
  await firmware.refresh();
  for (const [index, rating] of ratings.entries()) await player.rate(titles[index]!, rating);
  return {
    player,
    firmware,
    /** Checks what Cradle shows, and that a visit leaves the player showing the same. */
    async expectStars(...stars: number[]) {
      const shown = async () =>
        (await player.tracks())
          .filter(({ title }) => titles.includes(title))
          .map(({ rating }) => rating);
      expect(await shown()).toEqual(stars);
      await player.done({ kind: 'settle' });
      expect(titles.map((title) => firmware.stars(pathOf(title)))).toEqual(stars);
      expect(await shown()).toEqual(stars);
      expect((await player.view()).unsettled).toBe(false);
    },
  };
}

describe('ratings on a Clip+', () => {
  it('writes one byte, after a backup, and never the table', async () => {
    const { player } = await ratedClip();
    const [table, before] = [player.read('MTABLE.SYS'), player.read('RES_INFO.SYS')];
    await player.rate('C', 4);
    expect(player.read('.cradle/previous-RES_INFO.SYS')).toEqual(before);
    before[0x77c + 2 * 4 + 2] = 4;
    expect(player.read('RES_INFO.SYS')).toEqual(before);
    expect(player.read('MTABLE.SYS').equals(table)).toBe(true);
  });

  it('holds a new track’s rating until it has a slot', async () => {
    const { player, firmware } = await ratedClip();
    await player.add({ 'a.mp3': mp3({ seed: 9, title: 'New', rating: 1 }) });
    expect(await player.track('New')).toMatchObject({ rating: 1, ratingPending: true });
    expect((await player.view()).unsettled).toBe(false);
    await firmware.refresh();
    expect((await player.view()).unsettled).toBe(true);
    await player.done({ kind: 'settle' });
    const { path, ratingPending } = await player.track('New');
    expect([firmware.stars(path), ratingPending]).toEqual([1, undefined]);
  });

  describe.each([
    { stars: 'wipe', reversed: false },
    { stars: 'wipe', reversed: true },
    { stars: 'stay', reversed: true },
    { stars: 'follow', reversed: true },
  ] as const)('after a refresh with %o', (refresh) => {
    it.each([[[5, 0, 0, 0]], [[5, 3, 1, 0]], [[4, 4, 4, 0]]])('restores %j', async (stars) => {
      const { firmware, expectStars } = await ratedClip(...stars);
      await firmware.refresh(refresh);
      await expectStars(...stars);
    });

    it('lets stars set on the player since then win', async () => {
      const { firmware, expectStars } = await ratedClip(5, 3, 1, 0);
      await firmware.refresh(refresh);
      firmware.rate(pathOf('B'), 2);
      await expectStars(5, 2, 1, 0);
    });
  });

  it('takes stars removed on the player for that, while the others stand', async () => {
    const { firmware, expectStars } = await ratedClip(5, 3);
    firmware.rate(pathOf('A'), 0);
    await expectStars(0, 3, 0, 0);
  });

  it('restores the stars that a refresh took from a retagged track alone', async () => {
    const { player, firmware, expectStars } = await ratedClip(5, 3);
    await player.edit({ kind: 'tag', tracks: await player.ids('A'), artist: 'Ash' });
    await firmware.refresh();
    firmware.rate(pathOf('A'), 0);
    await expectStars(5, 3, 0, 0);
  });

  it('keeps stars first set on the player through a later wipe', async () => {
    const { player, firmware, expectStars } = await ratedClip();
    firmware.rate(pathOf('D'), 3);
    expect((await player.view()).unsettled).toBe(true);
    await expectStars(0, 0, 0, 3);
    await firmware.refresh({ stars: 'wipe' });
    await expectStars(0, 0, 0, 3);
  });

  it('does not hand a removed track’s stars to the one that gets its slot', async () => {
    const { player, firmware } = await ratedClip(5);
    await player.done({ kind: 'remove', tracks: await player.ids('A') });
    await firmware.refresh({ stars: 'stay' });
    await player.done({ kind: 'settle' });
    expect([(await player.track('B')).rating, firmware.stars(pathOf('B'))]).toEqual([0, 0]);
  });

  it('writes no slot that lacks its marker', async () => {
    const { player } = await ratedClip();
    const unmarked = player.read('RES_INFO.SYS').fill(0, 0x77c, 0x780);
    writeFiles(player.root, { 'RES_INFO.SYS': unmarked });
    await player.rate('A', 5);
    expect(player.read('RES_INFO.SYS')).toEqual(unmarked);
    expect(await player.track('A')).toMatchObject({ rating: 5, ratingPending: true });
  });

  it('counts slots when the menus are damaged, says so, and writes none', async () => {
    const { player, firmware, expectStars } = await ratedClip();
    firmware.rate(pathOf('B'), 2);
    const cycle = player.read('MTABLE.SYS').fill(0, lookupAt + 68, lookupAt + 72);
    writeFiles(player.root, { 'MTABLE.SYS': cycle });
    const before = player.read('RES_INFO.SYS');
    expect((await player.view()).notices).toEqual([
      expect.stringMatching(/MTABLE.*cycle/),
      expect.stringMatching(/counting/),
    ]);
    await player.rate('A', 5);
    expect((await player.track('B')).rating).toBe(2);
    expect(player.read('RES_INFO.SYS')).toEqual(before);

    // The guess gives way to the true slots; the rating given in Cradle does not.
    await firmware.refresh({ stars: 'stay', reversed: true });
    await expectStars(5, 0, 2, 0);
  });
});
