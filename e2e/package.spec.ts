import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { flac } from '../electron/engine/testing/flac.ts';
import { packageApp } from '../scripts/packaging.ts';
import { command, root } from '../scripts/paths.ts';
import { run } from '../scripts/run.ts';
import { expect, test } from './fixtures.ts';
import { commandLine } from './support/cradle.ts';
import { album, cli, setUp, stored } from './support/players.ts';

test.skip(process.platform !== 'linux', 'It knows only the layout of the Linux package.');

let output: string;
let app: ChildProcess | undefined;
const inPackage = (path: string) => join(output, 'linux-unpacked', path);

test.beforeAll(async () => {
  output = mkdtempSync(join(tmpdir(), 'cradle-package-'));
  await packageApp({ unpacked: true, output });
});
test.afterEach(async () => {
  if (app?.kill('SIGKILL')) await once(app, 'exit');
  app = undefined;
});
test.afterAll(() => rmSync(output, { recursive: true, force: true }));

/** Playwright's own launcher needs Node's inspector, which a fuse shuts. The page's still opens. */
async function start(home: string, paths: string[] = [], variables = {}) {
  const executable = inPackage('cradle-app');
  const { args, env } = await commandLine({ home, executable, paths });
  const child = spawn(executable, ['--remote-debugging-port=0', ...args], {
    env: { ...env, ...variables },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  app = child;
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  const listening = /DevTools listening on (\S+)\n/;
  await expect.poll(() => log).toMatch(listening);
  const browser = await chromium.connectOverCDP(listening.exec(log)![1]!, { noDefaults: true });
  const context = browser.contexts()[0]!;
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  await page.getByRole('navigation', { name: 'Sidebar' }).waitFor();
  return { page, log };
}

test('syncs a player with its library, and levels what it copies', async ({ folder }) => {
  const library = folder('Music', album('Old', ['A']));
  const player = setUp(folder('Gmini'), 'gmini-120');
  cli('sync', player, library, '--level', 'track');
  folder('Music', { 'New/loud.flac': flac({ seconds: 3, title: 'Loud', album: 'New' }) });
  const preferences = { version: 1, library, folders: [], sessions: [] };
  const home = folder('home', { 'window.json': JSON.stringify(preferences) });
  const { page } = await start(home, [player]);
  await expect(page.getByText('1 change in your library is waiting')).toBeVisible();
  await page
    .getByRole('navigation', { name: 'Sidebar' })
    .getByText('Archos Gmini 120')
    .click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Player Settings…' }).click();
  await page.getByLabel('Even loudness').selectOption('track');
  await page.getByRole('dialog').getByRole('button', { name: 'Save' }).click();
  await page.getByRole('button', { name: 'Review…' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Sync', exact: true }).click();
  await expect(page.getByRole('gridcell', { name: 'Loud', exact: true })).toBeVisible();

  // The source measures about −7 LUFS.
  const copy = join(player, stored(player).tracks.find(({ title }) => title === 'Loud')!.path);
  const meter = spawnSync('ffmpeg', [
    '-i',
    copy,
    '-af',
    'ebur128=framelog=verbose',
    '-f',
    'null',
    '-',
  ]);
  test.skip(meter.error !== undefined, 'There is no ffmpeg to measure the copy with.');
  expect(Number(/ I:\s+(\S+)/.exec(String(meter.stderr))?.[1])).toBeCloseTo(-18, 0);
});

test('converts a FLAC that the file manager hands it, with the FFmpeg in its archive', async ({
  folder,
}) => {
  const [home, player] = [folder('home'), folder('Walkman')];
  const music = folder('music', { 'tone.flac': flac({ seconds: 3, title: 'Tone' }) });
  const env = { ...process.env, CRADLE_HOME: home };
  const cradle = (...args: string[]) => run(process.execPath, [command, ...args], { env });
  const tracks = () => JSON.parse(cradle('list', player, '--json')).tracks;
  cradle('init', player, '--model', 'nw-s23', '--serial', '089F9EFF');

  const { page } = await start(home, [player, join(music, 'tone.flac')]);
  await expect(page.getByRole('gridcell', { name: 'Tone', exact: true })).toBeVisible();

  const [track] = tracks();
  expect(track.durationMs / 1000).toBeCloseTo(3, 0);
  // After the header, the first bytes of an MP3 frame at 192 kbit/s, under track 1's key.
  const frame = readFileSync(join(player, track.path)).subarray(32, 35);
  expect(Buffer.from(frame.map((byte) => byte ^ 0xfe)).toString('hex')).toMatch(/^fffbb/);
});

test('plays the demo session', async ({ folder }) => {
  const { page } = await start(folder('home'));
  await page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function (when) {
      if (this.buffer!.getChannelData(0).some(Boolean)) document.body.dataset.heard = 'yes';
      start.call(this, when);
    };
  });
  await page.getByRole('button', { name: 'Try a demo session' }).click();
  await page.getByRole('tab', { name: 'Timeline' }).click();
  await page.getByRole('application', { name: 'Timeline' }).press('Space');
  await expect(page.locator('body')).toHaveAttribute('data-heard', 'yes');
  await expect(page.getByRole('timer', { name: 'Position' })).not.toHaveText(/^0:00/);
});

test('has the demo music', async ({ folder }) => {
  const { page } = await start(folder('home'));
  await page.getByRole('button', { name: /demo player/i }).click();
  await page.getByRole('button', { name: 'Open Demo' }).click();
  await expect(page.getByRole('gridcell', { name: 'Dawn', exact: true })).toBeVisible();
});

test('its fuses keep it from being used as Node', async ({ folder }) => {
  const scripts = folder('scripts', { 'exit.cjs': 'process.exit(3)' });
  const { log } = await start(folder('home'), ['--inspect=0'], {
    ELECTRON_RUN_AS_NODE: '1',
    NODE_OPTIONS: `--require ${join(scripts, 'exit.cjs')}`,
  });
  expect(log).not.toContain('Debugger listening');
});

test('has drivelist’s addon outside its archive, where that was built', () => {
  const addon = 'node_modules/drivelist/build/Release/drivelist.node';
  test.skip(!existsSync(join(root, addon)), 'The addon was not built.');
  expect(existsSync(inPackage(`resources/app.asar.unpacked/${addon}`))).toBe(true);
});

test('has its icon, and the name by which the desktop knows it', () => {
  expect(readFileSync(inPackage('resources/icon.png'), 'latin1')).toMatch(/^.PNG/);
  const archive = readFileSync(inPackage('resources/app.asar'), 'latin1');
  expect(/"desktopName": "(.*)"/.exec(archive)?.[1]).toBe('app.cradle.Cradle.desktop');
});

test('carries the licences of what it bundles', () => {
  const licences = readFileSync(inPackage('resources/LICENCES.txt'), 'utf8');
  for (const name of ['react', 'music-metadata', 'drivelist', '@ffmpeg/core']) {
    expect(licences).toContain(`\n${name} `);
  }
  expect(readFileSync(inPackage('resources/licences/GPL-2.0.txt'), 'utf8')).toContain('Version 2');
});
