import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator } from '@playwright/test';
import { mp3 } from '../electron/engine/testing/music.ts';
import { expect, test } from './fixtures.ts';
import { album, filesIn, setUp, stored } from './support/players.ts';

const boxOf = async (element: Locator) => (await element.boundingBox())!;

test('an album has a menu, and a search says how much it found', async ({ start, folder }) => {
  const music = folder('music', {
    ...album('Zebra', ['A', 'B'], { artist: 'Кино' }),
    'loose.mp3': mp3({ seed: 9, title: 'Loose' }),
  });
  const player = setUp(
    folder('GMINI'),
    'gmini-220',
    join(music, 'Zebra'),
    join(music, 'loose.mp3'),
  );
  const cradle = await start(player);
  const { page } = cradle;
  await page.getByLabel('Search').fill('кино');
  await expect(page.getByRole('main')).toContainText('2 of 3 tracks');
  await page.getByLabel('Search').fill('nothing');
  await expect(cradle.grid).toContainText('Nothing matches');
  await cradle.expectAccessible();

  await cradle.button('Albums').click();
  await expect(page.getByRole('option')).toHaveText([/Zebra/, /Unknown album/]);
  await expect(page.getByRole('columnheader', { name: 'Album' })).toBeHidden();
  await page.getByRole('option', { name: 'Zebra' }).click({ button: 'right' });
  await cradle.expectAccessible();
  await cradle.pick('Add to Playlist', 'New Playlist…');
  await cradle.dialog.getByLabel('Name').fill('Mix');
  await cradle.button('Create').click();
  await expect.poll(() => stored(player).lists.Mix).toEqual(['A', 'B']);
});

test('an empty list or category says how to fill it', async ({ start, folder }) => {
  const cradle = await start(
    setUp(folder('CLIP'), 'clip-plus', folder('music', album('Songs', ['A']))),
  );
  await cradle.button('Podcasts').click();
  await expect(cradle.page.getByText('No podcasts yet')).toBeVisible();
  await cradle.button('New playlist').click();
  await cradle.dialog.getByLabel('Name').fill('Mix');
  await cradle.button('Create').click();
  await expect(cradle.page.getByText('This playlist is empty')).toBeVisible();
  await cradle.expectAccessible();
  await cradle.button('Show All Tracks').click();
  await expect(cradle.titles).toHaveText(['A']);
});

test('a player that has lost its index is not called empty', async ({ start, folder }) => {
  const player = setUp(folder('WALKMAN'), 'nw-s23', folder('music', album('Songs', ['A'])));
  for (const path of filesIn(player)) if (path.includes('PBLIST')) rmSync(join(player, path));
  const cradle = await start(player);
  await expect(cradle.page.getByRole('main')).toContainText('appears here once it is repaired');
  await expect(cradle.button('Add Files…')).toBeHidden();
  await cradle.expectAccessible();
});

test('two players of one model are told apart', async ({ start, folder }) => {
  const card = setUp(folder('CARD'), 'clip-plus');
  const cradle = await start(setUp(folder('CLIP'), 'clip-plus'), card);
  await expect(cradle.button('Eject Sansa Clip+ (CARD)')).toBeVisible();
  await cradle.willChoose(folder('music', { ...album('Songs', ['A']), 'Bad/1.mp3': 'No audio.' }));
  await cradle.menu('choose-library');
  await cradle.button('Details').click();
  await expect(cradle.dialog.getByRole('listitem')).toHaveText([/^1\.mp3Bad/]);
  await cradle.expectAccessible();
  await cradle.button('Close').click();

  await cradle.row('A').click({ button: 'right' });
  await cradle.pick('Add to Sansa Clip+ (CARD)');
  await expect(cradle.results).toContainText('1 track added · Sansa Clip+ (CARD)');
  expect(stored(card).titles).toEqual(['A']);
});

test('a long sidebar keeps its player in sight, and folds', async ({ start, folder }) => {
  const albums = Array.from({ length: 30 }, (_, index) => album(`Album ${index}`, ['A']));
  const music = folder('music', Object.assign({}, ...albums));
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23', music));
  await cradle.button('Album 29').click();
  await expect(cradle.button('Eject Sony NW-S23')).toBeInViewport();
  await expect(cradle.button('Choose a folder…')).toBeInViewport();
  await cradle.button('Folders').click();
  await expect(cradle.button('Album 29')).toBeHidden();
  await expect(cradle.button('Split a wrapped file…')).toBeInViewport();

  await cradle.button('New folder').click();
  await cradle.dialog.getByLabel('Name').fill('Mix');
  await cradle.button('Create').click();
  await expect(cradle.button('Mix')).toBeInViewport();
});

test('the smallest window leaves room for names, and hides no choice', async ({
  start,
  folder,
}) => {
  const long = 'IV. Presto – Allegro assai – “O Freunde, nicht diese Töne!”';
  const music = folder('music', {
    ...album('交響曲第九番 ニ短調 作品百二十五', [long]),
    'Mix.m3u': '',
  });
  const cradle = await start(setUp(folder('CLIP'), 'clip-plus', music));
  const { page } = cradle;
  await cradle.resize(720, 455);
  await cradle.button('Albums').click();
  expect((await boxOf(page.getByRole('heading', { level: 1 }))).width).toBeGreaterThan(280);
  expect((await boxOf(cradle.titles)).width).toBeGreaterThan(130);
  await cradle.expectAccessible();

  // A column that has no room still appears to be edited.
  await cradle.titles.click({ button: 'right' });
  await cradle.pick('Edit Artist');
  await expect(page.getByRole('textbox', { name: 'Artist' })).toBeInViewport({ ratio: 1 });
  await page.keyboard.press('Escape');

  await cradle.button('All tracks').click();
  await cradle.titles.click({ button: 'right' });
  await cradle.pick('Edit Album');
  await expect(page.getByRole('textbox', { name: 'Album' })).toBeFocused();
  expect((await boxOf(cradle.titles)).width).toBeGreaterThan(80);
  await page.keyboard.press('Escape');
  await page.getByLabel('Search').fill('presto');
  await expect(page.getByText('1 of 1 track')).toBeInViewport({ ratio: 1 });

  await cradle.button('Sync').click();
  await cradle.expectAccessible();
  await cradle.willChoose(music);
  await cradle.button('Choose Folder…').click();
  await expect(page.getByRole('option').first()).toBeInViewport();
  await expect(page.getByLabel('Remove tracks')).toBeInViewport();
});

test('a message does not cover the buttons of the foot', async ({ start, folder }) => {
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23'));
  await cradle.drop([folder('music', album('Songs', ['A']))]);
  await expect(cradle.results).toContainText('1 track added');
  await cradle.willChoose(join(folder('out'), 'report.zip'));
  await cradle.menu('report');
  const messages = cradle.page.getByRole('region', { name: 'Messages' });
  await expect(messages).toContainText('Report saved');
  const { y, height } = await boxOf(messages);
  expect(y + height).toBeLessThan((await boxOf(cradle.results)).y);
  await cradle.expectAccessible();
});

test('the sidebar wraps MP3s and splits them again', async ({ cradle, folder }) => {
  const music = folder('music', album('Songs', ['A', 'B']));
  const wrapped = join(folder('out'), 'Songs_MP3WRAP.mp3');
  await cradle.willChoose(
    filesIn(music).map((path) => join(music, path)),
    wrapped,
    wrapped,
  );
  await cradle.button('Wrap MP3s into one…').click();
  await expect(cradle.results).toContainText('2 parts');
  await cradle.button('Split a wrapped file…').click();
  await expect(cradle.dialog.getByRole('listitem')).toHaveText([/^1\.mp3/, /^2\.mp3/]);
});
