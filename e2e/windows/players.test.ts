import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { flac } from '../../electron/engine/testing/flac.ts';
import { mp3 } from '../../electron/engine/testing/music.ts';
import { scratch } from '../../electron/engine/testing/scratch.ts';
import { album, filesIn } from '../support/players.ts';
import { attempt, cradle, listed, onZ, plugIn, setUp, unplug } from './wine.ts';

test.each(['nw-s23', 'gmini-220', 'clip-plus'])(
  'a %s at a drive’s root is set up, filled, given a playlist and exported',
  async (model) => {
    const [player, stick] = [plugIn('E'), plugIn('F')];
    const music = scratch({
      'a.mp3': mp3({ seed: 1, title: 'Café', artist: 'Zoë', album: 'Why?' }),
      'b.mp3': mp3({ seed: 2, title: 'NUL', artist: 'AC/DC', album: 'Etc.' }),
    });
    await setUp('E:\\', model);
    await cradle('add', 'E:\\', onZ(music));
    const { idOf, tracks } = await listed('E:\\');
    expect(filesIn(player)).toEqual(expect.arrayContaining(tracks.map(({ path }) => path)));

    await cradle('playlist', 'create', 'e:/', 'Été', idOf('NUL'), idOf('Café'));
    await cradle('playlist', 'export', 'E:', 'Été', 'F:\\');
    const playlist = readFileSync(join(stick, 'Été.m3u8'), 'utf8');
    const entries = playlist.split(/\r?\n/).filter((line) => /^[^#\ufeff]/.test(line));
    expect(entries.map((entry) => existsSync(join(stick, entry)))).toEqual([true, true]);

    await cradle('remove', 'E:\\', idOf('NUL'));
    expect(await listed('E:\\')).toMatchObject({ titles: ['Café'], lists: { Été: ['Café'] } });
    const other = plugIn('F');
    await cradle('export', 'E:\\', 'F:\\');
    const exported = filesIn(other);
    expect(exported.filter((path) => !path.endsWith('.m3u8'))).toEqual(['Zoë/Why/Café.mp3']);
    expect(exported).toContain('Été.m3u8');
  },
);

test('a FLAC is converted', async () => {
  plugIn('E');
  await setUp('E:\\', 'nw-s23');
  await cradle('add', 'E:\\', onZ(scratch({ 'a.flac': flac({ seconds: 3, title: 'Tone' }) })));
  const [track] = (await listed('E:\\')).tracks;
  expect([track?.title, Math.round(track!.durationMs / 1000)]).toEqual(['Tone', 3]);
});

test('a library is known in another letter case, and under another drive letter', async () => {
  plugIn('E');
  const disk = plugIn('H', scratch(album('Music/Tides', ['A', 'B', 'C', 'D', 'E', 'F'])));
  await setUp('E:\\', 'gmini-220');
  await cradle('sync', 'E:\\', 'H:\\Music');

  rmSync(join(disk, 'Music/Tides/1.mp3'));
  const respelled = await cradle('sync', 'E:\\', 'h:\\MUSIC', '--delete');
  expect(respelled.changes).toMatchObject([{ action: 'remove', title: 'A' }]);

  unplug('H');
  plugIn('J', disk);
  rmSync(join(disk, 'Music/Tides/2.mp3'));
  const moved = await cradle('sync', 'E:\\', 'J:\\Music', '--delete');
  expect(moved.changes).toMatchObject([{ action: 'remove', title: 'B' }]);
});

test('a library may be a whole drive, with a playlist in Windows’ own paths', async () => {
  plugIn('E');
  const playlist = 'h:\\tides\\2.MP3\r\nTides\\1.mp3\r\n';
  plugIn('H', scratch({ ...album('Tides', ['A', 'B']), 'Mix.m3u': playlist }));
  await setUp('E:\\', 'clip-plus');
  await cradle('sync', 'E:\\', 'H:\\');
  expect(await listed('E:\\')).toMatchObject({ titles: ['A', 'B'], lists: { Mix: ['B', 'A'] } });
  expect((await cradle('sync', 'E:\\', 'H:\\')).changes).toEqual([]);
});

test('wildcards are expanded', async () => {
  plugIn('E');
  const music = plugIn('H', scratch({ ...album('One', ['A', 'B']), ...album('Two', ['C']) }));
  await setUp('E:\\', 'gmini-220');
  await cradle('add', 'E:\\', 'H:\\*\\1.mp?');
  expect((await listed('E:\\')).titles).toEqual(['A', 'C']);

  await cradle('wrap', 'H:\\All_MP3WRAP.mp3', 'H:\\One\\*.MP3');
  await cradle('wrap', '--append', 'H:\\All_MP3WRAP.mp3', 'H:\\T*\\*');
  await cradle('unwrap', 'H:\\All_MP3WRAP.mp3', 'H:\\Parts');
  expect(filesIn(join(music, 'Parts'))).toHaveLength(3);
});

test('players are found without the addon, past an empty card slot', async () => {
  expect((await attempt('devices')).errors).toMatch(/MSC[^]*drive letter/);
  plugIn('E');
  plugIn('F');
  plugIn('H');
  await setUp('E:\\', 'gmini-220');
  await setUp('H:\\', 'clip-plus');
  expect(await cradle('devices')).toMatchObject([
    { path: 'E:\\', model: 'gmini-220' },
    { path: 'H:\\', model: 'clip-plus' },
  ]);
  expect(await attempt('list', 'G:\\')).toMatchObject({
    status: 1,
    errors: expect.stringMatching(/G:\\.*card slot/),
  });
});
