import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { openPlayer } from '../players/open.ts';
import { infoFile, simulateRockbox } from '../players/rockbox/testing/simulator.ts';
import { keepPlays, playsOf } from '../plays/history.ts';
import { saveScrobblerLog } from '../plays/scrobble.ts';
import { openVolume } from '../storage/disk.ts';
import { contentsOf, newPlayer, playerAt } from '../testing/players.ts';
import { corpus, scratch, writeFiles } from '../testing/scratch.ts';
import { album } from '../testing/synced.ts';

beforeEach(() => {
  vi.stubEnv('CRADLE_HOME', scratch());
  vi.stubEnv('TZ', 'Europe/Berlin');
});
afterEach(() => void vi.unstubAllEnvs());

const open = async (root: string) => openPlayer(await openVolume(root));
const pathOf = (number: number) => `Music/Sea Band/Sea/0${number} Sea${number}.mp3`;
const seconds = (clock: string) => Date.parse(`${clock}Z`) / 1000;
/** A track of ten minutes that was left at `clock`, after `minutes`. */
const line = (clock: string, minutes: number, number: number, prefix = '') =>
  `${seconds(clock)}:${minutes * 60_000}:600000:${prefix}/${pathOf(number)}\n`;

async function rockbox(files = {}) {
  const player = await newPlayer('rockbox', { ...infoFile(), ...files });
  await player.add(album('Sea', 1, 4));
  const heard = async () => (await player.tracks()).map((track) => track.heard);
  return {
    ...player,
    heard,
    write: (more: Record<string, string>) => writeFiles(player.root, more),
  };
}

async function rowsOf(root: string) {
  const out = join(scratch(), 'out.log');
  const saved = await saveScrobblerLog((await playsOf(await open(root))).plays, out);
  const rows = readFileSync(out, 'utf8').split('\n').slice(3, -1);
  const told = rows.map((row) => {
    const [, , title, , , mark, time] = row.split('\t');
    return `${title} ${mark} ${new Date(Number(time) * 1000).toISOString().slice(0, 16)}`;
  });
  return { told, ...saved };
}

it('tells finished from begun, and remembers it once the log is gone', async () => {
  const player = await rockbox();
  player.write({
    '.rockbox/playback_0001.log': line('2025-01-10T08:10', 9.7, 1),
    '.rockbox/playback.log':
      line('2025-01-11T08:10', 2, 2, '/<microSD0>') +
      line('2025-01-11T09:00', 10, 4, '/<microSD1>'),
    'Music/Sea Band/Sea.bmark': '>0;2;0;0;4000;0;0;/Music/Sea Band/Sea/;03 Sea3.mp3\n',
  });
  const expected = [
    { finished: true, positionMs: 0, lastPlayedAt: Date.parse('2025-01-10T07:00:18Z') },
    { finished: false, positionMs: 120_000 },
    { finished: false, positionMs: 4000 },
    undefined,
  ];
  expect(await player.heard()).toEqual(expected);
  await player.rate('Sea4', 3);
  for (const name of ['playback_0001.log', 'playback.log'])
    rmSync(join(player.root, '.rockbox', name));
  expect(await player.heard()).toEqual(expected);
});

it('takes a resume point that has gone for the end, but not a count alone', async () => {
  const player = await rockbox({ '.rockbox/config.cfg': 'autoresume enable: on\n' });
  const firmware = simulateRockbox(player.root);
  firmware.initialize();
  firmware.set(pathOf(1), { playCount: 1, resumeMs: 90_000 });
  firmware.set(pathOf(2), { playCount: 1 });
  expect((await player.heard()).slice(0, 2)).toEqual([
    { finished: false, positionMs: 90_000 },
    undefined,
  ]);
  await player.done({ kind: 'settle' });
  firmware.set(pathOf(1), { playCount: 2, resumeMs: 0 });
  expect((await player.heard())[0]).toEqual({ finished: true, positionMs: 0 });
});

it('takes a count for a beginning where Rockbox keeps no resume points', async () => {
  const player = await rockbox();
  simulateRockbox(player.root).save([{ path: `/${pathOf(1)}`, playCount: 3 }]);
  expect((await player.heard())[0]).toEqual({ finished: false, positionMs: 0 });
});

it('writes each play once, with its start in UTC, and changes no log', async () => {
  const player = await rockbox();
  const summer = line('2025-07-01T12:10', 10, 2);
  player.write({
    '.rockbox/playback_0001.log': line('2025-01-10T12:10', 10, 1) + summer,
    '.rockbox/playback.log':
      summer +
      line('2025-07-02T12:06', 6, 3) +
      line('2025-07-03T12:10', 10, 3) +
      line('1970-01-01T00:20', 10, 4),
    '.scrobbler.log':
      '#TZ/UNKNOWN\n#ARTIST\t#ALBUM\n' +
      `Sea Band\tSea\tSea2\t2\t600\tL\t${seconds('2025-07-01T12:10')}\t\n` +
      `Other\t\tGone\t\t60\tL\t${seconds('2025-08-01T12:01')}\t\n`,
  });
  const before = contentsOf(player.root);
  const { told, listens, notices } = await rowsOf(player.root);
  expect(told).toEqual([
    'Sea1 L 2025-01-10T11:00',
    'Sea2 L 2025-07-01T10:00',
    'Sea3 L 2025-07-02T10:00',
    'Sea3 S 2025-07-03T10:00',
    'Gone L 2025-08-01T10:00',
  ]);
  expect([listens, notices]).toEqual([4, [expect.stringContaining('1 play without a date')]]);
  expect(contentsOf(player.root)).toEqual(before);
});

it('keeps plays after their track and their log have gone, and in another time zone', async () => {
  const player = await rockbox();
  player.write({ '.rockbox/playback.log': line('2025-01-10T12:10', 10, 1) });
  await player.done({ kind: 'remove', tracks: await player.ids('Sea1') });
  vi.stubEnv('TZ', 'America/Chicago');
  await keepPlays(await open(player.root));
  rmSync(join(player.root, '.rockbox/playback.log'));
  expect((await rowsOf(player.root)).told).toEqual(['Sea1 L 2025-01-10T11:00']);
});

it('gives a new track none of the plays of the one that had its path', async () => {
  const player = await rockbox();
  const earlier = line('2025-01-10T12:10', 10, 1);
  player.write({ '.rockbox/playback.log': earlier });
  await player.done({ kind: 'remove', tracks: await player.ids('Sea1') });
  await player.add(album('Sea', 9, 1));
  expect(await player.track('Sea1')).toMatchObject({ path: pathOf(1) });
  expect((await player.track('Sea1')).heard).toBeUndefined();
  player.write({ '.rockbox/playback.log': earlier + line('2025-02-10T12:10', 1, 1) });
  expect((await player.track('Sea1')).heard).toEqual({ finished: false, positionMs: 60_000 });
});

it('knows the plays from before Cradle first wrote to the player as that player’s', async () => {
  const log = { '.rockbox/playback.log': line('2025-01-10T12:10', 10, 1) };
  const [song] = Object.values(album('Sea', 1, 1));
  const player = playerAt(scratch({ ...infoFile(), ...log, [pathOf(1)]: song! }));
  await player.rate('Sea1', 3);
  await keepPlays(await open(player.root));
  rmSync(join(player.root, '.rockbox/playback.log'));
  expect((await rowsOf(player.root)).told).toEqual(['Sea1 L 2025-01-10T11:00']);
});

it('overwrites no file, and writes none in a dry run', async () => {
  const folder = scratch({ 'old.log': 'mine' });
  await expect(saveScrobblerLog([], join(folder, 'old.log'))).rejects.toMatchObject({
    code: 'exists',
  });
  await saveScrobblerLog([], join(folder, 'new.log'), { dryRun: true });
  expect(existsSync(join(folder, 'new.log'))).toBe(false);
});

it('lists the tracks although a log is too large to read', async () => {
  const player = await rockbox({ '.rockbox/playback.log': new Uint8Array(16_000_001) });
  const { contents, notices } = await player.view();
  expect([contents.tracks.length, notices]).toEqual([4, [expect.stringContaining('playback.log')]]);
});

it.skipIf(!corpus)('reads the log that Rockbox’s simulator wrote', async () => {
  const { player } = await open(join(corpus, 'rockbox/used-0x10'));
  expect(player.history!.map(({ listened, artist }) => listened && artist !== '')).toEqual([
    true,
    true,
    true,
  ]);
  expect(player.contents.tracks.filter(({ heard }) => heard?.finished)).toHaveLength(3);
});
