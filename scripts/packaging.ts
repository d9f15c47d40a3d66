import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { build, type Configuration } from 'electron-builder';
import manifest from '../package.json' with { type: 'json' };
import { findElectron, isOfficial } from './electron.ts';
import { root } from './paths.ts';
import { standInVersion } from './stand-in/compile.ts';

interface Options {
  /** Only the unpacked app, without installers. */
  unpacked: boolean;
  output?: string;
}

/** Packages the last build for this system, as electron-builder.yml says. */
export async function packageApp({ unpacked, output = 'release' }: Options): Promise<void> {
  const electron = await findElectron();
  if (!unpacked && !isOfficial(electron)) {
    throw new Error('Installers are built only on the official Electron. Try --dir.');
  }
  const omitsDeb = !unpacked && process.platform === 'linux' && !hasHomePage();
  if (omitsDeb) console.error('No deb is built: it needs a `homepage` in package.json.');
  const config = isOfficial(electron)
    ? { electronDist: join(root, 'node_modules', 'electron', 'dist') }
    : onStandIn(dirname(electron.executablePath));
  await build({
    projectDir: root,
    dir: unpacked,
    ...(omitsDeb && { linux: ['AppImage'] }),
    publish: 'never',
    config: { ...config, directories: { output } },
  });
}

/** electron-builder also takes a repository on GitHub for one. */
function hasHomePage(): boolean {
  const origin = spawnSync('git', ['remote', 'get-url', 'origin'], { cwd: root, encoding: 'utf8' });
  return 'homepage' in manifest || /github\.com/.test(origin.stdout ?? '');
}

/** The stand-in's own entry is copied into the archive, where the fuses allow it to run. */
function onStandIn(electronDist: string): Configuration {
  return {
    electronDist,
    electronVersion: standInVersion,
    files: [{ from: join(electronDist, 'resources', 'app'), to: 'stand-in', filter: '*.cjs' }],
    extraMetadata: { main: 'stand-in/entry.cjs' },
    // Electron 25 has no such fuse.
    beforePack({ packager }) {
      delete packager.config.electronFuses?.grantFileProtocolExtraPrivileges;
    },
  };
}
