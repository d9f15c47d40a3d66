import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { scratch } from '../../electron/engine/testing/scratch.ts';
import { album, filesIn } from '../support/players.ts';
import { attempt, cradle, hold, listed, onZ, plugIn, setUp } from './wine.ts';

const music = (title: string) => onZ(scratch(album(title, [title])));

describe.each([
  ['gmini-220', 'lib.jbm'],
  ['nw-s23', 'ESYS\\PBLIST1.DAT'],
])('the index of a %s', (model, index) => {
  async function filledPlayer() {
    const player = plugIn('E');
    await setUp('E:\\', model);
    await cradle('add', 'E:\\', music('A'));
    return player;
  }

  test('is waited for while another program holds it', async () => {
    const player = await filledPlayer();
    const state = () => readFileSync(join(player, '.cradle/state.json'), 'utf8');
    const release = await hold(`E:\\${index}`);
    const adding = cradle('add', 'E:\\', music('B'));
    // The journal is written just before the index.
    await expect.poll(state, { timeout: 60_000 }).toContain('arriving');
    await sleep(1000);
    await Promise.all([release(), adding]);
    expect((await listed('E:\\')).titles).toEqual(['A', 'B']);
  });

  test.each([{ exclusive: false }, { exclusive: true }])(
    'is named when it stays held, and nothing is lost: %o',
    async (options) => {
      await filledPlayer();
      const [release, more] = [await hold(`E:\\${index}`, options), music('B')];
      const { status, errors } = await attempt('add', 'E:\\', more);
      expect(status).toBe(1);
      expect(errors).toContain(`E:\\${index}: Another program is using it`);
      await release();
      await cradle('add', 'E:\\', more);
      expect((await listed('E:\\')).titles).toEqual(['A', 'B']);
    },
  );

  test('is replaced although it is read-only', async () => {
    const player = await filledPlayer();
    for (const path of filesIn(player)) chmodSync(join(player, path), 0o444);
    await cradle('add', 'E:\\', music('B'));
    await cradle('remove', 'E:\\', (await listed('E:\\')).idOf('A'));
    expect((await listed('E:\\')).titles).toEqual(['B']);
  });
});
