import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, type Cradle } from './fixtures.ts';
import { tamperWithCable } from './support/engine.ts';
import { album, cli, filesIn, setUp, stored } from './support/players.ts';

type Files = Record<string, Uint8Array>;

const inFolder = (name: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, file]) => [`${name}/${path}`, file]));
const group = ({ page }: Cradle, name: string) => page.getByRole('region', { name });

const [kept, swapped] = [album('Kept', ['K1', 'K2']), album('Swapped', ['S1', 'S2'])];

test('a hand-filled player with a card is met, rescued, adopted and swapped', async ({
  start,
  folder,
}) => {
  const ripped = (seed: number) => album('Ripped', ['R1'], { seed });
  const library = folder('Library', { ...kept, ...swapped, ...ripped(1), ...album('New', ['N1']) });
  const player = setUp(folder('PLAYER'), 'rockbox');
  folder('PLAYER', { ...inFolder('Music', kept), 'Playlists/Gym.m3u8': '/Music/Kept/2.mp3\n' });
  const card = folder('CARD', {
    ...inFolder('Music', { ...swapped, ...ripped(2), ...album('Tapes', ['T1']) }),
    'Old/copy.mp3': kept['Kept/1.mp3']!,
  });
  cli('pair', player, card);
  const music = () =>
    [player, card].flatMap((root) =>
      filesIn(root)
        .filter((path) => path.endsWith('.mp3'))
        .map((path) => [path, readFileSync(join(root, path), 'latin1')]),
    );
  const untouched = music();

  const cradle = await start(player, card);
  await expect(cradle.sidebar.getByRole('button', { name: /^Eject/ })).toHaveCount(1);
  await expect(cradle.row('T1').getByRole('img', { name: 'On the card' })).toBeVisible();
  await cradle.willChoose(library);
  await cradle.button('Choose Your Library…').click();
  const onlyHere = group(cradle, 'Only on this player');
  const inLibrary = group(cradle, 'Also in your library');
  const similar = group(cradle, 'Similar to');
  const twice = group(cradle, 'On the player twice');
  await expect(onlyHere.getByRole('listitem')).toHaveText([/Tapes/]);
  await expect(inLibrary.getByRole('listitem')).toHaveText([/Kept.*2 tracks/, /Swapped.*2 tracks/]);
  await expect(similar.getByRole('listitem')).toHaveText([/Ripped/]);
  await expect(twice.getByRole('listitem')).toHaveText([/Kept.*1 track/]);
  await cradle.expectAccessible();

  await cradle.button('Take into Library').click();
  await expect(cradle.button('Gym', cradle.library)).toBeVisible();
  await expect(cradle.button('Take into Library')).toBeHidden();
  await cradle.willChoose(library);
  await cradle.button('Rescue to a Folder…').click();
  await expect(inLibrary).toContainText('Tapes');
  await expect(onlyHere).toBeHidden();
  await cradle.button('Adopt', similar).click();
  await expect(inLibrary).toContainText('Ripped');
  await cradle.button('Adopt', inLibrary).click();
  await expect(inLibrary).toContainText('Nothing left to adopt');
  expect(music()).toEqual(untouched);

  await cradle.button('Remove Extra Copies…').click();
  await expect(cradle.dialog).toContainText('It was an extra copy of');
  await cradle.button('Remove', cradle.dialog).click();
  await expect(twice).toBeHidden();
  expect(stored(player).titles).toEqual(['K1', 'K2', 'R1', 'S1', 'S2', 'T1']);

  await cradle.button('Choose Music').click();
  await expect(cradle.option('Swapped')).toHaveAttribute('aria-checked', 'true');
  for (const name of ['Swapped', 'New']) await cradle.option(name).click();
  await cradle.page.getByLabel('Remove tracks not ticked').check();
  await cradle.button('Sync…').click();
  await cradle.button('Sync', cradle.dialog).click();
  await expect(cradle.results).toContainText('1 track added, 2 tracks removed');
  expect(stored(player).titles).toEqual(['K1', 'K2', 'N1', 'R1', 'T1']);
  expect(filesIn(card).join()).not.toContain('Swapped');

  await cradle.button(/^Eject/).click();
  await expect(cradle.page.getByText('Plug in a player')).toBeVisible();
});

test('a new player opens on its comparison, which can be cancelled', async ({ start, folder }) => {
  const player = setUp(folder('PLAYER'), 'clip-plus');
  const titles = Array.from({ length: 30 }, (_, index) => `Song ${index}`);
  folder('PLAYER', inFolder('MUSIC', album('Songs', titles)));
  let cradle = await start(player);
  const cable = await tamperWithCable(cradle, player);
  await cable.delay(40);
  await cradle.openLibrary(folder('Library', album('Songs', ['Song 0'])));
  await expect(cradle.page.getByText('Comparing with your library…')).toBeVisible();
  await cradle.button('Cancel').click();
  await expect(cradle.page.getByText('The comparison was cancelled')).toBeVisible();
  await cable.delay(-1);
  await cradle.button('Compare').click();
  await expect(cradle.page.getByText('29 of its 30 tracks are not in your library')).toBeVisible();

  cradle = await start();
  await expect(group(cradle, 'Only on this player')).toContainText('29 tracks');
  await expect(cradle.sidebar).toContainText('Only on this player29');
});

test('a deleted track goes to the bin, and comes back by Undo or from there', async ({
  start,
  folder,
}) => {
  const music = folder('music', album('Songs', ['A', 'B']));
  const player = setUp(folder('PLAYER'), 'nw-s23', music);
  rmSync(music, { recursive: true });
  const cradle = await start(player);
  await cradle.row('A').click();
  await cradle.press('4', 'ControlOrMeta+a', 'Shift+Delete');
  await expect(cradle.dialog).toContainText(/no other copy of 2 files.*To the bin/);
  await cradle.button('Delete', cradle.dialog).click();
  await expect(cradle.titles).toHaveText([]);
  await cradle.menu('undo');
  await expect(cradle.titles).toHaveText(['A', 'B']);
  await cradle.menu('redo');
  await expect(cradle.titles).toHaveText([]);

  await cradle.button('Bin').click();
  const rows = group(cradle, 'Songs').getByRole('listitem');
  await expect(rows).toHaveCount(2);
  await expect(group(cradle, 'Songs')).toContainText('You deleted it');
  await cradle.expectAccessible();
  const shown = await cradle.main.evaluateHandle(({ shell }) => {
    const paths: string[] = [];
    shell.showItemInFolder = (path) => void paths.push(path);
    return paths;
  });
  await cradle.button('Show the file of “B”').click();
  await expect.poll(() => shown.jsonValue()).toEqual([expect.stringMatching(/B\.mp3$/)]);
  await cradle.button('Restore “A”').click();
  await cradle.pick('Restore to Sony NW-S23');
  await expect(rows).toHaveCount(1);
  expect(stored(player).tracks).toMatchObject([{ title: 'A', rating: 4 }]);
  await cradle.button('Empty Bin…').click();
  await cradle.button('Delete', cradle.dialog).click();
  await expect(cradle.page.getByText('The bin is empty')).toBeVisible();
});
