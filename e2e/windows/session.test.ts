import { readFileSync } from 'node:fs';
import { dirname, join, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { makeDemoSession } from '../../electron/engine/session/demo.ts';
import { command } from '../../scripts/paths.ts';
import { run } from '../../scripts/run.ts';
import { cradle, plugIn } from './wine.ts';

test('a session reads as on Linux, and is exported to a drive’s root', async () => {
  const session = await makeDemoSession();
  plugIn('H', dirname(session));
  const stick = plugIn('F');
  const onLinux = JSON.parse(run(process.execPath, [command, 'session', session, '--json']));
  const onWindows = await cradle(
    'session',
    `H:\\${win32.basename(session)}`,
    '--midi',
    'F:\\a.mid',
  );
  expect(onWindows.tracks).toEqual(onLinux.tracks);
  expect(readFileSync(join(stick, 'a.mid'), 'latin1')).toMatch(/^MThd/);
});
