// npm run test:install: installs the last commit as users do, outside the checkout, and uses it.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { flac } from '../electron/engine/testing/flac.ts';
import type { PlayerContents } from '../shared/model.ts';
import { root } from './paths.ts';
import { run, usersEnvironment } from './run.ts';

const scratch = fs.mkdtempSync(join(tmpdir(), 'cradle-install-'));
const env = { ...usersEnvironment(), CRADLE_HOME: join(scratch, 'home') };

function pack(): string {
  const cwd = join(scratch, 'clone');
  run('git', ['clone', root, cwd]);
  run('npm', ['pack', '--pack-destination', scratch], { cwd, env });
  fs.rmSync(cwd, { recursive: true });
  return join(scratch, fs.readdirSync(scratch).find((name) => name.endsWith('.tgz')) ?? '');
}

function tryInstall(title: string, npmArgs: string[]): void {
  const cwd = fs.mkdtempSync(join(scratch, 'user-'));
  const isGlobal = npmArgs.includes('--global');
  run('npm', ['install', '--prefix', cwd, ...npmArgs], { cwd, env });
  const command = join(cwd, isGlobal ? 'bin' : 'node_modules/.bin', 'cradle');
  const cradle = (...args: string[]): string => run(command, args, { cwd, env });

  fs.writeFileSync(join(cwd, 'tone.flac'), flac({ seconds: 3, title: 'Tone' }));
  cradle('init', 'player', '--model', 'nw-s23', '--serial', '089F9EFF');
  cradle('add', 'player', 'tone.flac');
  const [track, ...others]: PlayerContents['tracks'] = JSON.parse(
    cradle('list', 'player', '--json'),
  ).tracks;
  assert.equal(track?.title, 'Tone');
  assert.deepEqual(others, []);
  // Three seconds at 192 kbit/s.
  const { size } = fs.statSync(join(cwd, 'player', track.path));
  assert.ok(Math.abs(size - 72_000) < 3000, `The track takes ${size} bytes.`);

  assert.ok(Array.isArray(JSON.parse(cradle('devices', '--json'))));
  console.log(`✓ ${title}`);
}

try {
  console.log(`Installing on Node ${run('node', ['--version'], { env }).trim()}`);
  const tarball = pack();
  const gitUrl = `git+${pathToFileURL(root)}`;
  const withAddon = ['--global', '--allow-scripts=drivelist'];
  tryInstall('tarball', [...withAddon, tarball]);
  tryInstall('tarball, addon not built', ['--ignore-scripts', tarball]);
  tryInstall('tarball, no drivelist', ['--omit=optional', tarball]);
  tryInstall('git URL', [gitUrl]);
  tryInstall('git URL, global', [...withAddon, gitUrl]);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
