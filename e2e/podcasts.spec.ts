import { mp3 } from '../electron/engine/testing/music.ts';
import { expect, test } from './fixtures.ts';
import { album, cli, setUp, stored } from './support/players.ts';

const episodes = (show: string, seed: number, ...titles: string[]) =>
  Object.fromEntries(
    titles.map((title, at) => [
      `Talks/${show}/2026-03-0${at + 1}.mp3`,
      mp3({ seed: seed + at, title }),
    ]),
  );

test('a marked folder’s episodes are chosen, heard and synced', async ({ start, folder }) => {
  const library = folder('Music', {
    ...album('Songs', ['A']),
    ...episodes('News', 10, 'Monday', 'Tuesday', 'Wednesday'),
    ...episodes('Science', 20, 'Moon'),
  });
  const player = setUp(folder('CLIP'), 'clip-plus');
  const cradle = await start(player);
  const { page } = cradle;
  await cradle.openLibrary(library);
  await cradle.button('Podcasts and books').click();
  await cradle.willChoose(folder('Music/Talks'));
  await cradle.button('Mark a Folder…').click();
  await expect(page.getByRole('main')).toContainText('2 shows · 4 episodes to hear');

  await page.getByLabel(/ gets/).selectOption('the newest 2 episodes of each show');
  await expect(page.getByLabel(/^Put on/)).toBeChecked();
  await cradle.option('Science').click();
  await page.getByLabel(/^Put on/).click();
  await expect(page.getByLabel(/^Put on/)).not.toBeChecked();
  await cradle.option('News').click();
  await cradle.button(/^Sync .*…/).click();
  await cradle.button('Sync', cradle.dialog).click();
  await expect(cradle.option('Wednesday').getByLabel(/^On /)).toBeVisible();
  expect(stored(player).titles).toEqual(['Tuesday', 'Wednesday']);

  await cradle.reach(page.getByRole('listbox', { name: /episodes of News/ }));
  await cradle.press('Space');
  await expect(cradle.option('Wednesday')).toContainText('Heard');
  await cradle.expectAccessible();
  await cradle.quit();
  cli('sync', player);
  expect(stored(player).titles).toEqual(['Tuesday']);
});
