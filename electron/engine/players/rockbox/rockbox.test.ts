import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { AudioFormat } from '../../../../shared/audio-format.ts';
import { decodeEntries, decodeIndex } from '../../../../shared/formats/rockbox/database.ts';
import { sample } from '../../audio/testing/samples.ts';
import { mp3, wav } from '../../testing/music.ts';
import { playerAt } from '../../testing/players.ts';
import { corpus, scratch } from '../../testing/scratch.ts';
import { rockboxFirmware } from './firmware.ts';
import { infoFile, simulateRockbox } from './testing/simulator.ts';

const tracks = {
  'Music/a.mp3': mp3({ seed: 1, title: 'A' }),
  'Music/三.mp3': mp3({ seed: 2, title: 'B' }),
};
const rockboxWith = (files = {}) => playerAt(scratch({ ...infoFile(), ...tracks, ...files }));

describe('a Rockbox player', () => {
  it('is named after its target, and keeps the letters of names', async () => {
    const player = rockboxWith(infoFile('ipodvideo'));
    expect((await player.view()).model).toMatchObject({
      id: 'rockbox',
      name: 'Rockbox (ipodvideo)',
    });
    await player.add({ 'a.mp3': mp3({ seed: 3, title: 'Ёж', artist: 'Señal', album: '三' }) });
    expect((await player.track('Ёж')).path).toBe('Music/Señal/三/Ёж.mp3');
  });

  it('lists more than MP3 where its list of features is empty', async () => {
    const player = rockboxWith({ ...infoFile('x', ''), 'Music/c.wav': wav() });
    expect((await player.tracks()).map(({ path }) => path)).toContain('Music/c.wav');
  });

  it.each<[Partial<AudioFormat>, string, boolean]>([
    [{ codec: 'opus', container: 'ogg' }, 'swcodec', true],
    [{ codec: 'alac', sampleRate: 96_000, bitsPerSample: 24 }, 'swcodec', true],
    [{}, 'swcodec', true],
    [{}, 'lcd_bitmap', false],
    [{ highEfficiency: true }, 'swcodec', false],
    [{ highEfficiency: true }, 'swcodec:codec_aac_he', true],
    [{ codec: 'flac', container: 'flac', maxBlockSize: 4608 }, 'swcodec', true],
    [{ codec: 'flac', container: 'flac', maxBlockSize: 8192 }, 'swcodec', false],
    [{ codec: 'ape', container: 'ape', compressionLevel: 1000 }, 'swcodec', true],
    [{ codec: 'ape', container: 'ape', compressionLevel: 2000 }, 'swcodec', false],
    [{ channels: 6 }, 'swcodec', false],
    [{ codec: 'wma-lossless', container: 'asf' }, 'swcodec', false],
  ])('plays %j with %s: %s', (change, features, plays) => {
    const aac = { codec: 'aac', container: 'mp4', channels: 2, sampleRate: 44_100 } as const;
    const firmware = rockboxFirmware({ root: '', features: features.split(':') });
    expect(firmware.plays({ ...aac, bitsPerSample: 0, bitrate: 96, ...change })).toBe(plays);
  });

  it.each([
    ['swcodec:albumart', ['A.mp3', 'cover.jpg']],
    ['swcodec', ['A.mp3']],
  ])('with %s gets %j for an album, and loses them with it', async (features, names) => {
    const player = rockboxWith(infoFile('x', features));
    await player.add({
      'One/a.mp3': mp3({ seed: 3, title: 'A', artist: 'Ash', album: 'One' }),
      'One/folder.png': sample('red.png'),
    });
    expect(readdirSync(join(player.root, 'Music/Ash/One')).sort()).toEqual(names);
    const added = (await player.tracks()).filter(({ origin }) => origin).map(({ id }) => id);
    await player.done({ kind: 'remove', tracks: added });
    expect(readdirSync(join(player.root, 'Music'))).not.toContain('Ash');
  });

  it('keeps music and playlists in the folder that a boot card names', async () => {
    const player = playerAt(
      scratch({ 'rockbox_main.clip+': '/alt\n', 'alt/.rockbox/rockbox-info.txt': 'Target: x' }),
    );
    await player.add({ 'a.mp3': mp3({ title: 'A' }) }, { folder: 'F', playlist: 'Mix' });
    expect(player.read('alt/Playlists/Mix.m3u8').toString()).toBe('#EXTM3U\n../Music/F/A.mp3\n');
    simulateRockbox(player.root, { folder: 'alt/.rockbox' }).save([
      { path: '/Music/F/A.mp3', playCount: 2 },
    ]);
    expect(await player.tracks()).toMatchObject([{ path: 'alt/Music/F/A.mp3', playCount: 2 }]);
  });
});

describe('playlists on Rockbox', () => {
  it.each([
    ['', '../Music/三.mp3'],
    ['/<microSD0>', '/<microSD0>/Music/三.mp3'],
  ])('spell a path as its database does, behind “%s”', async (prefix, line) => {
    const player = rockboxWith();
    simulateRockbox(player.root, { prefix }).initialize();
    expect((await player.makeList('Größe', 'B')).notices).toEqual([]);
    expect(player.read('Playlists/Größe.m3u8').toString()).toBe(`#EXTM3U\n${line}\n`);
    expect(await player.lists()).toEqual({ Größe: ['B'] });
  });

  it.each([
    ['/<microSD0>/My/Lists/', 'My/Lists'],
    ['/<microSD1>/Lists', 'Playlists'],
    ['/../Lists', 'Playlists'],
    ['/.rockbox/lists', 'Playlists'],
  ])('go where the setting %s says, if Cradle may write there', async (setting, folder) => {
    const player = rockboxWith({ '.rockbox/config.cfg': `playlist catalog directory: ${setting}` });
    await player.makeList('Mix', 'A');
    expect(readdirSync(join(player.root, folder))).toEqual(['Mix.m3u8']);
  });

  it('are read as it saves them, and keep the lines for its card', async () => {
    const card = '/<microSD1>/Music/a.mp3';
    const player = rockboxWith({
      'Playlists/Saved.m3u8': `\ufeff/<microSD0>/Music/三.mp3\n${card}\n/Music/a.mp3\n`,
    });
    expect(await player.lists()).toEqual({ Saved: ['B', 'A'] });
    expect(await player.findings()).toEqual([]);
    await player.done({ kind: 'remove', tracks: await player.ids('A') });
    expect(player.read('Playlists/Saved.m3u8').toString()).toContain(`三.mp3\n${card}\n`);
  });
});

type ExpectedRecord = { filename: string; title: string; rating: number; flags: number } & Record<
  string,
  unknown
>;

describe.skipIf(!corpus)('volumes that Rockbox wrote', () => {
  const copyOf = (name: string) => {
    const root = scratch();
    cpSync(join(corpus, 'rockbox', name), root, { recursive: true });
    return playerAt(root);
  };

  it.each(['fresh-0x0f', 'fresh-0x10', 'used-0x10'])('read as expected: %s', async (name) => {
    const player = copyOf(name);
    const expected = JSON.parse(readFileSync(join(corpus, 'rockbox/expected.json'), 'utf8'))[name];
    const live = (expected.entries as ExpectedRecord[]).filter(({ flags }) => !(flags & 1));
    const index = decodeIndex(player.read('.rockbox/database_idx.tcd'));
    const entries = decodeEntries(player.read('.rockbox/database_4.tcd'), index);
    const listed = await player.tracks();
    expect([entries.length, listed.length]).toEqual([live.length, live.length]);
    for (const { filename, rating, playcount: playCount, title, ...words } of live) {
      expect(entries.find(({ path }) => path === filename)?.record).toMatchObject({
        rating,
        playCount,
        year: words.year,
        trackNumber: words.tracknumber,
        durationMs: words.length,
        playedMs: words.playtime,
        lastPlayed: words.lastplayed,
        modified: words.mtime,
        flags: words.flags,
      });
      expect(listed.find(({ path }) => `/${path}` === filename)).toMatchObject({
        title: title === '<Untagged>' ? 'untagged' : title,
        rating: Math.ceil(rating / 2),
        playCount,
      });
    }
  });

  it('take a rating in two words, and give their playlist', async () => {
    const player = copyOf('used-0x10');
    expect(await player.lists()).toEqual({ Mix: ['One (edit)', '三 "Three"', 'Two'] });
    const expected = player.read('.rockbox/database_idx.tcd');
    expected.writeInt32LE(6, 24 + 96 + 16 * 4);
    expected.writeInt32LE(4, 24 + 96 + 23 * 4);
    await player.rate('Two', 3);
    expect(player.read('.rockbox/database_idx.tcd')).toEqual(expected);
  });
});
