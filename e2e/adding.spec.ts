import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mp3, mp3Frames, wav } from '../electron/engine/testing/music.ts';
import { expect, test } from './fixtures.ts';
import { tamperWithCable } from './support/engine.ts';
import { album, filesIn, setUp, stored } from './support/players.ts';

test('a dropped MP3 arrives on a Walkman with the right bytes', async ({ start, folder }) => {
  const player = setUp(folder('WALKMAN'), 'nw-s23');
  const music = folder('music', {
    'song.mp3': mp3({ seed: 7, title: 'Act 1: Dawn?', album: 'Live' }),
    'notes.mp3': 'This is no audio.',
  });
  const cradle = await start(player);
  await expect(cradle.page.getByText('Nothing here yet')).toBeVisible();
  await cradle.expectAccessible();

  await cradle.drop([join(music, 'song.mp3'), join(music, 'notes.mp3')]);
  await expect(cradle.titles).toHaveText(['Act 1: Dawn?']);
  await expect(cradle.results).toContainText('1 track added, 1 skipped');
  await cradle.expectAccessible();

  // Track 1 under serial 089F9EFF has the key FE.
  const file = readFileSync(join(player, 'ESYS/NW-MP3/MP0001.DAT'));
  expect(file.toString('latin1', 0, 4)).toBe('WMMP');
  expect(file.subarray(32).map((byte) => byte ^ 0xfe)).toEqual(mp3Frames({ seed: 7 }));

  await cradle.button('Details').click();
  await expect(cradle.dialog).toContainText('notes.mp3');
  await cradle.expectAccessible();
});

test('the target of a drop decides where it is filed', async ({ start, folder }) => {
  const player = setUp(folder('CLIP'), 'clip-plus');
  const music = folder('music', { ...album('Talk', ['Episode']), ...album('Songs', ['One']) });
  const cradle = await start(player);

  await cradle.drop([join(music, 'Talk')], cradle.button('Podcasts'));
  await expect(cradle.titles).toHaveText(['Episode']);
  await cradle.menu('new-list');
  await cradle.dialog.getByLabel('Name').fill('Mix');
  await cradle.button('Create').click();
  await cradle.button('All tracks').click();
  await cradle.drop([join(music, 'Songs')], cradle.button('Mix'));
  await expect(cradle.titles).toHaveCount(2);

  await cradle.button('Podcasts').click();
  await expect(cradle.titles).toHaveText(['Episode']);
  expect(stored(player).lists.Mix).toEqual(['One']);
});

test('what a player cannot play is converted, at its own bit rate', async ({ start, folder }) => {
  const player = setUp(folder('WALKMAN'), 'nw-s23');
  const cradle = await start(player);
  await cradle.menu('settings');
  await cradle.expectAccessible();
  await cradle.dialog.getByLabel('Bit rate').selectOption('96');
  await cradle.button('Save').click();

  await cradle.willChoose(join(folder('music', { 'Tone.wav': wav() }), 'Tone.wav'));
  await cradle.menu('add-files');
  await expect(cradle.results).toContainText('1 converted');
  await cradle.button('Details').click();
  await expect(cradle.dialog).toContainText('to MP3 at 96 kbit/s');
});

test('a drop that does not all fit asks before anything is written', async ({ start, folder }) => {
  const player = setUp(folder('GMINI'), 'gmini-220');
  const music = folder('music', album('Long', ['A', 'B', 'C'], { frames: 5000 }));
  const cradle = await start(player);
  await (await tamperWithCable(cradle, player)).leaveFree(5_500_000);
  const before = filesIn(player);

  await cradle.drop([music]);
  await expect(cradle.dialog).toContainText(/Not everything fits.*kB over the free space/);
  await cradle.expectAccessible();
  expect(filesIn(player)).toEqual(before);
  await cradle.button('Add the 2 tracks that fit').click();
  await expect(cradle.titles).toHaveText(['A', 'B']);
});

test('MP3s copied to a Walkman by hand are offered for import', async ({ start, folder }) => {
  const cradle = await start(setUp(folder('WALKMAN', album('By hand', ['Stray'])), 'nw-s23'));
  await cradle.button('Import').click();
  await expect(cradle.titles).toHaveText(['Stray']);
});

test('with two players, music dropped outside either asks which', async ({ start, folder }) => {
  const gmini = setUp(folder('GMINI'), 'gmini-220');
  const cradle = await start(setUp(folder('WALKMAN'), 'nw-s23'), gmini);
  await cradle.willChoose(folder('library'));
  await cradle.menu('choose-library');
  await expect(cradle.page.getByText('No music here')).toBeVisible();

  await cradle.drop([folder('music', album('Songs', ['One']))]);
  await cradle.dialog.getByText('GMINI', { exact: true }).click();
  await cradle.expectAccessible();
  await cradle.button('Add', cradle.dialog).click();
  await expect(cradle.titles).toHaveText(['One']);
  expect(stored(gmini).titles).toEqual(['One']);
});

test('a project folder opens its session, and messages do not pile up', async ({
  start,
  folder,
}) => {
  const player = setUp(folder('WALKMAN'), 'nw-s23');
  const cradle = await start(player);
  for (const name of ['first', 'second']) {
    await cradle.drop([folder(name, { ...album(name, [name]), 'bad.mp3': 'No audio.' })]);
    await expect(cradle.row(name)).toBeVisible();
  }
  await expect(cradle.button('1 earlier problem')).toBeVisible();
  await expect(cradle.button('Dismiss')).toHaveCount(1);

  await cradle.drop([folder('Song', { 'Song.ptx': 'Damaged.', 'Audio Files/Kick.wav': wav() })]);
  await expect(cradle.page.getByRole('main')).toContainText('Song.ptx');
  expect(stored(player).titles).toEqual(['first', 'second']);
});
