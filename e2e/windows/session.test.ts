import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { makeDemoSession } from '../../electron/engine/session/demo.ts';
import { scratch } from '../../electron/engine/testing/scratch.ts';
import { command } from '../../scripts/paths.ts';
import { attempt, plugIn } from './wine.ts';

test('a session reads and sounds as on Linux, and is exported to a drive’s root', async () => {
  const session = await makeDemoSession();
  plugIn('H', dirname(session));
  const [stick, mix] = [plugIn('F'), join(scratch(), 'mix.wav')];
  const args = [command, 'session', session, '--json', '--mix', mix];
  const onLinux = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 1e8 });
  const outputs = ['--mix', 'F:\\mix.wav', '--stems', 'F:\\', '--rpp', 'F:\\song.rpp'];
  const onWindows = await attempt('session', `H:\\${basename(session)}`, '--json', ...outputs);

  expect(onWindows.status, onWindows.errors).toBe(onLinux.status);
  const { tracks, stems } = JSON.parse(onWindows.out);
  expect(tracks).toEqual(JSON.parse(onLinux.stdout).tracks);
  expect(readFileSync(join(stick, 'mix.wav')).equals(readFileSync(mix))).toBe(true);
  expect(stems[0].path).toMatch(/^F:\\[^\\]+\.wav$/);
  expect(existsSync(join(stick, stems[0].path.slice(3)))).toBe(true);
  expect(readFileSync(join(stick, 'song.rpp'), 'utf8')).toMatch(/^<REAPER_PROJECT/);
});
