import { spawnSync } from 'node:child_process';
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { mp3 } from '../electron/engine/testing/music.ts';
import { writeFiles } from '../electron/engine/testing/scratch.ts';
import { command } from '../scripts/paths.ts';

let folder: string;

test.beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'cradle-command-'));
  const song = (seed: number, title: string) =>
    mp3({ seed, title, artist: 'Band', album: 'Album', trackNumber: seed });
  writeFiles(folder, {
    'Album/a.mp3': song(1, 'A'),
    'Album/b.mp3': song(2, 'B'),
    'Album/c.mp3': song(3, 'C'),
  });
});
test.afterEach(() => rmSync(folder, { recursive: true }));

function cradle(...args: string[]) {
  return cradleTo('pipe', ...args);
}

function cradleTo(stdout: 'pipe' | number, ...args: string[]) {
  const env = { ...process.env, CRADLE_HOME: join(folder, 'home') };
  return spawnSync(process.execPath, [command, ...args], {
    cwd: folder,
    env,
    encoding: 'utf8',
    stdio: ['pipe', stdout, 'pipe'],
  });
}

function json(...args: string[]) {
  const { status, stdout, stderr } = cradle(...args, '--json');
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

type Listed = { tracks: { id: string; title: string }[] } & Record<
  'folders' | 'playlists',
  { name: string; tracks: string[] }[]
>;

function titles(kind: 'folders' | 'playlists', name: string) {
  const listed: Listed = json('list', 'player');
  const list = listed[kind].find((list) => list.name.endsWith(name));
  return list?.tracks.map((id) => listed.tracks.find((track) => track.id === id)!.title).join('');
}

for (const model of ['nw-s23', 'gmini-120', 'clip-plus']) {
  test(`every command works on the ${model}`, () => {
    json('init', 'player', '--model', model);
    expect(json('add', 'player', 'Album', '--dry-run').changes).toHaveLength(3);
    expect(json('list', 'player')).toMatchObject({ model, tracks: [] });
    const [a, b, c] = json('add', 'player', 'Album').changes.map(
      ({ track }: { track: string }) => track,
    );
    json('rate', 'player', a, '4');
    const [first] = json('list', 'player').tracks;
    expect(first).toMatchObject({
      id: a,
      title: 'A',
      artist: 'Band',
      album: 'Album',
      durationMs: 522,
      rating: 4,
    });
    expect(existsSync(join(folder, 'player', first.path))).toBe(true);

    json('playlist', 'create', 'player', 'Mix', c, a);
    json('playlist', 'add', 'player', 'Mix', b, a);
    json('playlist', 'move', 'player', 'Mix', c, '--at', '2');
    expect(titles('playlists', 'Mix')).toBe('ACBA');
    json('playlist', 'remove', 'player', 'Mix', a);
    json('playlist', 'rename', 'player', 'Mix', 'Best');
    expect(titles('playlists', 'Best')).toBe('CB');
    json('playlist', 'export', 'player', 'Best', 'list/best.m3u8');
    expect(readdirSync(join(folder, 'list'))).toContain('best.m3u8');
    json('playlist', 'delete', 'player', 'Best');
    expect(titles('playlists', 'Best')).toBeUndefined();

    json('move', 'player', b, '--folder', 'Other');
    expect(titles('folders', 'Other')).toBe('B');
    expect(json('export', 'player', 'out').changes).toHaveLength(3);
    json('remove', 'player', b);
    expect(json('sync', 'player', 'Album').changes).toMatchObject([{ action: 'add', title: 'B' }]);
    expect(json('sync', 'player', 'Album').idle).toBe(true);
    expect(json('check', 'player').findings).toEqual([]);
    expect(json('check', 'player', '--backups').length).toBeGreaterThan(1);
    expect(existsSync(join(folder, json('report', 'player').path, 'report.json'))).toBe(true);
    expect(json('eject', 'player').ejected).toBe(false);
  });
}

test('a sync chooses and fills, and its tracks are copied to another player and tagged there', () => {
  const titlesOn = (player: string) =>
    JSON.parse(cradle('list', player, '--json').stdout)
      .tracks.map(({ title }: { title: string }) => title)
      .sort();
  writeFiles(folder, {
    'Album/Other/d.mp3': mp3({ seed: 4, title: 'D', artist: 'Solo', album: 'Other' }),
  });
  cradle('init', 'one', '--model', 'clip-plus');
  cradle('init', 'two', '--model', 'gmini-220');
  expect(cradle('sync', 'one', 'Album', '--artist', 'SOLO').status).toBe(0);
  expect(titlesOn('one')).toEqual(['D']);
  const preview = cradle('sync', 'one', 'Album', '--album', 'album', '--delete', '--dry-run');
  expect(preview.stdout).toMatch(/^Solo - Other:\nremove .*\nBand - Album:\nadd /);
  expect(cradle('sync', 'one', 'Album', '--fill', 'random').status).toBe(0);
  expect(cradle('sync', 'one', 'Album', '--refill').status).toBe(2);

  const { changes } = JSON.parse(cradle('copy', 'one', 'two', '--json').stdout);
  const { track } = changes.find(({ title }: { title: string }) => title === 'D');
  expect(cradle('tag', 'two', track).status).toBe(2);
  expect(cradle('tag', 'two', track, '--title', 'E', '--track', '7').status).toBe(0);
  expect(titlesOn('two')).toEqual(['A', 'B', 'C', 'E']);
});

test('--at is the place that a track has afterwards', () => {
  json('init', 'player', '--model', 'nw-s23', '--serial', '089F9EFF');
  json('add', 'player', 'Album');
  json('move', 'player', '1', '--folder', 'Album', '--at', '2');
  expect(titles('folders', 'Album')).toBe('BAC');
});

test('a blank Walkman is set up by the first add, with a warning', () => {
  mkdirSync(join(folder, 'player/ESYS'), { recursive: true });
  expect(cradle('add', 'player', 'Album')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('is a guess'),
  });
});

test('a failure exits with 1 and names the file, which cannot drive the terminal', () => {
  json('init', 'player', '--model', 'nw-s23');
  const name = process.platform === 'win32' ? 'bad.mp3' : 'bad\x1b[2J.mp3';
  writeFiles(folder, { [`Album/${name}`]: 'text' });
  const { status, stderr, stdout } = cradle('add', 'player', 'Album');
  expect([status, stderr.includes('\x1b')]).toEqual([1, false]);
  expect(stderr).toMatch(/bad.*\.mp3: It is not audio/);
  expect(stdout).toContain('3 tracks added, 1 skipped');
});

test('a failure names the command that mends it', () => {
  const failure = (hint: string) => ({ status: 1, stderr: expect.stringContaining(hint) });
  expect(cradle('list', 'Album')).toMatchObject(failure('cradle library list'));
  expect(cradle('check', 'Album')).toMatchObject(failure('(cradle init)'));
  json('init', 'player', '--model', 'nw-s23');
  json('add', 'player', 'Album');
  writeFiles(folder, {
    'player/ESYS/PBLIST1.DAT': 'garbage',
    'player/ESYS/PBLIST0.DAT': 'garbage',
  });
  expect(cradle('remove', 'player', '1')).toMatchObject(failure('(cradle check --repair)'));
  expect(
    [
      cradle('check', 'player'),
      cradle('check', 'player', '--repair'),
      cradle('check', 'player'),
    ].map(({ status }) => status),
  ).toEqual([1, 0, 0]);
});

test('output that cannot be written is one line of error, and the job is done', () => {
  test.skip(!existsSync('/dev/full'), 'Only Linux has a device that is always full.');
  json('init', 'player', '--model', 'clip-plus');
  const full = openSync('/dev/full', 'w');
  const { status, stderr } = cradleTo(full, 'add', 'player', 'Album', '--json');
  closeSync(full);
  expect(stderr).toMatch(/^cradle: standard output: The disk is full.*\n$/);
  expect([status, json('list', 'player').tracks.length]).toEqual([1, 3]);
});

test('wrong usage exits with 2, and help with 0', () => {
  const wrong = [
    [],
    ['dance'],
    ['init', 'x'],
    ['init', 'x', '--model', 'zune'],
    ['rate', 'x', '1', '6'],
    ['add', 'x', 'y', '--bitrate', '7'],
  ];
  for (const args of wrong) expect(cradle(...args).status, args.join(' ')).toBe(2);
  expect(cradle('add', '--help')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--dry-run'),
  });
});
