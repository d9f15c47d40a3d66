// npm run pictures. Takes the pictures of docs/using.md and the README from the last build.
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect as defaultExpect } from '@playwright/test';
import { findElectron } from '../../scripts/electron.ts';
import { root } from '../../scripts/paths.ts';
import { provideLibraries, withVirtualDisplay } from '../../scripts/system.ts';
import { launch, type Cradle } from '../support/cradle.ts';
import { makeLibrary } from './library.ts';

const expect = defaultExpect.configure({ timeout: 120_000 });

async function take({ page }: Cradle, name: string, colorScheme: 'light' | 'dark' = 'light') {
  await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
  await page.mouse.move(700, 4);
  await page.waitForFunction(() =>
    [...document.images].every(
      (image) => image.complete || image.getBoundingClientRect().top > innerHeight,
    ),
  );
  await page.screenshot({ path: join(root, 'docs', 'images', `${name}.png`) });
}

async function takeAll(cradle: Cradle, music: string) {
  const { page } = cradle;
  const tick = async (...albums: string[]) => {
    for (const album of albums) await cradle.option(album).click();
  };
  await makeLibrary(music, page);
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

  await cradle.button('Only on this player').click();
  await cradle.resize(1100, 480);
  await take(cradle, 'rescue');

  await cradle.resize(1360, 880);
  await cradle.button('Albums', cradle.library).click();
  await cradle.option('Afterglow').dblclick();
  await expect(page.getByRole('group', { name: 'Listening' })).toContainText('0:01');
  await page.getByLabel('Position').fill('68');
  await take(cradle, 'window', 'dark');
}

const { executablePath } = await findElectron();
provideLibraries(executablePath, { virtualDisplay: true });
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cradle-pictures-')));
await withVirtualDisplay(async (env) => {
  process.env = { ...env, CRADLE_ELECTRON: executablePath };
  const cradle = await launch({ home: join(folder, 'home') });
  await takeAll(cradle, join(folder, 'Music')).finally(() => cradle.quit());
}).finally(() => rmSync(folder, { recursive: true, force: true }));
