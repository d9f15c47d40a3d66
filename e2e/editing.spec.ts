import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.ts';
import { album, filesIn, setUp, stored } from './support/players.ts';

for (const model of ['nw-s23', 'gmini-220', 'clip-plus'] as const) {
  test(`${model} keeps a drop, a list, its order and a rating`, async ({ start, folder }) => {
    const player = setUp(folder('PLAYER'), model);
    let cradle = await start(player);
    await cradle.drop([join(folder('music', album('Songs', ['A', 'B', 'C'])), 'Songs')]);
    await expect(cradle.titles).toHaveText(['A', 'B', 'C']);

    await cradle.row('A').getByText('A', { exact: true }).click();
    await cradle.row('B').click({ modifiers: ['Shift'] });
    await cradle.row('B').click({ button: 'right' });
    const noun = model === 'nw-s23' ? 'Folder' : 'Playlist';
    await cradle.pick(`Add to ${noun}`, `New ${noun}…`);
    await cradle.dialog.getByLabel('Name').fill('Mix');
    await cradle.button('Create').click();
    await expect(cradle.titles).toHaveText(['A', 'B']);

    await cradle.button('All tracks').click();
    await cradle.row('C').dragTo(cradle.button('Mix'));
    await cradle.button('Mix').click();
    await expect(cradle.titles).toHaveText(['A', 'B', 'C']);
    await cradle.row('C').dragTo(cradle.row('A'), { targetPosition: { x: 200, y: 3 } });
    await expect(cradle.titles).toHaveText(['C', 'A', 'B']);
    await cradle.row('A').locator('.stars i').nth(3).click();

    // Quitting finishes the edits that are still on their way.
    cradle = await start();
    await cradle.button('Mix').click();
    await expect(cradle.titles).toHaveText(['C', 'A', 'B']);
    await expect(cradle.row('A').getByRole('gridcell', { name: '4 stars' })).toBeVisible();
    await cradle.expectAccessible();
    expect(stored(player).lists.Mix).toEqual(['C', 'A', 'B']);
  });
}

test('quick edits all land, and are undone and redone in order', async ({ start, folder }) => {
  const music = folder('music', album('Songs', ['A', 'B', 'C', 'D']));
  const player = setUp(folder('WALKMAN'), 'nw-s23', join(music, 'Songs'));
  const cradle = await start(player);
  await cradle.button('Songs').click();
  await cradle.row('A').click();
  for (const key of ['Alt+ArrowDown', 'Alt+ArrowDown', 'Alt+ArrowDown', '5']) {
    await cradle.page.keyboard.press(key);
  }
  await expect(cradle.titles).toHaveText(['B', 'C', 'D', 'A']);

  for (const command of ['undo', 'undo', 'undo', 'redo'] as const) await cradle.menu(command);
  await expect.poll(() => stored(player).lists.Songs).toEqual(['B', 'C', 'A', 'D']);
  await expect(cradle.row('A').getByRole('gridcell', { name: 'Not rated' })).toBeVisible();
  await expect(cradle.titles).toHaveText(['B', 'C', 'A', 'D']);

  await cradle.drop([folder('more', album('More', ['E']))]);
  await expect(cradle.titles).toHaveCount(5);
  await cradle.button('More').click();
  await expect(cradle.page.getByRole('menuitem', { name: 'Undo' })).toBeDisabled();
  await cradle.expectAccessible();
});

test('folders of a Walkman are renamed, reordered and deleted', async ({ start, folder }) => {
  const music = folder('music', { ...album('First', ['A']), ...album('Second', ['B']) });
  const player = setUp(folder('WALKMAN'), 'nw-s23', join(music, 'First'), join(music, 'Second'));
  const cradle = await start(player);
  await cradle.button('Second').dblclick();
  await cradle.page.getByLabel('Name').fill('東京');
  await cradle.page.keyboard.press('Enter');
  await expect(cradle.page.getByRole('heading', { level: 1 })).toHaveText('東京');
  await cradle.button('東京').dragTo(cradle.button('First'));
  await expect.poll(() => Object.keys(stored(player).lists)).toEqual(['東京', 'First']);

  await cradle.button('First').click({ button: 'right' });
  await cradle.pick('Delete');
  await expect(cradle.dialog).toContainText('Delete “First” and 1 track');
  await cradle.button('Delete').click();
  await expect(cradle.results).toContainText('1 track removed');
  expect(stored(player).lists).toEqual({ 東京: ['B'] });
});

test('deleting asks, and names the tracks with no other copy', async ({ start, folder }) => {
  const music = folder('music', album('Songs', ['Kept', 'Lost']));
  const player = setUp(folder('CLIP'), 'clip-plus', music);
  rmSync(join(music, 'Songs/2.mp3'));
  const cradle = await start(player);
  await cradle.grid.press('ControlOrMeta+a');
  await cradle.grid.press('Delete');
  const onlyCopies = cradle.dialog.locator('.album-line li').filter({ hasText: 'no other copy' });
  await expect(onlyCopies).toHaveText([/^Lost/]);
  await cradle.expectAccessible();

  // Enter must not delete: the safe button has the focus.
  await cradle.page.keyboard.press('Enter');
  await expect(cradle.dialog).toBeHidden();
  expect(stored(player).titles).toEqual(['Kept', 'Lost']);
  await cradle.grid.press('Delete');
  await cradle.button('Delete').click();
  await expect(cradle.page.getByText('Nothing here yet')).toBeVisible();
  expect(stored(player).titles).toEqual([]);
});

test('tracks are browsed, searched, sorted, heard and exported', async ({ start, folder }) => {
  const music = folder('music', {
    ...album('Hits', ['Café', 'Zoo'], { artist: 'Abba', frames: 4000 }),
    ...album('Other', ['Moon'], { artist: 'Björk' }),
  });
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23', music));
  await cradle.button('Title').click();
  await cradle.button('Title').click();
  await expect(cradle.titles).toHaveText(['Zoo', 'Moon', 'Café']);
  await cradle.page.getByLabel('Search').fill('abba cafe');
  await expect(cradle.titles).toHaveText(['Café']);

  await cradle.button('Artists').click();
  await cradle.page.getByRole('option', { name: 'Björk' }).click();
  await expect(cradle.titles).toHaveText(['Moon']);
  await cradle.button('Albums').click();
  await cradle.row('Zoo').click();
  await cradle.page.keyboard.press('Space');
  const listening = cradle.page.getByRole('group', { name: 'Listening' });
  await expect(listening).toContainText('1:44');
  await listening.getByLabel('Position').fill('90');
  await expect
    .poll(async () => Number(await listening.getByLabel('Position').inputValue()))
    .toBeGreaterThan(90);
  await cradle.button('Pause').click();
  await cradle.expectAccessible();

  const out = folder('out');
  await cradle.willChoose(out);
  await cradle.row('Zoo').click({ button: 'right' });
  await cradle.pick('Export…');
  await expect(cradle.results).toContainText('1 track exported');
  const frames = (path: string) => readFileSync(path).subarray(-4000 * 417);
  expect(frames(join(out, filesIn(out)[0]!)).equals(frames(join(music, 'Hits/2.mp3')))).toBe(true);
});

test('a track moves to another directory, and a playlist is exported', async ({
  start,
  folder,
}) => {
  const music = folder('music', {
    ...album('One', ['A']),
    ...album('Two', ['B']),
    'Mix.m3u': 'Two/1.mp3\nOne/1.mp3\nTwo/1.mp3\n',
  });
  const player = setUp(folder('GMINI'), 'gmini-220', join(music, 'Mix.m3u'));
  const cradle = await start(player);
  await cradle.button('List the folders here').click();
  await cradle.row('A').dragTo(cradle.button('Two'));
  await expect(cradle.button('One')).toBeHidden();

  await cradle.button('Mix').click();
  await expect(cradle.titles).toHaveText(['B', 'A', 'B']);
  await cradle.titles.first().click();
  await cradle.page.keyboard.press('Delete');
  await expect(cradle.titles).toHaveText(['A', 'B']);

  const out = folder('out');
  await cradle.willChoose(out);
  await cradle.button('Mix').click({ button: 'right' });
  await cradle.pick('Export as .m3u8…');
  await expect(cradle.results).toContainText('2 tracks exported');
  expect(readFileSync(join(out, 'Mix.m3u8'), 'utf8')).toMatch(/A\.mp3.*B\.mp3/s);
});

test('tracks move to a folder that is picked, searched for or new', async ({ start, folder }) => {
  const music = folder('music', { ...album('First', ['A', 'B', 'C']), ...album('Café', ['D']) });
  const player = setUp(folder('WALKMAN'), 'nw-s23', join(music, 'First'), join(music, 'Café'));
  const cradle = await start(player);
  const askToMove = async (title: string) => {
    await cradle.row(title).hover();
    await cradle.row(title).getByTitle('More').click();
    await cradle.pick('Move to Folder…');
  };
  await cradle.button('First').click();
  await askToMove('A');
  await cradle.dialog.getByLabel('Café').check();
  await cradle.expectAccessible();
  await cradle.button('Move').click();
  for (const [title, typed] of [
    ['B', 'cafe'],
    ['C', 'Third'],
  ] as const) {
    await askToMove(title);
    await cradle.dialog.getByLabel('Folder name').fill(typed);
    await cradle.page.keyboard.press('Enter');
  }
  await expect
    .poll(() => stored(player).lists)
    .toMatchObject({ Café: ['D', 'A', 'B'], Third: ['C'] });
});

test('Get Info edits many tags by keyboard, in one undo step', async ({ start, folder }) => {
  const player = setUp(folder('CLIP'), 'clip-plus', folder('music', album('Songs', ['A', 'B'])));
  const cradle = await start(player);
  const field = (name: string) => cradle.dialog.getByLabel(name, { exact: true });
  await cradle.reach(cradle.grid);
  await cradle.press('ControlOrMeta+a', 'ControlOrMeta+i');
  await expect(cradle.dialog).toContainText('MP3, 128 kbit/s, 44.1 kHz');
  await expect(field('Title')).toHaveAttribute('placeholder', 'Mixed');
  await cradle.expectAccessible();
  for (const [name, text] of Object.entries({ 'Album artist': 'Shore', Year: '1999' })) {
    await cradle.reach(field(name));
    await cradle.page.keyboard.type(text);
  }
  await cradle.reach(cradle.dialog.getByLabel('Rating'));
  await cradle.press('End');
  await cradle.reach(cradle.button('Save'));
  await cradle.press('Enter');

  const expectTags = (tags: object) =>
    expect
      .poll(() => stored(player).tracks)
      .toMatchObject(['A', 'B'].map((title) => ({ title, artist: 'The Testers', ...tags })));
  await expectTags({ albumArtist: 'Shore', year: 1999, rating: 5 });
  await cradle.menu('undo');
  await expectTags({ albumArtist: '', year: 0, rating: 0 });

  await cradle.row('A').dragTo(cradle.button('Podcasts'));
  await expect
    .poll(() => stored(player).tracks.find(({ title }) => title === 'A')?.category)
    .toBe('podcast');
});

test('Undo names its step and takes it, whatever is in view', async ({ start, folder }) => {
  const player = setUp(folder('CLIP'), 'clip-plus', folder('music', album('Songs', ['A'])));
  const cradle = await start(player);
  const undoItem = () =>
    cradle.main.evaluate(({ Menu }) => Menu.getApplicationMenu()!.getMenuItemById('undo')!.label);
  const gym = cradle.button('Gym', cradle.library);
  await cradle.openLibrary(folder('Library', album('Others', ['B'])));
  await cradle.button('New playlist in the library').click();
  await cradle.pick('New Playlist…');
  await cradle.dialog.getByLabel('Name').fill('Gym');
  await cradle.button('Create').click();

  await cradle.button('All tracks').first().click();
  await cradle.row('A').click();
  await cradle.press('4');
  await expect.poll(undoItem).toBe('Undo Rate “A”');
  await gym.click({ button: 'right' });
  await cradle.pick('Delete');
  await expect.poll(undoItem).toBe('Undo Delete “Gym”');

  await cradle.menu('undo');
  await expect(gym).toBeVisible();
  await expect.poll(() => stored(player).tracks[0]?.rating).toBe(4);
  await gym.click();
  await cradle.menu('undo');
  await expect.poll(() => stored(player).tracks[0]?.rating).toBe(0);
});
