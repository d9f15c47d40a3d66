import { join } from 'node:path';
import { expect, test } from './fixtures.ts';
import { album, setUp, stored } from './support/players.ts';

test('tracks, albums and playlists go from one player to another', async ({ start, folder }) => {
  const music = folder('music', {
    ...album('One', ['A'], { rating: 4 }),
    ...album('Two', ['B', 'C']),
    ...album('Zed', ['D']),
    'Mix.m3u': 'Zed/1.mp3\nOne/1.mp3',
  });
  const gmini = setUp(folder('GMINI'), 'gmini-220', music, join(music, 'Mix.m3u'));
  const walkman = setUp(folder('WALKMAN'), 'nw-s23');
  const cradle = await start(walkman, gmini);
  const target = cradle.button(/^Sony NW-S23/);
  const source = cradle.page.getByRole('region', { name: /Gmini/ });
  await cradle.button('All tracks', source).click();

  await cradle.reach(cradle.grid);
  await cradle.press('Home', 'Shift+F10');
  await cradle.reach(cradle.page.getByRole('menuitem', { name: 'Copy to Sony' }), 'ArrowDown');
  await cradle.press('Enter');
  await expect(cradle.results).toContainText('1 track added · Sony NW-S23');
  await cradle.button('Albums', source).click();
  await cradle.option('Two').dragTo(target);
  await expect(cradle.results).toContainText('2 tracks added');
  // The sidebar must not scroll between the press and the move.
  await cradle.resize(1160, 1000);
  await cradle.button('Mix').dragTo(target);
  await expect(cradle.results).toContainText('1 track added, 1 already there');

  const { tracks, titles, lists } = stored(walkman);
  expect(titles).toEqual(['A', 'B', 'C', 'D']);
  expect(tracks.find(({ title }) => title === 'A')).toMatchObject({ album: 'One', rating: 4 });
  expect(lists.Mix).toEqual(['D', 'A']);
});
