import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.ts';
import { tamperWithCable } from './support/engine.ts';
import { album, setUp, stored } from './support/players.ts';

/** Two tracks of a megabyte each. */
const largeAlbum = (name: string, rating = 0) =>
  album(name, [`${name} 1`, `${name} 2`], { frames: 2400, rating });

test('the whole library is synced, and again after it changes', async ({ start, folder }) => {
  const library = folder('Music', { ...album('Old', ['A', 'B']), 'Mix.m3u': 'Old/2.mp3' });
  const player = setUp(folder('CLIP'), 'clip-plus');
  let cradle = await start(player);
  await cradle.button('Sync').click();
  await cradle.willChoose(library);
  await cradle.button('Choose Folder…').click();
  await cradle.page.getByLabel('The whole library').check();
  await cradle.button('Sync…').click();
  await expect(cradle.dialog).toContainText(
    /To add 2.*Old.*2 tracks.*Lists that change 1.*Mixwill be made/,
  );
  expect(stored(player).titles).toEqual([]);
  await cradle.button('Sync', cradle.dialog).click();
  await expect(cradle.results).toContainText('2 tracks added');
  expect(stored(player).lists.Mix).toEqual(['B']);

  folder('Music', album('New', ['C']));
  await expect(cradle.sidebar).toContainText('1 change waiting');
  await cradle.quit();
  rmSync(join(library, 'Old/1.mp3'));
  cradle = await start();
  await expect(cradle.page.getByText('2 changes in your library are waiting')).toBeVisible();
  await cradle.button('Review…').click();
  await expect(cradle.dialog).toContainText(/To remove 1.*To the bin.*To add 1/);
  await cradle.expectAccessible();
  await cradle.button('Sync', cradle.dialog).click();
  await expect(cradle.results).toContainText('1 track added, 1 track removed');
  expect(stored(player).titles).toEqual(['B', 'C']);

  await cradle.menu('sync');
  await expect(cradle.page.getByLabel('The whole library')).toBeChecked();
  await cradle.button('Sync…').click();
  await expect(cradle.dialog).toContainText('is up to date');
});

test('ticks of every kind add up, and outlast Cancel and a restart', async ({ start, folder }) => {
  const library = folder('Music', {
    ...album('One', ['A', 'B'], { artist: 'Shore' }),
    ...album('Two', ['C'], { artist: 'SHORE' }),
    ...album('Blue', ['D'], { genre: 'Jazz' }),
    ...album('Deep/Down', ['E']),
    ...album('Rest', ['F', 'G', 'H']),
    'Mix.m3u': 'Rest/3.mp3',
  });
  const player = setUp(folder('WALKMAN'), 'nw-s23');
  let cradle = await start(player);
  await cradle.openLibrary(library);
  await cradle.button('Choose music').click();
  const tick = async (tab: string, name: string) => {
    await cradle.page.getByRole('tab', { name: tab }).click();
    await cradle.option(name).click();
  };
  await tick('Artists', 'Shore');
  await tick('Genres', 'Jazz');
  await tick('Folders', 'Deep');
  await tick('Playlists', 'Mix');
  await tick('Tracks', 'F');
  await tick('Tracks', 'B');
  await tick('Albums', 'Two');
  await expect(cradle.option('One')).toHaveAttribute('aria-checked', 'mixed');
  await cradle.expectAccessible();
  await cradle.button('Sync…').click();
  await cradle.button('Cancel', cradle.dialog).click();

  cradle = await start();
  await cradle.button('Choose music').click();
  await expect(cradle.page.getByRole('main')).toContainText('5 tracks ticked');
  await cradle.button('Sync…').click();
  await cradle.button('Sync', cradle.dialog).click();
  await expect(cradle.option('Blue').getByLabel('On Sony NW-S23')).toBeVisible();
  expect(stored(player).titles).toEqual(['A', 'D', 'E', 'F', 'H']);
});

test('the keyboard alone chooses, fills and refills', async ({ start, folder }) => {
  const library = folder('Music', {
    ...largeAlbum('Chosen'),
    ...largeAlbum('Good', 5),
    ...largeAlbum('Next', 3),
  });
  const player = setUp(folder('GMINI'), 'gmini-220');
  const cradle = await start(player);
  const { page } = cradle;
  const cable = await tamperWithCable(cradle, player);
  await cable.leaveFree(5_200_000);
  await cradle.openLibrary(library);
  await cradle.press('ArrowLeft');
  await cradle.reach(cradle.button('Choose music'), 'ArrowUp');
  await expect(cradle.option('Chosen')).toContainText('2.0 MB');

  await cradle.press('ArrowRight', 'Space', 'Enter');
  await expect(cradle.option('Chosen 2')).toBeChecked();
  await cradle.press('Backspace');
  await cradle.reach(page.getByLabel('Fill the rest'));
  await cradle.press('ArrowDown');
  await expect(page.getByRole('group', { name: 'Capacity' })).toContainText(/Ticked 2.0 MB.*Fill/);
  await expect(cradle.option('Good')).toContainText('Fill');
  await cradle.reach(cradle.button('Sync…'), 'Shift+Tab');
  await cradle.press('Enter');
  await expect(cradle.dialog).toContainText(/To add 4.*Chosen.*Good.*Fill/);
  await cradle.press('Enter');
  await expect(cradle.results).toContainText('4 tracks added');

  await cable.leaveFree(1_100_000);
  await cradle.reach(cradle.button('Refill…'));
  await cradle.press('Enter');
  await expect(cradle.dialog).toContainText(/To remove 2.*Good.*To add 2.*Next/);
  await cradle.press('Enter');
  await expect(cradle.results).toContainText('2 tracks added, 2 tracks removed');
  expect(stored(player).titles).toEqual(['Chosen 1', 'Chosen 2', 'Next 1', 'Next 2']);

  await cradle.reach(page.getByRole('listbox'), 'Shift+Tab');
  await cradle.press('End', 'Shift+F10');
  await cradle.pick('Leave Out, Also of the Fill');
  await expect(cradle.option('Next')).toContainText('Left out');
  await expect(cradle.option('Good')).toContainText('Fill');
});

test('too large a choice is offered its ways out', async ({ start, folder }) => {
  const player = setUp(folder('GMINI'), 'gmini-220');
  const cradle = await start(player);
  await (await tamperWithCable(cradle, player)).leaveFree(3_500_000);
  await cradle.button('More').click();
  await cradle.pick('Read Again');
  await cradle.openLibrary(folder('Music', { ...largeAlbum('First'), ...largeAlbum('Second') }));
  await cradle.button('Choose music').click();
  await cradle.option('First').click();
  await cradle.option('Second').click();
  const waysOut = cradle.page.getByRole('status', { name: 'Ways to make it fit' });
  await expect(waysOut.getByRole('button')).toHaveText([
    /^Convert to 96 kbit\/s takes 3\.\d MB/,
    /^Untick “Second” frees 2\.0 MB/,
  ]);
  await cradle.resize(720, 455);
  await cradle.expectAccessible();
  await cradle.button('Sync…').click();
  await expect(cradle.dialog).toContainText(/No room for 2.*To add 2/);
  await cradle.button('Cancel', cradle.dialog).click();

  await cradle.button(/^Convert to/).click();
  await expect(waysOut).toBeEmpty();
  await expect(cradle.page.getByLabel('Bit rate')).toHaveValue('96');
});

test('stars flow both ways, and the preview says which wins', async ({ start, folder }) => {
  const library = folder('Music', album('Songs', ['A', 'B', 'C']));
  const player = setUp(folder('WALKMAN'), 'nw-s23');
  const cradle = await start(player);
  const rate = async (title: string, stars: number) => {
    await cradle.row(title).getByText(title, { exact: true }).click();
    await cradle.press(String(stars));
  };
  const preview = async () => {
    await cradle.button('Choose music').click();
    await cradle.page.getByLabel('The whole library').check();
    await cradle.button('Sync…').click();
  };
  await cradle.openLibrary(library);
  await preview();
  await cradle.button('Sync', cradle.dialog).click();
  await expect(cradle.results).toContainText('3 tracks added');

  await cradle.button('All tracks', cradle.library).click();
  await rate('A', 5);
  await rate('C', 1);
  await cradle.button('All tracks').first().click();
  await rate('B', 4);
  await rate('C', 3);
  await preview();
  await expect(cradle.dialog).toContainText(
    'It was rated in both places. The library had 1 star, and gets the later rating.',
  );
  await expect(cradle.dialog).toContainText('A5 stars to the player');
  await expect(cradle.dialog).toContainText('B4 stars to the library');
  await cradle.expectAccessible();
  await cradle.button('Sync', cradle.dialog).click();

  await cradle.button('All tracks', cradle.library).click();
  await expect(cradle.row('B').getByRole('gridcell', { name: '4 stars' })).toBeVisible();
  await expect(cradle.row('C').getByRole('gridcell', { name: '3 stars' })).toBeVisible();
  await expect.poll(() => stored(player).tracks.map(({ rating }) => rating)).toEqual([5, 4, 3]);
});
