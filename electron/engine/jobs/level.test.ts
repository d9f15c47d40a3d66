import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { crc16 } from '../../../shared/formats/mpeg/crc.ts';
import { frameHeaderAt } from '../../../shared/formats/mpeg/header.ts';
import { id3v2Length } from '../../../shared/formats/mpeg/id3.ts';
import { meterThreads } from '../audio/ffmpeg/pool.ts';
import { listBin } from '../bin/bin.ts';
import { infoFile } from '../players/rockbox/testing/simulator.ts';
import { wav } from '../testing/music.ts';
import { contentsOf, newPlayer, type TestPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { song, sync } from '../testing/synced.ts';
import { ffmpeg, hasFfmpeg } from '../testing/system-ffmpeg.ts';
import { tagsOfFile } from '../testing/tagged.ts';

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

/** Three seconds that the system's FFmpeg has encoded. */
function recording(name: string, source: string, options: string[] = []) {
  const path = join(scratch(), name);
  const tags = ['album=Sea', 'artist=Band'].flatMap((tag) => ['-metadata', tag]);
  const args = ['-f', 'lavfi', '-i', source, '-t', '3', '-ac', '2', ...tags, ...options, path];
  expect(ffmpeg(args).status).toBe(0);
  return { [`Sea/${name}`]: readFileSync(path) };
}
const noise = (db: number, colour = 'pink') =>
  `anoisesrc=c=${colour}:r=44100:seed=1,volume=${db}dB`;
/** Very quiet but for one click at half of full scale. */
const click = "aevalsrc='0.01*sin(900*t)+0.5*eq(n,50000)'";

/** As the system's FFmpeg hears it. */
function heard(file: Uint8Array) {
  const filter = 'ebur128=peak=sample:dualmono=1:framelog=verbose';
  const report = ffmpeg(['-i', '-', '-af', filter, '-f', 'null', '-'], file).stderr.toString();
  const read = (name: string) => Number(new RegExp(`${name}:\\s+(\\S+)`).exec(report)![1]);
  return { lufs: read(' I'), peakDb: read('Peak') };
}
const heardOn = async (player: TestPlayer, title: string) => heard(await player.audio(title));
const expectLevel = (lufs: number) => expect(Math.abs(lufs + 18)).toBeLessThanOrEqual(0.8);

describe.skipIf(!hasFfmpeg)('as FFmpeg measures it', () => {
  it.each(['generic', 'nw-s23'] as const)(
    'shifts MP3s and scales conversions on %s',
    async (model) => {
      const player = await newPlayer(model);
      const library = scratch({
        ...recording('loud.mp3', noise(3)),
        ...recording('mono.mp3', noise(-12), ['-ac', '1', '-q:a', '4']),
        ...recording('low.mp3', noise(-9), ['-ar', '22050']),
        ...recording('quiet.flac', noise(-15)),
        ...recording('hiss.flac', noise(-3, 'white')),
        ...recording('click.flac', click),
        ...recording('tick.mp3', click),
      });
      const before = contentsOf(library);
      await sync(player, library, { level: 'track' });
      for (const title of ['loud', 'mono', 'low', 'quiet', 'hiss']) {
        expectLevel((await heardOn(player, title)).lufs);
      }
      for (const title of ['click', 'tick']) {
        const { peakDb } = await heardOn(player, title);
        expect([peakDb <= 0, peakDb > -2.5]).toEqual([true, true]);
      }
      expect((await player.track('loud')).origin!.converted).toBeUndefined();
      expect(contentsOf(library)).toEqual(before);
    },
  );

  it('keeps an album’s tracks as far apart as they were', async () => {
    const player = await newPlayer('generic');
    const files = { ...recording('a.mp3', noise(2)), ...recording('b.mp3', noise(-4)) };
    await player.add(files, { level: 'album' });
    const [a, b] = [await heardOn(player, 'a'), await heardOn(player, 'b')];
    expect(a.lufs - b.lufs).toBeCloseTo(6, 0);
    expectLevel(10 * Math.log10((10 ** (a.lufs / 10) + 10 ** (b.lufs / 10)) / 2));
  });

  it('writes tags for Rockbox, and leaves the sound alone', async () => {
    const player = await newPlayer('rockbox', infoFile());
    const files = {
      ...recording('a.mp3', noise(2)),
      ...recording('b.flac', noise(-12)),
      ...recording('c.ogg', noise(-10)),
      ...recording('d.m4a', noise(1), ['-movflags', 'faststart']),
      ...recording('e.mka', noise(1)),
      ...recording('click.flac', click),
    };
    await player.add(files, { level: 'track' });
    for (const { path, title } of await player.tracks()) {
      const { trackGain, albumGain } = await tagsOfFile(player.read(path));
      const { lufs, peakDb } = heard(player.read(path));
      if (title !== 'click') expectLevel(lufs + trackGain!);
      expect([albumGain, peakDb + trackGain! <= 0]).toEqual([undefined, true]);
    }
    expect(await heardOn(player, 'a')).toEqual(heard(files['Sea/a.mp3']!));
  });

  it('leaves the Info frame true of the shifted sound', async () => {
    const player = await newPlayer('generic');
    await player.add(recording('a.mp3', noise(3)), { level: 'track' });
    const file = player.read((await player.track('a')).path);
    const audio = file.subarray(id3v2Length(file));
    expect(audio.readUint16BE(188)).toBe(crc16(audio.subarray(frameHeaderAt(audio, 0)!.length)));
    expect(audio.readUint16BE(190)).toBe(crc16(audio.subarray(0, 190)));
  });
});

const loud = (seed: number, title: string, tags = {}) =>
  song(seed, title, { trackGain: -6, trackPeak: 0.9, ...tags });
const levelsOn = async (player: TestPlayer) =>
  (await player.tracks()).map(({ origin }) => origin!.level?.gainDb).sort();

it('follows the setting at the next sync, with a reason, and keeps edits and stars', async () => {
  const player = await newPlayer('generic');
  const library = scratch({ 'a.mp3': loud(1, 'a'), 'b.mp3': loud(2, 'b', { genre: 'Podcast' }) });
  await sync(player, library);
  await player.edit({ kind: 'tag', tracks: await player.ids('a'), genre: 'Mine' });
  await player.rate('a', 4);
  await player.done({ kind: 'configure', level: 'track' });
  const { changes } = await sync(player, library);
  expect(changes).toMatchObject([{ title: 'a', reason: 'Its loudness is evened out by track.' }]);
  expect(await player.track('a')).toMatchObject({ genre: 'Mine', rating: 4, trackGain: 0.02 });
  expect(await levelsOn(player)).toEqual([-6.02, undefined]);
  expect((await sync(player, library, { level: 'off' })).did).toEqual(['update a']);
  expect(await player.track('a')).toMatchObject({ trackGain: -6 });
});

it.each(['generic', 'nw-s23'] as const)('stays levelled through a retag on %s', async (model) => {
  vi.stubEnv('CRADLE_HOME', scratch());
  const player = await newPlayer(model);
  const library = scratch({ 'a.mp3': loud(1, 'a'), 'b.mp3': loud(2, 'b') });
  await sync(player, library, { level: 'album' });
  writeFiles(library, { 'a.mp3': loud(1, 'A') });
  expect((await sync(player, library)).did).toEqual(['update A']);
  expect(await levelsOn(player)).toEqual([-6.02, -6.02]);
  // Its source is proof enough that it may go.
  await sync(player, library, { only: ['a.mp3'] });
  expect([await player.titles(), (await listBin()).tracks]).toEqual([['A'], []]);
});

it('levels an album anew when it has other tracks', async () => {
  const player = await newPlayer('generic');
  const library = scratch({ 'a.mp3': loud(1, 'a') });
  await sync(player, library, { level: 'album' });
  writeFiles(library, { 'b.mp3': loud(2, 'b', { trackGain: 0 }) });
  expect((await sync(player, library, { level: 'album' })).did).toEqual(['add b', 'update a']);
  expect(await levelsOn(player)).toEqual([-4.52, -4.52]);
});

it('changes no file that came another way, and says what cannot be levelled', async () => {
  const player = await newPlayer('rockbox', { ...infoFile(), 'Mine/a.mp3': loud(1, 'a') });
  const library = scratch({ 'a.mp3': loud(1, 'a'), 'b.wav': wav() });
  const { did, notices } = await sync(player, library, { level: 'track' });
  expect([did, notices]).toEqual([['add b'], [expect.stringContaining('1 track stays as it is')]]);
  expect(player.read('Mine/a.mp3')).toEqual(loud(1, 'a'));
});

it('measures a track once, for any number of players', async () => {
  const home = scratch();
  vi.stubEnv('CRADLE_HOME', home);
  const run = vi.spyOn(meterThreads, 'run');
  const library = scratch({ 'a.mp3': song(1, 'a'), 'b.mp3': song(2, 'b') });
  for (const level of ['album', 'track'] as const) {
    await sync(await newPlayer('clip-plus'), library, { level });
  }
  expect(run).toHaveBeenCalledTimes(2);
  expect(existsSync(join(home, 'cache/loudness.json'))).toBe(true);
});
