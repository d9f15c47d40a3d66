// npm start [-- FILE...]
import { spawnSync } from 'node:child_process';
import { findElectron } from './electron.ts';
import { root } from './paths.ts';
import { provideLibraries } from './system.ts';

if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
  console.error('There is no display to open the window on. To see Cradle work without one, run:');
  console.error('  npm run demo');
  process.exit(1);
}

const { executablePath, args } = await findElectron();
provideLibraries(executablePath);
const { status, error } = spawnSync(executablePath, [...args, root, ...process.argv.slice(2)], {
  stdio: 'inherit',
  // npm has moved to the project's root; paths are meant from where the user stands.
  cwd: process.env.INIT_CWD,
  // Terminals inside editors set this, and it turns Electron into a plain Node.
  env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
});
if (error) throw error;
process.exitCode = status ?? 1;
