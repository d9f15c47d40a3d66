import { expect, test } from './fixtures.ts';
import { album, setUp, stored } from './support/players.ts';

test('the keyboard alone adds, rates, renames, lists and reorders', async ({ start, folder }) => {
  const player = setUp(folder('GMINI'), 'gmini-220');
  const cradle = await start(player);
  const { keyboard } = cradle.page;
  const item = (name: string) => cradle.page.getByRole('menuitem', { name });

  await cradle.willChoose(folder('music', album('Songs', ['A', 'B', 'C'])));
  await cradle.reach(cradle.button('Add'));
  await cradle.press('Enter');
  await cradle.reach(item('Add Folder…'), 'ArrowDown');
  await cradle.press('Enter');
  await expect(cradle.titles).toHaveText(['A', 'B', 'C']);

  await cradle.reach(cradle.grid);
  await cradle.press('ArrowDown', 'Shift+ArrowDown', '3', 'End', 'F2');
  await keyboard.type('Coda');
  await cradle.press('Tab');
  await keyboard.type('Guest');
  await cradle.press('Enter');
  await expect(cradle.grid).toBeFocused();

  await cradle.press('ControlOrMeta+a', 'Shift+F10');
  await cradle.reach(item('Add to Playlist'), 'ArrowDown');
  await cradle.press('ArrowRight');
  await expect(item('New Playlist…')).toBeFocused();
  await cradle.press('Enter');
  await expect(cradle.dialog.getByLabel('Name')).toBeFocused();
  await cradle.expectAccessible();
  await keyboard.type('Mix');
  await cradle.press('Enter');
  await expect(cradle.page.getByRole('heading', { level: 1 })).toHaveText('Mix');

  await cradle.reach(cradle.grid);
  await cradle.press('End', 'Alt+ArrowUp', 'Alt+ArrowUp');
  await cradle.reach(cradle.button('Mix'), 'Shift+Tab');
  await cradle.press('F2');
  await keyboard.type('Best');
  await cradle.press('Enter');
  await expect(cradle.button('Best')).toBeFocused();
  await cradle.press('ArrowUp');
  await expect(cradle.page.getByRole('listbox', { name: 'Folders' })).toBeVisible();

  await expect.poll(() => stored(player).lists.Best).toEqual(['Coda', 'A', 'B']);
  expect(stored(player).tracks).toMatchObject([
    { title: 'A', rating: 3 },
    { title: 'B', rating: 3 },
    { title: 'Coda', artist: 'Guest', rating: 0 },
  ]);
});

test('arrows cross the window, and keep their place after a deletion', async ({
  start,
  folder,
}) => {
  const music = folder('music', album('Songs', ['A', 'B', 'C', 'D']));
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23', music));
  const { page } = cradle;
  const albums = page.getByRole('listbox', { name: 'Albums' });
  await cradle.button('Albums').press('Enter');
  await page.keyboard.press('ArrowRight');
  await expect(albums).toBeFocused();
  await page.keyboard.press('Shift+F10');
  await expect(page.getByRole('menuitem', { name: 'Listen' })).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(albums).toBeFocused();

  for (const key of ['ArrowRight', 'ArrowDown', 'ArrowDown', 'Delete'])
    await page.keyboard.press(key);
  await cradle.button('Delete').press('Enter');
  await expect(cradle.titles).toHaveText(['A', 'C', 'D']);
  await page.keyboard.press('ArrowDown');
  await expect(cradle.row('D')).toHaveAttribute('aria-selected', 'true');

  for (const key of ['ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
  await expect(cradle.button('Albums')).toBeFocused();
});

test('arrows work at the start, and after the focused button has gone', async ({
  start,
  folder,
}) => {
  const music = folder('music', album('Songs', ['A', 'B'], { frames: 4000 }));
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23', music));
  const { keyboard } = cradle.page;
  await expect(cradle.titles).toHaveCount(2);
  await keyboard.press('ArrowDown');
  await expect(cradle.grid).toBeFocused();
  for (const key of ['ArrowDown', 'Space']) await keyboard.press(key);
  await cradle.button('Stop listening').press('Enter');
  await keyboard.press('ArrowLeft');
  await expect(cradle.button('All tracks')).toBeFocused();
});
