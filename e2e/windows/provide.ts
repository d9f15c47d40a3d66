import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { isInstalled, run } from '../../scripts/run.ts';
import { installPackages } from '../../scripts/system.ts';

/** Makes a Windows 10 of its own for the tests, and returns what takes it down. */
export default function provideWindows() {
  if (process.platform !== 'linux') throw new Error('These tests need Linux, to run Wine on.');
  if (!isInstalled('wine')) installPackages(['wine', 'wine64']);
  process.env.CRADLE_WINDOWS_NODE ||= fetchWindowsNode();
  const prefix = mkdtempSync(join(tmpdir(), 'cradle-wine-'));
  Object.assign(process.env, {
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // No .NET, no browser engine, and no entries in the desktop's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    LC_ALL: 'C.UTF-8',
  });
  run('wine', ['wineboot', '--init'], { stdio: 'ignore' });
  run('wine', ['winecfg', '-v', 'win10'], { stdio: 'ignore' });
  return () => {
    // Only this prefix's server.
    spawnSync('wineserver', ['--kill']);
    spawnSync('wineserver', ['--wait']);
    rmSync(prefix, { recursive: true, force: true });
  };
}

/** Node 20, the oldest that the command runs on. Debian 12's Wine does not start Node 24. */
function fetchWindowsNode() {
  const folder = join(
    process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
    'cradle/windows-node',
  );
  const node = join(folder, 'node.exe');
  if (existsSync(node)) return node;
  if (!isInstalled('micromamba')) {
    throw new Error('Install micromamba, or name a node.exe of Node 20 in CRADLE_WINDOWS_NODE.');
  }
  rmSync(folder, { recursive: true, force: true });
  const source = ['--platform', 'win-64', '--override-channels', '--channel', 'conda-forge'];
  run('micromamba', ['create', '--yes', '--prefix', folder, ...source, 'nodejs=20']);
  return node;
}
