import { join } from 'node:path';
import { demoDraft } from '../shared/formats/protools/build/demo.ts';
import { buildSession } from '../shared/formats/protools/build/session.ts';
import { expect, test } from './fixtures.ts';

test('the demo’s versions are compared, and its damaged one leads back', async ({ cradle }) => {
  const { page } = cradle;
  const panel = page.locator('.session-page:not([inert])');
  const go = (name: string) => page.getByRole('tab', { name }).click();
  const versions = panel.getByRole('grid', { name: 'versions' }).getByRole('row');
  const changes = panel.getByRole('grid', { name: 'changes' });
  await page.getByRole('button', { name: 'Try a demo session' }).click();

  // Space plays after a click on a tab and on a button.
  await go('Timeline');
  await page.keyboard.press('Space');
  await expect(page.getByRole('button', { name: 'Pause' })).toBeVisible();
  await panel.getByRole('button', { name: 'Zoom out' }).click();
  await page.keyboard.press('Space');
  await expect(page.getByRole('button', { name: 'Play the rough mix' })).toBeVisible();
  await panel.getByRole('button', { name: 'Mute Drums' }).click();

  await go('Versions');
  await expect(versions).toHaveCount(7);
  await expect(changes).toContainText('The volume of “Guitar” changed from −3.0 dB to −6.0 dB.');
  await panel.getByLabel('Compare from').selectOption({ label: 'Night Ferry.bak.001.ptx' });
  await expect(changes).toContainText('“Bass-02” on “Bass” was moved from 0:52.000 to 0:48.000.');
  await cradle.expectAccessible();
  await panel.getByRole('button', { name: 'Listen to Overdub.wav' }).click();
  await expect(panel.getByRole('button', { name: 'Stop Overdub.wav' })).toBeVisible();
  await panel.getByRole('button', { name: 'Mark on Timeline' }).click();
  await expect(panel).toContainText('Changes since Night Ferry.bak.001.ptx are marked.');

  await go('Versions');
  await versions.filter({ hasText: 'Damaged' }).dblclick();
  await expect(page.locator('.session > .notice').first()).toContainText(
    /newest whole version is Night Ferry\.ptx.*1 track added/,
  );
  await expect(panel).toContainText('Temponot known');
  await page.getByRole('button', { name: 'Open the Whole Version' }).click();
  await expect(page.getByRole('heading', { name: 'Night Ferry.ptx', exact: true })).toBeVisible();
  await go('Timeline');
  await expect(panel.getByRole('button', { name: 'Mute Drums' })).toHaveAttribute(
    'aria-pressed',
    'true',
  );
});

test('a session that cannot be read at all offers its backup', async ({ cradle, folder }) => {
  const { page } = cradle;
  const project = folder('song', {
    'Session File Backups/Song.bak.007.ptx': buildSession(demoDraft()),
    'Song.ptx': new Uint8Array(8192),
  });
  await cradle.drop([join(project, 'Song.ptx')]);
  await expect(page.getByRole('grid', { name: 'versions' })).toContainText('Unreadable');
  await page.getByRole('button', { name: 'Open the Whole Version' }).click();
  await expect(page.getByRole('heading', { name: 'Song.bak.007.ptx' })).toBeVisible();
});
