// npm run demo: puts the demo music on a virtual Walkman with the command, and lists it.
import { mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { command, root } from './paths.ts';
import { run } from './run.ts';

const player = mkdtempSync(join(tmpdir(), 'cradle-walkman-'));
const music = join('resources', 'demo');
const albums = readdirSync(join(root, music)).map((album) => join(music, album));

function cradle(...args: string[]): void {
  console.log(`\n$ cradle ${args.map((arg) => (arg.includes(' ') ? `"${arg}"` : arg)).join(' ')}`);
  run(process.execPath, [command, ...args], { cwd: root, stdio: 'inherit' });
}

cradle('init', player, '--model', 'nw-s23', '--serial', '089F9EFF');
cradle('add', player, ...albums);
cradle('list', player);
console.log('\nThe player is yours to play with. For the other commands: npm run cradle -- --help');
