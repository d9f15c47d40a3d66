import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findElectron } from './electron.ts';
import { root } from './paths.ts';
import { provideLibraries, withVirtualDisplay } from './system.ts';

/** Runs Playwright's tests on a display of their own, and returns its exit status. */
export async function runPlaywright(args: string[]): Promise<number> {
  const { executablePath } = await findElectron();
  provideLibraries(executablePath, { virtualDisplay: true });
  const playwright = join(root, 'node_modules', '@playwright', 'test', 'cli.js');
  const { status } = await withVirtualDisplay((env) =>
    spawnSync(process.execPath, [playwright, 'test', ...args], {
      cwd: root,
      stdio: 'inherit',
      env: { ...env, CRADLE_ELECTRON: executablePath },
    }),
  );
  return status ?? 1;
}
