import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { isInstalled, run } from './run.ts';

const electronLibraries = ['libgtk-3-0', 'libnss3', 'libgbm1', 'libasound2'];

/** Installs Debian packages when run as root, and otherwise stops with the line that does. */
export function installPackages(names: string[]): void {
  if (process.getuid?.() !== 0 || !isInstalled('apt-get')) {
    console.error('Some system packages are missing. On Debian or Ubuntu, install them with:');
    console.error(`  sudo apt-get install ${names.map(currentName).join(' ')}`);
    process.exit(1);
  }
  console.error(`Installing ${names.join(', ')}…`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update'], { env });
  run('apt-get', ['install', '-y', '--no-install-recommends', ...names.map(currentName)], { env });
}

/** From Debian 13 and Ubuntu 24.04 on, some libraries have "t64" after their names. */
function currentName(name: string): string {
  return spawnSync('apt-cache', ['show', `${name}t64`]).stdout?.length ? `${name}t64` : name;
}

/** Sees to it that Electron can start on Linux, and with `virtualDisplay` that Xvfb can. */
export function provideLibraries(executablePath: string, { virtualDisplay = false } = {}): void {
  if (process.platform !== 'linux') return;
  const missing = [
    ...(run('ldd', [executablePath]).includes('not found') ? electronLibraries : []),
    ...(virtualDisplay && !isInstalled('Xvfb') ? ['xvfb', 'fonts-dejavu-core'] : []),
  ];
  if (missing.length > 0) installPackages(missing);
}

/** Runs `work` with the environment of a display of its own. Only Linux has such a thing. */
export async function withVirtualDisplay<T>(
  work: (env: NodeJS.ProcessEnv) => T | Promise<T>,
): Promise<T> {
  if (process.platform !== 'linux') return work(process.env);
  // Xvfb picks a free display and prints its number when it is ready.
  const options = ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp'];
  const server = spawn('Xvfb', [...options, '-noreset'], { stdio: ['ignore', 'pipe', 'ignore'] });
  try {
    const [number] = await Promise.race([once(server.stdout, 'data'), once(server.stdout, 'end')]);
    if (!number) throw new Error('Xvfb did not start.');
    return await work({
      ...process.env,
      DISPLAY: `:${String(number).trim()}`,
      WAYLAND_DISPLAY: undefined,
      XDG_SESSION_TYPE: 'x11',
    });
  } finally {
    server.kill();
  }
}
