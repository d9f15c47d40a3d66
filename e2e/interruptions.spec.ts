import { once } from 'node:events';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type Cradle } from './fixtures.ts';
import { crashEngine, tamperWithCable } from './support/engine.ts';
import { album, cli, filesIn, setUp, stored } from './support/players.ts';

const titles = Array.from({ length: 24 }, (_, index) => `Song ${index + 10}`);

/** Drops `music`, and leaves the job stalled in its 21st track. */
async function stallJob(cradle: Cradle, player: string, music: string) {
  const cable = await tamperWithCable(cradle, player);
  await cable.allowTracks(20);
  await cradle.drop([music]);
  await expect(cradle.page.getByRole('group', { name: 'Adding music' })).toContainText('21 of 24');
  return cable;
}

test('an unplugged job goes on with the same player, and no other', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'nw-s23');
  const other = setUp(folder('OTHER'), 'nw-s23', folder('theirs', album('Theirs', ['Theirs'])));
  const cradle = await start(player);
  const cable = await stallJob(cradle, player, folder('music', album('Songs', titles)));
  await expect(cradle.page.getByRole('group', { name: 'Capacity' })).toContainText('Adding');
  await cradle.expectAccessible();

  renameSync(player, `${player}.away`);
  await cable.allowTracks(-1);
  await expect(cradle.results).toContainText(/stopped: \d+ tracks added.*unplugged/);
  await expect(cradle.page.getByText('Plug in a player')).toBeVisible();

  renameSync(other, player);
  await expect(cradle.titles).toHaveText(['Theirs']);
  await expect(cradle.button('Go On')).toBeHidden();
  renameSync(player, other);
  await expect(cradle.page.getByText('Plug in a player')).toBeVisible();

  renameSync(`${player}.away`, player);
  await cradle.button('Go On').click();
  await expect(cradle.results).toContainText('already there');
  expect(stored(player).titles).toEqual(titles);
  expect(stored(other).titles).toEqual(['Theirs']);
  cli('check', player);
});

test('tracks show as they land, while the job goes on', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'clip-plus');
  const cradle = await start(player);
  const cable = await stallJob(cradle, player, folder('music', album('Songs', titles)));
  await expect(cradle.row('Song 10')).toBeVisible();
  await expect(cradle.row('Song 33')).toBeHidden();
  await cable.allowTracks(-1);
  await expect(cradle.results).toContainText('24 tracks added');
});

test('a queued edit waits for its own player, not one in its place', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'nw-s23', folder('ours', album('Ours', ['Ours'])));
  const other = setUp(folder('OTHER'), 'nw-s23', folder('theirs', album('Theirs', ['Theirs'])));
  const cradle = await start(player);
  const cable = await stallJob(cradle, player, folder('music', album('Songs', titles)));
  await cradle.row('Ours').click();
  await cradle.page.keyboard.press('5');

  renameSync(player, `${player}.away`);
  renameSync(other, player);
  await cable.allowTracks(-1);
  await expect(cradle.titles).toHaveText(['Theirs']);
  expect(stored(player).tracks).toMatchObject([{ title: 'Theirs', rating: 0 }]);

  renameSync(player, other);
  await expect(cradle.page.getByText('Plug in a player')).toBeVisible();
  renameSync(`${player}.away`, player);
  await expect(cradle.page.getByRole('main').getByRole('listitem')).toHaveText([
    /Add “music” \(\d+ tracks done\)/,
    'Rate “Ours” (not begun)',
  ]);
  await cradle.expectAccessible();
  await cradle.button('Go On').click();
  await expect
    .poll(() => stored(player).tracks.find(({ title }) => title === 'Ours')?.rating)
    .toBe(5);
  expect(stored(player).titles).toEqual(['Ours', ...titles]);
});

test('a crashed engine is reported and restarted, and its job goes on', async ({
  start,
  folder,
}) => {
  const player = setUp(folder('PLAYER'), 'gmini-220');
  const cradle = await start(player);
  const cable = await stallJob(cradle, player, folder('music', album('Songs', titles)));
  await crashEngine(cradle);
  await cable.allowTracks(-1);
  await cradle.button('Go On').click();
  await expect(cradle.results).toContainText('already there');
  expect(stored(player).titles).toEqual(titles);
});

test('Cancel keeps the finished tracks and leaves nothing half-written', async ({
  start,
  folder,
}) => {
  const player = setUp(folder('PLAYER'), 'clip-plus');
  const cradle = await start(player);
  const cable = await stallJob(cradle, player, folder('music', album('Songs', titles)));
  await cradle.button('Cancel').click();
  await expect(cradle.page.getByText('Stopping safely')).toBeVisible();
  await cable.allowTracks(-1);
  await expect(cradle.results).toContainText(/was cancelled: 2\d tracks added/);
  expect(stored(player).titles.length).toBeLessThan(24);
  cli('check', player);
});

test('during a job the computer stays awake, and eject and quit ask', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'nw-s23');
  const cradle = await start(player);
  const awake = () =>
    cradle.main.evaluate(({ powerSaveBlocker }) =>
      [0, 1, 2, 3].some((id) => powerSaveBlocker.isStarted(id)),
    );
  expect(await awake()).toBe(false);
  const taskBar = await cradle.main.evaluateHandle(({ BrowserWindow }) => {
    const shown: number[] = [];
    BrowserWindow.getAllWindows()[0]!.setProgressBar = (fraction) => void shown.push(fraction);
    return shown;
  });
  const cable = await stallJob(cradle, player, folder('music', album('Songs', titles)));
  expect(await awake()).toBe(true);
  expect((await taskBar.jsonValue()).at(-1)).toBeCloseTo(20 / 24, 1);

  const { asked } = await cradle.willPress(/Keep/);
  await cradle.button('Eject Sony NW-S23').click();
  await expect.poll(asked).toHaveLength(1);
  await cradle.main.evaluate(({ app }) => app.quit());
  await expect
    .poll(asked)
    .toEqual([expect.stringMatching(/^Eject/), expect.stringMatching(/^Quit/)]);

  await cradle.willPress(/Stop/);
  await cradle.button('Eject Sony NW-S23').click();
  await expect(cradle.page.getByText('Stopping safely')).toBeVisible();
  await cable.allowTracks(-1);
  await expect(cradle.page.getByText('Plug in a player')).toBeVisible();
  expect(await awake()).toBe(false);
  expect((await taskBar.jsonValue()).at(-1)).toBe(-1);
  cli('check', player);
});

test('a player that hangs does not keep the app from quitting', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'nw-s23');
  const cradle = await start(player);
  await stallJob(cradle, player, folder('music', album('Songs', titles)));
  const exited = once(cradle.app.process(), 'exit');
  await cradle.quit();
  expect(await exited).toEqual([0, null]);
  cli('check', player, '--repair');
  expect(stored(player).titles).toHaveLength(16);
});

test('a long job that ends in the background draws attention', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'nw-s23');
  const cradle = await start(player);
  const cable = await stallJob(cradle, player, folder('music', album('Songs', titles)));
  const signs = await cradle.main.evaluateHandle(({ app, BrowserWindow, Notification }) => {
    const signs: string[] = [];
    const beckon = () => signs.push('beckoned');
    Object.assign(BrowserWindow.getAllWindows()[0]!, {
      isFocused: () => false,
      flashFrame: beckon,
    });
    Object.assign(app.dock ?? {}, { bounce: beckon });
    Notification.isSupported = () => true;
    Notification.prototype.show = function () {
      signs.push(this.body);
    };
    const { now } = Date;
    Date.now = () => now() + 60_000;
    return signs;
  });
  await cable.allowTracks(-1);
  await expect.poll(() => signs.jsonValue()).toEqual(['beckoned', '24 tracks added']);
});

test('the window answers and shows progress while a player is slow', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'clip-plus', folder('old', album('Old', ['A', 'B'])));
  const cradle = await start(player);
  const cable = await tamperWithCable(cradle, player);
  await cable.delay(30);
  await cable.allowTracks(20);
  await cradle.drop([folder('music', album('Songs', titles))]);
  const job = cradle.page.getByRole('group', { name: 'Adding music' });
  await job.waitFor();

  await cradle.row('B').click();
  await cradle.page.keyboard.press('2');
  await expect(cradle.row('B').getByRole('gridcell', { name: '2 stars' })).toBeVisible();
  await expect(job).toContainText(/of 24 · .*B\/s · .* left · 1 job to follow/);
  await cable.allowTracks(-1);
  await expect.poll(() => stored(player).tracks.find(({ title }) => title === 'B')?.rating).toBe(2);
});

test('a Walkman without its indexes is repaired, and its lists restored', async ({
  start,
  folder,
}) => {
  const player = setUp(
    folder('PLAYER'),
    'nw-s23',
    join(folder('music', album('Songs', ['A', 'B'])), 'Songs'),
  );
  writeFileSync(join(player, 'ESYS/PBLIST1.DAT'), 'cut short');
  rmSync(join(player, 'ESYS/PBLIST0.DAT'), { force: true });
  const cradle = await start(player);
  await cradle.button('Check and Repair…').click();
  await expect(cradle.dialog).toContainText('PBLIST1.DAT');
  await cradle.expectAccessible();
  await cradle.button('Repair').click();
  await expect(cradle.results).toContainText('Repaired');
  await cradle.menu('check');
  await expect(cradle.dialog).toContainText('No problems found');
  await cradle.button('Close').click();

  await cradle.row('A').click({ button: 'right' });
  await cradle.pick('Move to Folder…');
  await cradle.dialog.getByLabel('Name').fill('Mistake');
  await cradle.button('Move').click();
  await expect.poll(() => stored(player).lists.Mistake).toEqual(['A']);
  await cradle.menu('restore');
  await cradle.dialog.getByLabel('2 tracks, 1 list').last().check();
  await cradle.expectAccessible();
  await cradle.button('Preview').click();
  await cradle.button('Restore').click();
  await expect(cradle.results).toContainText('Restored');
  expect(stored(player).lists).toEqual({ Songs: ['A', 'B'] });

  const reports = folder('reports');
  await cradle.willChoose(reports);
  await cradle.menu('report');
  await expect(cradle.page.getByText('Report saved')).toBeVisible();
  expect(filesIn(reports).join()).toContain('PBLIST1.DAT');
});

test('a player or a library that cannot be read says why', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'clip-plus', folder('music', album('Songs', ['A'])));
  const library = folder('Library', album('Songs', ['B']));
  let cradle = await start(player);
  await cradle.willChoose(library);
  await cradle.sidebar.getByText('Choose a folder…').click();
  await expect(cradle.row('B')).toBeVisible();
  await cradle.quit();

  rmSync(library, { recursive: true });
  const journal = join(player, '.cradle/playlist-changes.json');
  writeFileSync(journal, '{"version":2}');
  cradle = await start(player);
  const page = cradle.page.getByRole('main');
  await expect(page).toContainText(/cannot be read.*A newer Cradle/);
  await cradle.expectAccessible();
  const reports = folder('reports');
  await cradle.willChoose(reports);
  await cradle.button('Save a Report…').click();
  await expect.poll(() => filesIn(reports)).toEqual([expect.stringContaining('report.json')]);
  rmSync(journal);
  await cradle.button('Try Again').click();
  await expect(cradle.row('A')).toBeVisible();

  await cradle.sidebar.getByText('All tracks').last().click();
  await expect(page).toContainText(/The library cannot be read.*no such file/);
  await cradle.expectAccessible();
});
