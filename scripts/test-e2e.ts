// npm run test:e2e [-- PLAYWRIGHT ARGUMENTS]. Tests the last build.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findElectron } from './electron.ts';
import { root } from './paths.ts';
import { provideLibraries } from './system.ts';

const { executablePath } = await findElectron();
provideLibraries(executablePath, { virtualDisplay: true });
const playwright = join(root, 'node_modules', '@playwright', 'test', 'cli.js');
const { status } = spawnSync(process.execPath, [playwright, 'test', ...process.argv.slice(2)], {
  cwd: root,
  stdio: 'inherit',
  env: { ...process.env, CRADLE_ELECTRON: executablePath },
});
process.exitCode = status ?? 1;
