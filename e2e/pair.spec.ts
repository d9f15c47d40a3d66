import { renameSync } from 'node:fs';
import { expect, test } from './fixtures.ts';
import { album, filesIn, setUp } from './support/players.ts';

test('a card is paired, takes an album, is taken out and is unpaired', async ({
  start,
  folder,
}) => {
  const player = setUp(folder('PLAYER'), 'clip-plus', folder('Music', album('Home', ['H1', 'H2'])));
  const card = folder('CARD', album('Away', ['A1']));
  const cradle = await start(player);
  const volume = (name: string) => cradle.page.getByRole('group', { name, exact: true });
  const playerMenu = () =>
    cradle.sidebar.getByText('Sansa Clip+').first().click({ button: 'right' });

  await expect(cradle.row('H1')).toBeVisible();
  await cradle.willChoose(card);
  await playerMenu();
  await cradle.pick('Pair with a Card…');
  await expect(cradle.row('A1')).toBeVisible();
  await expect(volume('Memory')).toContainText('free of');

  await cradle.row('H1').click({ button: 'right' });
  await cradle.pick('Move Album to the Card');
  await expect.poll(() => filesIn(card).filter((path) => path.endsWith('.mp3'))).toHaveLength(3);
  await expect(cradle.row('H2').getByRole('img', { name: 'On the card' })).toBeVisible();
  await cradle.expectAccessible();

  renameSync(card, `${card}.out`);
  await expect(volume('Card')).toContainText('Out, with 3 tracks');
  await expect(cradle.titles).toHaveCount(3);
  renameSync(`${card}.out`, card);
  await expect(volume('Card')).toContainText('free of');

  await playerMenu();
  await cradle.pick('Unpair the Card');
  await expect(volume('Card')).toBeHidden();
  await expect(cradle.titles).toHaveCount(0);
});
