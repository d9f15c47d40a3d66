import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { demoDraft } from '../shared/formats/protools/build/demo.ts';
import { largeDraft } from '../shared/formats/protools/build/large.ts';
import { buildSession } from '../shared/formats/protools/build/session.ts';
import { expect, test, type Cradle } from './fixtures.ts';

const demo = buildSession(demoDraft());

function partsOf({ page }: Cradle) {
  // Pages that were seen before stay in the document, hidden.
  const panel = page.locator('.session-page:not([inert])');
  return {
    page,
    panel,
    go: (name: string) => page.getByRole('tab', { name }).click(),
    rows: panel.getByRole('rowgroup').getByRole('row'),
    search: panel.getByRole('searchbox'),
    timeline: page.getByRole('application', { name: 'Timeline' }),
    picked: page.getByRole('status', { name: 'Picked on the timeline' }),
    press: async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}

test('a dropped session is walked on its timeline by keyboard', async ({ cradle, folder }) => {
  const { page, panel, go, timeline, picked, press } = partsOf(cradle);
  await cradle.drop([join(folder('song', { 'Ferry.ptx': demo }), 'Ferry.ptx')]);
  await expect(page.getByRole('heading', { name: 'Ferry.ptx' })).toBeVisible();
  await expect(panel).toContainText('25 fps, from 01:00:00:00');
  await expect(panel).toContainText('7 missing, 1 unused');
  await cradle.expectAccessible();

  await go('Timeline');
  await timeline.focus();
  await press('ArrowRight');
  await expect(picked).toContainText(/Drums-01.*Start0:08\.000.*Fade in0:02\.000/);
  await press('ArrowRight', 'ArrowDown');
  await expect(picked).toContainText(/Bass-02.*Gain−3\.0 dB/);
  for (const [scale, start] of [
    ['Timecode', '01:00:48:00'],
    ['Bars', '25|1|000'],
    ['Samples', '2304000'],
  ]) {
    await panel.getByRole('radio', { name: scale }).check();
    await expect(picked).toContainText(`Start${start}`);
  }

  const screens = () =>
    timeline.evaluate(({ scrollWidth, clientWidth }) => scrollWidth / clientWidth);
  await timeline.focus();
  await press('+', '+');
  await expect.poll(screens).toBeGreaterThan(3);
  await press('0');
  await expect.poll(screens).toBeCloseTo(1, 1);
  await press('ArrowUp', 'ArrowUp', 'End');
  await expect(picked).toContainText(/Ending.*CommentSlower/);
  await panel.getByLabel('Other playlists').check();
  await expect(timeline).toContainText('Lead vocal.01');
  await cradle.expectAccessible();
});

test('the tables are searched and sorted, and lead to the timeline', async ({ cradle, folder }) => {
  const { panel, go, rows, search, picked } = partsOf(cradle);
  await cradle.menu('demo-session');
  for (const [name, query, found] of [
    ['Tracks', 'flatwound', 'Bass'],
    ['Markers', 'lift', 'Chorus'],
    ['Tempo', 'minor', 'A minor'],
    ['Plug-ins', 'limiter', 'Mix'],
    ['I/O', 'mic', 'Input'],
    ['Audio files', 'missing', 'Room tone.wav'],
  ] as const) {
    await go(name);
    await search.fill(query);
    await expect(rows).toHaveText([new RegExp(found)]);
    await cradle.expectAccessible();
  }
  await search.clear();
  await panel.getByLabel('Show').selectOption('Unused');
  await expect(rows).toHaveText([/Room tone\.wav/]);

  await go('Clips');
  await search.fill('vocal take 1');
  await cradle.button('Length', panel).click();
  await cradle.button('Length', panel).click();
  await expect(rows.first()).toContainText('Lead vocal.01');
  await cradle.expectAccessible();
  await rows.first().dblclick();
  await expect(picked).toContainText(/Vocal take 1-02.*Lead vocal\.01/);

  await go('Markers');
  await search.fill('lift');
  await rows.click();
  await cradle.button('Show on the timeline', panel).click();
  await expect(picked).toContainText('Chorus');

  const target = join(folder('out'), 'clips.csv');
  await cradle.willChoose(target);
  await cradle.button('Export').click();
  await cradle.expectAccessible();
  await cradle.pick('Clips and markers as CSV…');
  await expect(cradle.page.getByText('Exported.')).toBeVisible();
  expect(readFileSync(target, 'utf8')).toContain('Bass,1,Bass-02,2304000,3456000');
});

test('a clip that is on no track does not offer the timeline', async ({ cradle, folder }) => {
  const { go, rows } = partsOf(cradle);
  const loose = buildSession({ files: [{ name: 'A.wav', frames: 9 }], groupedFiles: ['A.wav'] });
  await cradle.drop([join(folder('song', { 'Loose.ptx': loose }), 'Loose.ptx')]);
  await go('Clips');
  await rows.filter({ hasText: 'Not on a track' }).click();
  await expect(cradle.button('Show on the timeline')).toBeDisabled();
});

test('an export replaces an earlier one, but no session or music', async ({ cradle, folder }) => {
  const root = folder('song', { 'Ferry.ptx': demo, 'Mix.wav': 'Mine', 'Ferry.csv': 'Earlier' });
  await cradle.drop([join(root, 'Ferry.ptx')]);
  const { asked } = await cradle.willPress(/Another Name/);
  await cradle.willChoose(...['Mix.wav', 'Ferry.ptx', 'Ferry.csv'].map((name) => join(root, name)));
  await cradle.button('Export').click();
  await cradle.pick('Clips and markers as CSV…');
  await expect(cradle.page.getByText('Exported.')).toBeVisible();
  expect(await asked()).toHaveLength(2);
  expect(readFileSync(join(root, 'Mix.wav'), 'utf8')).toBe('Mine');
  expect(readFileSync(join(root, 'Ferry.csv'), 'utf8')).toContain('Bass-02');
});

test('every table fits the smallest window, and the picked row tells the rest', async ({
  cradle,
}) => {
  const { panel, go, rows, search } = partsOf(cradle);
  const rest = panel.getByRole('group', { name: 'More about the picked row' });
  await cradle.menu('demo-session');
  await cradle.resize(720, 455);
  for (const name of [
    'Tracks',
    'Markers',
    'Tempo',
    'Plug-ins',
    'Audio files',
    'I/O',
    'Blocks',
    'Clips',
  ]) {
    await go(name);
    await rows.first().click();
    const overflows = () =>
      panel
        .locator('.session-grid, .hex')
        .evaluateAll((panes) => panes.some((pane) => pane.scrollWidth > pane.clientWidth));
    await expect.poll(overflows, name).toBe(false);
  }
  await expect(panel.getByRole('columnheader')).toHaveText(['Name', 'Track', 'Start', 'Length']);
  await search.fill('bass.wav');
  await rows.filter({ hasText: 'Bass-02' }).click();
  await expect(rest).toContainText(/Gain.*−3\.0 dB.*Audio file.*Bass\.wav/);
  const count = panel.getByText(/of \d+ clips/);
  expect(await count.evaluate((text) => text.scrollWidth - text.clientWidth)).toBe(0);
  await cradle.expectAccessible();

  await cradle.resize(1200, 700);
  await expect(panel.getByRole('columnheader', { name: 'Audio file' })).toBeVisible();
  await expect(rest).toBeHidden();
});

test('a session is read again when dropped again, and closes when it leaves the list', async ({
  cradle,
  folder,
}) => {
  const { page, go, rows } = partsOf(cradle);
  for (const name of ['Before', 'After']) {
    const saved = buildSession({ ...demoDraft(), tracks: [{ name }] });
    await cradle.drop([join(folder('song', { 'Ferry.ptx': saved }), 'Ferry.ptx')]);
    await expect(page.getByRole('tab', { selected: true })).toHaveText('Overview');
    await go('Tracks');
    await expect(rows).toContainText([name]);
  }
  await cradle.button('Ferry').click({ button: 'right' });
  await cradle.pick('Remove from List');
  await expect(page.getByText('Plug in a player')).toBeVisible();
});

test('of several dropped sessions the first opens, and the window says so', async ({
  cradle,
  folder,
}) => {
  const saved = buildSession(demoDraft());
  const songs = folder('songs', { 'One.ptx': saved, 'Two.ptx': saved });
  await cradle.drop([join(songs, 'One.ptx'), join(songs, 'Two.ptx')]);
  await expect(cradle.page.getByText('one session at a time')).toBeVisible();
  await expect(cradle.page.getByRole('heading', { level: 1 })).toHaveText('One.ptx');
});

test('picking a field in the block view lights its bytes', async ({ cradle }) => {
  const { page, go, search, press } = partsOf(cradle);
  const tree = page.getByRole('treegrid', { name: 'Blocks' });
  const fields = page.getByRole('grid', { name: 'Fields' });
  const lit = page.locator('.hex-digits mark');
  await cradle.menu('demo-session');
  await go('Blocks');
  await tree.getByText('Sample rate and bit depth').click();
  await fields.getByText('48000').click();
  await expect(lit).toHaveText(['80', 'bb', '00', '00']);
  await page.locator('.hex-digits').getByText('10').nth(1).click();
  await expect(fields.getByRole('row', { selected: true })).toContainText('16');

  await tree.getByText('Audio files').click();
  await press('ArrowRight', 'ArrowRight');
  await expect(fields).toContainText('"Audio Files"');
  await press('ArrowLeft', 'ArrowLeft');
  await expect(tree.getByText('Folder tree')).toBeHidden();
  await search.fill('0x2077');
  await tree.getByText('Memory location').first().click();
  await fields.getByText('"Intro"').click();
  await expect(page.locator('.hex-text mark')).toHaveText([...'....Intro']);
  await cradle.expectAccessible();
});

test('250 tracks and 3,000 clips keep only what is in view', async ({ cradle, folder }) => {
  const { page, go, rows, timeline, picked } = partsOf(cradle);
  const large = buildSession(largeDraft({ tracks: 250, clips: 3000 }));
  await cradle.willChoose(join(folder('large', { 'Large.ptx': large }), 'Large.ptx'));
  await cradle.menu('open-session');
  await go('Clips');
  await expect(page.getByText('3,000 clips')).toBeVisible();
  expect(await rows.count()).toBeLessThan(100);

  await go('Timeline');
  await timeline.evaluate((element) => element.scrollTo({ top: element.scrollHeight }));
  await timeline.getByText('Track 250').click();
  await page.keyboard.press('End');
  await expect(picked).toContainText('Take 250-12');
  expect(await page.locator('.timeline-head').count()).toBeLessThan(40);
});

test('damage is said, markup stays text and other files are declined', async ({
  cradle,
  folder,
}) => {
  const { page, go, rows } = partsOf(cradle);
  const name = '<img src=x onerror=alert(1)>';
  const whole = buildSession({ ...demoDraft(), tracks: [{ name }] });
  const root = folder('odd', { 'Cut.ptx': whole.slice(0, -200), 'Kernel.ptx': '.version 8.0\n' });
  await cradle.drop([join(root, 'Cut.ptx')]);
  await expect(page.getByText('This session is damaged, and')).toBeVisible();
  await expect(page.getByText('The file is cut short')).toBeVisible();
  await cradle.expectAccessible();
  await go('Tracks');
  await expect(rows).toContainText([name]);

  await cradle.drop([join(root, 'Kernel.ptx')]);
  await expect(page.getByText('NVIDIA PTX')).toBeVisible();
  await cradle.willChoose(join(root, 'Cut.ptx'));
  await cradle.button('Open Another…').click();
  await expect(page.getByRole('heading', { name: 'Cut.ptx' })).toBeVisible();
});
