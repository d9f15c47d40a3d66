// npm run pictures [-- SCENE...]. Takes the pictures of the manual from the last build.
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findElectron } from '../../scripts/electron.ts';
import { provideLibraries, withVirtualDisplay } from '../../scripts/system.ts';
import { takePodcasts } from '../podcasts-pictures.ts';
import { launch } from '../support/cradle.ts';
import { takeFilling } from './filling.ts';
import { makeLibrary } from './library.ts';
import { takeMeeting } from './meeting.ts';

const scenes = { meeting: takeMeeting, filling: takeFilling, podcasts: takePodcasts };
const asked = process.argv.slice(2);

const { executablePath } = await findElectron();
provideLibraries(executablePath, { virtualDisplay: true });
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'cradle-pictures-')));
const music = join(folder, 'Music');
await withVirtualDisplay(async (env) => {
  process.env = { ...env, CRADLE_ELECTRON: executablePath };
  for (const [name, takeScene] of Object.entries(scenes)) {
    if (asked.length > 0 && !asked.includes(name)) continue;
    const cradle = await launch({ home: join(folder, name) });
    try {
      if (!existsSync(music)) await makeLibrary(music, cradle.page);
      await takeScene(cradle, music);
    } finally {
      await cradle.quit();
    }
  }
}).finally(() => rmSync(folder, { recursive: true, force: true }));
