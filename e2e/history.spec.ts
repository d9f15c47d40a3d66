import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.ts';
import { album, setUp, stored } from './support/players.ts';

test('the history shows what Rockbox has logged, and saves it', async ({ start, folder }) => {
  const rockbox = folder('CLIP', { '.rockbox/rockbox-info.txt': 'Target: sansaclipplus\n' });
  setUp(rockbox, 'rockbox', folder('Music', album('Tides', ['Ebb', 'Flood', 'Slack'])));
  const lines = stored(rockbox).tracks.map(({ path, title }, index) => {
    const positionMs = title === 'Slack' ? 5000 : 200_000;
    return `${1_740_816_000 + index * 90_000}:${positionMs}:200000:/${path}\n`;
  });
  writeFileSync(join(rockbox, '.rockbox/playback.log'), lines.join(''));

  const cradle = await start(rockbox);
  await cradle.button('History', cradle.sidebar).click();
  const titles = cradle.page.locator('[role=cell][data-column=Title]');
  await expect(titles).toHaveText(['Flood', 'Ebb']);
  await cradle.expectAccessible();
  await cradle.page.getByRole('searchbox', { name: 'Search the history' }).fill('ebb');
  await expect(titles).toHaveText(['Ebb']);

  const log = join(folder('Out'), 'mine.log');
  await cradle.willChoose(log);
  await cradle.button('Save for ListenBrainz').click();
  await expect(cradle.page.getByText('Saved 2 listens.')).toBeVisible();
  expect(readFileSync(log, 'utf8')).toContain('The Testers\tTides\tFlood\t2\t200\tL\t');
});
