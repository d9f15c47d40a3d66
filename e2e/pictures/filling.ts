import type { Cradle } from '../support/cradle.ts';
import { expect, take } from './take.ts';

export async function takeFilling(cradle: Cradle, music: string) {
  const { page } = cradle;
  const tick = async (...albums: string[]) => {
    for (const album of albums) await cradle.option(album).click();
  };
  await cradle.resize(1360, 880);
  await cradle.button('Try a demo player').click();
  await cradle.button('Open Demo').click();
  await expect(cradle.row('Dawn')).toBeVisible();
  await cradle.button('Folders').click();
  await cradle.openLibrary(music);
  await cradle.button('New playlist in the library').click();
  await cradle.pick('New Smart Playlist…');
  await cradle.dialog.getByLabel('Name').fill('Favourites');
  await cradle.button('Create').click();

  await cradle.button('Choose music').click();
  await tick('Afterglow', 'Weekend Maps', 'Blue Room');
  await cradle.button('Sync…').click();
  await cradle.button('Sync', cradle.dialog).click();
  await expect(cradle.results).toContainText('added');
  await cradle.button('Dismiss').click();

  await tick('Weekend Maps', 'Night Shift', 'High Tension');
  await page.getByLabel('Fill the rest').selectOption('rated');
  await page.getByRole('listbox').evaluate((grid) => grid.scrollTo(0, 0));
  await take(cradle, 'sync');
  await cradle.button('Sync…').click();
  await expect(cradle.dialog).toContainText('To remove');
  await take(cradle, 'preview');
  await cradle.button('Cancel', cradle.dialog).click();

  await cradle.button('Albums', cradle.library).click();
  await cradle.option('Afterglow').dblclick();
  await expect(page.getByRole('group', { name: 'Listening' })).toContainText('0:01');
  await page.getByLabel('Position').fill('68');
  await take(cradle, 'window', 'dark');
}
