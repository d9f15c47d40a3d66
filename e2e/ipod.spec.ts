import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { paths } from '../electron/engine/players/ipod/device.ts';
import { filledIpod } from '../electron/engine/players/ipod/testing/filled.ts';
import { expect, test } from './fixtures.ts';
import { album, stored } from './support/players.ts';

test('the demo iPod shows its plays and its On-The-Go list', async ({ cradle }) => {
  await cradle.button('Try a demo player').click();
  await cradle.dialog.getByLabel('iPod').check();
  await cradle.button('Open Demo').click();
  await expect(cradle.row('Dawn')).toBeVisible();
  await expect(cradle.sidebar).toContainText('iPod video');
  await expect(cradle.sidebar).toContainText('On-The-Go 1');
  await cradle.expectAccessible();
});

test('an iPod is warned about, added to, and gets its own database back', async ({
  start,
  folder,
}) => {
  const ipod = folder('IPOD', filledIpod('classic'));
  const database = () => readFileSync(join(ipod, paths.database), 'latin1');
  const before = database();
  const cradle = await start(ipod);
  const warning = cradle.page.getByRole('main').getByText('never been tried on a real iPod');
  await expect(warning).toBeVisible();
  expect(database()).toBe(before);

  await cradle.drop([folder('Music', album('New', ['N1']))]);
  await expect(cradle.row('N1')).toBeVisible();
  await expect.poll(() => stored(ipod).titles).toEqual(['A', 'B', 'C', 'N1']);

  await cradle.menu('restore');
  await cradle.dialog.getByLabel('before Cradle changed it').check();
  await cradle.button('Preview').click();
  await cradle.button(/^(Restore|Repair)/, cradle.dialog).click();
  await expect(cradle.row('N1')).toBeHidden();
  expect(database()).toBe(before);
});
