import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.ts';
import { album, filesIn, setUp, stored } from './support/players.ts';

const sample = (name: string) =>
  readFileSync(new URL(`../electron/engine/audio/testing/samples/${name}`, import.meta.url));

test('albums show their covers, and a bad picture costs only its own', async ({
  start,
  folder,
}) => {
  const library = folder('Music', {
    ...album('Framed', ['A'], { frames: 4000 }),
    'Framed/cover.png': sample('red.png'),
    ...album('Huge', ['B']),
    'Huge/cover.png': sample('huge.png'),
    ...album('Torn', ['C']),
    'Torn/cover.jpg': 'No picture.',
    'Zed/embedded.flac': sample('cover.flac'),
    'Mix.m3u': 'a.mp3\nb.mp3',
  });
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23'));
  await cradle.openLibrary(library);
  await expect(cradle.page.getByText('2 files or playlist lines in the library')).toBeVisible();
  await cradle.button('Albums', cradle.library).click();
  const albums = cradle.page.getByRole('listbox', { name: 'Albums' });
  await expect(albums.locator('img.loaded')).toHaveCount(2);
  await expect(albums.locator('img')).toHaveCount(2);

  await cradle.option('Framed').dblclick();
  const listening = cradle.page.getByRole('group', { name: 'Listening' });
  await expect(listening.locator('img.loaded')).toBeVisible();
  await cradle.option('Framed').dragTo(cradle.button(/^Sony NW-S23/));
  await expect(cradle.option('Framed').getByLabel('On Sony NW-S23')).toBeVisible();
  await cradle.expectAccessible();
  await cradle.button('Albums').first().click();
  await expect(albums.getByRole('option')).toHaveCount(1);
  await expect(albums.locator('img.loaded')).toHaveCount(1);
});

test('playlists and smart playlists are stored, and go to a player', async ({ start, folder }) => {
  const library = folder('Music', album('Songs', ['A', 'B', 'C']));
  const files = filesIn(library);
  const player = setUp(folder('CLIP'), 'clip-plus');
  let cradle = await start(player);
  await cradle.openLibrary(library);
  await cradle.row('A').click({ button: 'right' });
  await cradle.pick('Add to Playlist', 'New Playlist…');
  await cradle.dialog.getByLabel('Name').fill('Walk');
  await cradle.button('Create').click();
  await cradle.button('All tracks', cradle.library).click();
  await cradle.row('C').dragTo(cradle.button('Walk'));
  await cradle.button('Walk').click();
  await cradle.grid.focus();
  await cradle.press('End', 'Alt+ArrowUp', '5', 'Delete');
  await expect(cradle.titles).toHaveText(['A']);
  await cradle.menu('undo');
  await expect(cradle.titles).toHaveText(['C', 'A']);

  await cradle.button('New playlist in the library').click();
  await cradle.pick('New Smart Playlist…');
  await cradle.dialog.getByLabel('Name').fill('Best');
  await expect(cradle.dialog).toContainText('Now: 1 track');
  await cradle.expectAccessible();
  await cradle.button('Create').click();
  await expect(cradle.titles).toHaveText(['C']);

  cradle = await start();
  await cradle.button('Walk').click();
  await cradle.row('A').locator('.stars i').nth(3).click();
  await cradle.button('Best').click();
  await expect(cradle.titles).toHaveText(['A', 'C']);
  await cradle.button('Walk').dragTo(cradle.button(/^Sansa Clip\+/));
  await expect(cradle.results).toContainText('2 tracks added');
  expect(stored(player).lists.Walk).toEqual(['C', 'A']);
  expect(filesIn(library)).toEqual(files);
});

test('what is only on a player is rescued in one step', async ({ start, folder }) => {
  const kept = album('Kept', ['A']);
  const music = folder('elsewhere', { ...kept, ...album('Lost', ['B']) });
  const library = folder('Music', { 'Renamed/song.mp3': kept['Kept/1.mp3']! });
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23', music));
  await cradle.openLibrary(library);
  await expect(cradle.row('A').getByLabel('On Sony NW-S23')).toBeVisible();
  await cradle.button('Only on this player').click();
  await expect(cradle.titles).toHaveText(['B']);
  await cradle.expectAccessible();

  await cradle.willChoose(join(library, 'Rescued'));
  await cradle.button('Rescue to a Folder…').click();
  await expect(cradle.page.getByText('Nothing to rescue')).toBeVisible();
  expect(filesIn(join(library, 'Rescued'))).toHaveLength(1);
});

test('a format that Chromium lacks is heard too', async ({ cradle, folder }) => {
  await cradle.openLibrary(folder('Music', { 'Burst.wma': sample('burst.wma') }));
  const heard = await cradle.page.evaluateHandle(() => {
    const { play } = Audio.prototype;
    const seconds = new Promise<number>((resolve) => {
      Audio.prototype.play = function () {
        this.addEventListener('timeupdate', () => this.currentTime && resolve(this.currentTime));
        return play.call(this);
      };
    });
    return { seconds };
  });
  await cradle.titles.dblclick();
  expect(await heard.evaluate(({ seconds }) => seconds)).toBeGreaterThan(0);
});

test('a library of two folders is saved, loaded and exported', async ({ cradle, folder }) => {
  const [books, out] = [folder('Books', album('Tale', ['B'])), folder('out')];
  const choose = async (path: string, ...items: string[]) => {
    await cradle.willChoose(path);
    await cradle.button('Library options').click();
    await cradle.pick(...items);
  };
  await cradle.openLibrary(folder('Music', album('Songs', ['A'])));
  await choose(books, 'Add a Folder…');
  await expect(cradle.titles).toHaveText(['A', 'B']);
  await cradle.row('B').click({ button: 'right' });
  await cradle.pick('Add to Playlist', 'New Playlist…');
  await cradle.dialog.getByLabel('Name').fill('Walk');
  await cradle.button('Create').click();
  await cradle.willChoose(join(out, 'Walk'));
  await cradle.button('Walk').click({ button: 'right' });
  await cradle.pick('Export as M3U8…');
  await expect(cradle.page.getByText('Exported 1 track').first()).toBeVisible();
  expect(readFileSync(join(out, 'Walk.m3u8'), 'utf8')).toContain(join(books, 'Tale', '1.mp3'));
  await choose(join(out, 'saved.json'), 'Save Stars and Playlists…');
  await expect(cradle.page.getByText('Saved the stars').first()).toBeVisible();
  await cradle.button('Walk').press('Delete');
  await choose(join(out, 'saved.json'), 'Load Stars and Playlists…');
  await expect(cradle.button('Walk')).toBeVisible();

  await cradle.button('All tracks', cradle.library).click();
  renameSync(books, `${books}-away`);
  await expect(cradle.titles).toHaveText(['A']);
  await expect(cradle.page.getByText('is away')).toBeVisible();
  await cradle.expectAccessible();
  await cradle.button('Library options').click();
  await cradle.pick('Alphabet of Old Tags…');
  await cradle.dialog.getByLabel('Read old tags as').selectOption('Greek');
  await expect(cradle.dialog.getByLabel('Read old tags as')).toHaveValue('windows-1253');
  await cradle.press('Escape');
  await cradle.button('Take It Out').click();
  await expect(cradle.page.getByText('is away')).toBeHidden();
  await expect(cradle.titles).toHaveText(['A']);
});
