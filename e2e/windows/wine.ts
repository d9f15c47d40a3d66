import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  openSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { scratch } from '../../electron/engine/testing/scratch.ts';
import { command } from '../../scripts/paths.ts';
import type { Track, TrackList } from '../../shared/model.ts';

export const windowsNode = process.env.CRADLE_WINDOWS_NODE!;

/** Wine shows the whole of Linux as drive Z. */
export const onZ = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

/** Makes a folder that drive, in place of whatever was there, until the test ends. */
export function plugIn(letter: string, folder = scratch()) {
  unplug(letter);
  symlinkSync(folder, driveLink(letter));
  onTestFinished(() => unplug(letter));
  return folder;
}

export function unplug(letter: string) {
  rmSync(driveLink(letter), { force: true });
}

function driveLink(letter: string) {
  return join(process.env.WINEPREFIX!, 'dosdevices', `${letter.toLowerCase()}:`);
}

/** Runs a Windows program. Its output goes to files, because Node cannot use Wine's pipes. */
export async function runUnderWine(args: string[], { cwd = scratch(), env = {} } = {}) {
  const logs = scratch();
  const files = ['out', 'errors'].map((name) => openSync(join(logs, name), 'w'));
  const child = spawn('wine', args, {
    cwd,
    env: { ...process.env, CRADLE_HOME: undefined, NODE_EXTRA_CA_CERTS: undefined, ...env },
    stdio: ['ignore', ...files],
  });
  files.forEach((file) => closeSync(file));
  const [status] = await once(child, 'exit');
  const read = (name: string) => readFileSync(join(logs, name), 'utf8');
  return { status, out: read('out'), errors: read('errors') };
}

/** The command, with its files where Windows keeps them. */
export function attempt(...args: string[]) {
  const strict = onZ(join(import.meta.dirname, 'strict.cjs'));
  return runUnderWine([windowsNode, '--require', strict, onZ(command), ...args]);
}

/** The JSON of a command that has to succeed. */
export async function cradle(...args: string[]) {
  const { status, out, errors } = await attempt(...args, '--json');
  expect(status, `cradle ${args.join(' ')}\n${errors}`).toBe(0);
  return JSON.parse(out);
}

export function setUp(path: string, model: string) {
  return cradle(
    'init',
    path,
    '--model',
    model,
    ...(model === 'nw-s23' ? ['--serial', '1234ABCD'] : []),
  );
}

export async function listed(path: string) {
  const { tracks, playlists }: { tracks: Track[]; playlists: TrackList[] } = await cradle(
    'list',
    path,
  );
  const titleOf = (id: string) => tracks.find((track) => track.id === id)?.title;
  return {
    tracks,
    titles: tracks.map(({ title }) => title).sort(),
    idOf: (title: string) => tracks.find((track) => track.title === title)!.id,
    lists: Object.fromEntries(playlists.map(({ name, tracks }) => [name, tracks.map(titleOf)])),
  };
}

/** Has another Windows program open a file. Returns what makes it let go. */
export async function hold(path: string, { exclusive = false } = {}) {
  const cwd = scratch();
  // The second flag is libuv's UV_FS_O_EXLOCK, which shares the file with nobody.
  const script = `
    fs.openSync(process.argv[1], ${exclusive ? 0x10000000 : 0});
    fs.writeFileSync('holding', '');
    setInterval(() => fs.existsSync('release') && process.exit(), 50);`;
  const holder = runUnderWine([windowsNode, '--eval', script, path], { cwd });
  const release = () => {
    writeFileSync(join(cwd, 'release'), '');
    return holder.then(() => undefined);
  };
  onTestFinished(release);
  await expect.poll(() => existsSync(join(cwd, 'holding')), { timeout: 60_000 }).toBe(true);
  return release;
}
