import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from './fixtures.ts';
import { commandLine } from './support/cradle.ts';
import { album, cli, filesIn, setUp, stored } from './support/players.ts';

test('a new user tries a demo player', async ({ cradle }) => {
  await expect(cradle.page.getByText('MSC').first()).toBeVisible();
  await cradle.expectAccessible();
  await cradle.menu('shortcuts');
  await cradle.expectAccessible();
  await cradle.button('Close').click();

  await cradle.button('Try a demo player').click();
  await cradle.dialog.getByLabel('Sansa Clip').check();
  await cradle.expectAccessible();
  await cradle.button('Open Demo').click();
  await expect(cradle.row('Dawn')).toBeVisible();
  await expect(cradle.page.getByRole('group', { name: 'Capacity' })).toContainText('of 256 MB');
  await cradle.button('Eject Sansa Clip+').click();
  await expect(cradle.page.getByText('Plug in a player')).toBeVisible();
});

test('a blank folder becomes a Walkman with the given serial', async ({ cradle, folder }) => {
  const player = folder('Blank');
  await cradle.willChoose(player);
  await cradle.button('Set up a blank player').click();
  await cradle.dialog.getByLabel('Serial').fill('1234-abcd');
  await cradle.expectAccessible();
  await cradle.button('Set Up').click();
  await expect(cradle.page.getByText('Nothing here yet')).toBeVisible();
  expect(readFileSync(join(player, 'ESYS/PBLIST1.DAT')).toString('hex', 12, 16)).toBe('1234abcd');
});

test('a disk of music becomes a Gmini, and then a 120', async ({ cradle, folder }) => {
  await cradle.willChoose(folder('Disk', album('Songs', ['A', 'B'])));
  await cradle.button('Open a folder as a player').click();
  await cradle.dialog.getByLabel('Gmini 220').check();
  await cradle.button('Set Up').click();
  await expect(cradle.titles).toHaveText(['A', 'B']);

  await cradle.menu('settings');
  await cradle.dialog.getByLabel('Gmini 120').check();
  await cradle.button('Save').click();
  await expect(cradle.sidebar).toContainText('Gmini 120');
});

test('the window comes back at its size', async ({ start }) => {
  await (await start()).resize(810, 530);
  const { page, home } = await start();
  await expect.poll(() => page.evaluate(() => innerWidth)).toBe(810);
  expect(readFileSync(join(home, 'cradle.log'), 'utf8').match(/Started/g)).toHaveLength(2);
});

test('a file dialog opens where it was last, even after a restart', async ({ start, folder }) => {
  const player = setUp(folder('CLIP'), 'clip-plus');
  const music = join(folder('music', album('Songs', ['A'])), 'Songs');
  const first = await start(player);
  await first.willChoose(join(music, '1.mp3'));
  await first.menu('add-files');
  await expect(first.titles).toHaveText(['A']);

  const second = await start();
  const openedIn = await second.main.evaluateHandle(({ dialog }) => {
    const folders: unknown[] = [];
    const showOpenDialog = async (_parent: unknown, options: Electron.OpenDialogOptions) => {
      folders.push(options.defaultPath);
      return { canceled: true, filePaths: [] };
    };
    Object.assign(dialog, { showOpenDialog });
    return folders;
  });
  await second.menu('add-files');
  await expect.poll(() => openedIn.jsonValue()).toEqual([music]);
  rmSync(music, { recursive: true });
  await second.menu('add-files');
  await expect.poll(() => openedIn.jsonValue()).toEqual([music, homedir()]);
});

test('tracks that another program added show when the player is read again', async ({
  start,
  folder,
}) => {
  const player = setUp(folder('CLIP'), 'clip-plus');
  const cradle = await start(player);
  await expect(cradle.page.getByText('Nothing here yet')).toBeVisible();
  cli('add', player, folder('music', album('Songs', ['A'])));
  await cradle.button('More').click();
  await cradle.pick('Read Again');
  await expect(cradle.titles).toHaveText(['A']);
});

test('a second Cradle hands its files to the first', async ({ start, folder }) => {
  const player = setUp(folder('WALKMAN'), 'nw-s23');
  const cradle = await start(player);
  await expect(cradle.page.getByText('Nothing here yet')).toBeVisible();
  const paths = [folder('music', album('Songs', ['A']))];
  const { executablePath, args, env } = await commandLine({ home: cradle.home, paths });
  await once(spawn(executablePath, args, { env, stdio: 'ignore' }), 'exit');
  await expect(cradle.titles).toHaveText(['A']);
  expect(stored(player).titles).toEqual(['A']);
});

test('files that the system hands over one by one make one job', async ({ start, folder }) => {
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23'));
  await expect(cradle.page.getByText('Nothing here yet')).toBeVisible();
  const music = join(folder('music', album('Songs', ['A', 'B', 'C'])), 'Songs');
  await cradle.main.evaluate(
    ({ app }, { music, last }) => {
      app.emit('second-instance', {}, ['cradle', '1.mp3'], music);
      app.emit('second-instance', {}, ['cradle', '2.mp3'], music);
      app.emit('open-file', { preventDefault() {} }, last);
    },
    { music, last: join(music, '3.mp3') },
  );
  await expect(cradle.results).toContainText('3 tracks added');
});

test('a text field has a menu, and the rest of the page has none', async ({ start, folder }) => {
  const cradle = await start(
    setUp(folder('CLIP'), 'clip-plus', folder('m', album('Songs', ['A']))),
  );
  const shown = await cradle.main.evaluateHandle(({ Menu }) => {
    const menus: unknown[] = [];
    Menu.prototype.popup = function () {
      menus.push(this.items.map(({ role }) => role));
    };
    return menus;
  });
  await cradle.page.getByRole('group', { name: 'Capacity' }).click({ button: 'right' });
  await cradle.page.getByRole('searchbox').click({ button: 'right' });
  await expect.poll(() => shown.jsonValue()).toEqual([['cut', 'copy', 'paste', 'selectall']]);
});

test('the log tells of the player, what was skipped and errors in the page', async ({
  start,
  folder,
}) => {
  const cradle = await start(setUp(folder('CLIP'), 'clip-plus'));
  await expect(cradle.page.getByText('Nothing here yet')).toBeVisible();
  await cradle.drop([join(folder('music', { 'text.mp3': 'Just text.' }), 'text.mp3')]);
  await expect(cradle.results).toContainText('1 skipped');
  await cradle.page.evaluate(() => console.error('It broke'));
  await expect
    .poll(() => readFileSync(join(cradle.home, 'cradle.log'), 'utf8'))
    .toMatch(/Player arrived .*clip-plus.*Skipped .*text\.mp3.*Page error "It broke"/s);
});

test('MP3s are wrapped, appended to, checked and unwrapped', async ({ cradle, folder }) => {
  const music = join(folder('music', album('Songs', ['A', 'B', 'C'])), 'Songs');
  const [first, second, third] = filesIn(music).map((name) => join(music, name));
  const wrapped = join(folder('wrapped'), 'Songs_MP3WRAP.mp3');
  const out = folder('out');
  await cradle.willChoose([first!, second!], wrapped, wrapped, third!, wrapped, out);
  await cradle.menu('wrap');
  await expect(cradle.results).toContainText('2 parts');
  await cradle.menu('append');
  await expect(cradle.results).toContainText('3 parts');
  await cradle.menu('unwrap');
  await expect(cradle.dialog).toContainText('The checksum is right');
  await cradle.expectAccessible();
  await cradle.button('Unwrap…').click();
  await expect(cradle.results).toContainText('3 files written');
  const contents = (folder: string) =>
    filesIn(folder).map((path) => readFileSync(join(folder, path)));
  expect(contents(out)).toEqual(contents(music));
});

test('a wrapped file that is dropped with no player can be split', async ({ cradle, folder }) => {
  const music = folder('music', album('Songs', ['A', 'B']));
  const wrapped = join(folder('wrapped'), 'Songs_MP3WRAP.mp3');
  cli('wrap', wrapped, ...filesIn(music).map((path) => join(music, path)));
  await cradle.drop([wrapped]);
  await expect(cradle.dialog).toContainText('None is connected');
  await cradle.expectAccessible();
  await cradle.button('Split…').click();
  await cradle.willChoose(folder('out'));
  await cradle.button('Unwrap…').click();
  await expect(cradle.results).toContainText('2 files written');
});

test('wrapping asks again for a name that is taken', async ({ cradle, folder }) => {
  const music = folder('music', album('Songs', ['A', 'B']));
  const files = filesIn(music).map((path) => join(music, path));
  const out = folder('out', { 'Old_MP3WRAP.mp3': 'Mine' });
  const { asked } = await cradle.willPress(/Another Name/);
  const names = ['Old_MP3WRAP.mp3', 'Old.mp3', 'New.mp3'];
  await cradle.willChoose(files, ...names.map((name) => join(out, name)));
  await cradle.menu('wrap');
  await expect(cradle.results).toContainText(/2 parts in .*New_MP3WRAP\.mp3/);
  expect(await asked()).toEqual(Array(2).fill(expect.stringContaining('“Old_MP3WRAP.mp3”')));
  expect(readFileSync(join(out, 'Old_MP3WRAP.mp3'), 'utf8')).toBe('Mine');
});

test('a file that is no session is declined by name', async ({ cradle, folder }) => {
  await cradle.drop([join(folder('files', { 'Song.ptx': 'Just text.' }), 'Song.ptx')]);
  await expect(cradle.page.getByRole('main')).toContainText(/cannot be opened.*Song\.ptx/);
  await cradle.expectAccessible();
});

test('a page that the system kills comes back as it was', async ({ start, folder }) => {
  const music = folder('music', album('Songs', ['Survivor']));
  const cradle = await start(setUp(folder('CLIP'), 'clip-plus', music));
  await expect(cradle.titles).toHaveText(['Survivor']);
  // Playwright does not follow a page into its new process.
  const page = await cradle.main.evaluateHandle(async ({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]!;
    process.kill(webContents.getOSProcessId(), 'SIGKILL');
    await new Promise<void>((loaded) => webContents.once('did-finish-load', () => loaded()));
    return webContents;
  });
  await expect
    .poll(() => page.evaluate((page) => page.executeJavaScript('document.body.innerText')))
    .toContain('Survivor');
});

test('a player shows what it can do, and its settings are kept', async ({ start, folder }) => {
  const music = folder('music', album('Songs', ['A']));
  const stick = setUp(folder('STICK'), 'generic');
  const cradle = await start(stick, setUp(folder('ROCKBOX'), 'rockbox', music));
  const { page } = cradle;
  await expect(page.getByRole('columnheader', { name: 'Plays' })).toBeVisible();
  await cradle.openLibrary(music);
  await cradle.button('Choose music').last().click();
  await expect(page.getByLabel('Fill the rest')).toContainText('What I have not heard yet');
  await cradle.button('Choose music').first().click();
  await expect(page.getByLabel('Fill the rest')).not.toContainText('What I have not heard yet');

  await cradle.menu('settings');
  await cradle.dialog.getByLabel('Keep cue albums').check();
  await cradle.dialog.getByLabel('It reads M3U playlists').uncheck();
  await cradle.expectAccessible();
  await cradle.button('Save').click();
  await expect(
    cradle.button('New playlist', page.getByRole('region', { name: /STICK/ })),
  ).toBeHidden();
  await expect
    .poll(() => readFileSync(join(stick, '.cradle/state.json'), 'utf8'))
    .toContain('"noSplit":true');
});
