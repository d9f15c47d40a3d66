import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fakeTable } from '../../../shared/formats/sansa/testing/tables.ts';
import { modelIds, type ModelId } from '../../../shared/player-models.ts';
import { mp3, wav } from '../testing/music.ts';
import { newPlayer, playerAt } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { identify, models } from './drivers.ts';
import { infoFile, simulateRockbox } from './rockbox/testing/simulator.ts';
import { simulateClip, versionFile } from './sansa/testing/simulator.ts';
import { setUpPlayer } from './set-up.ts';

const sansa = (product: string) => ({ 'version.sdk': `Product: ${product}\r\n` });
const clipFolders = { 'MUSIC/a': '', 'PODCASTS/a': '', 'AUDIOBOOKS/a': '' };
const described = { '.is_audio_player': '' };

describe('recognising a player', () => {
  it('has a driver for every model', () => {
    expect(models.map(({ id }) => id).sort()).toEqual([...modelIds].sort());
  });

  it.each<[ModelId | undefined, Record<string, string | Uint8Array>]>([
    ['clip-plus', { 'VERSION.SDK': versionFile['version.sdk'] }],
    ['clip-plus', { 'MTABLE.SYS': fakeTable([{ path: 'a.mp3', drive: 1 }]) }],
    ['clip-plus', { ...versionFile, ...described }],
    ['clip-plus', { ...clipFolders, '.cradle/state.json': '' }],
    ['clip', sansa('Clip')],
    ['clip-zip', { ...sansa('Clip Zip'), 'MTABLE.SYS': fakeTable([{ path: 'a.mp3' }]) }],
    ['fuze-plus', sansa('Sansa Fuze+')],
    ['generic', sansa('Clip Voice')],
    ['generic', described],
    ['rockbox', { ...versionFile, ...infoFile() }],
    ['rockbox', { ...described, '.rockbox/database_idx.tcd': '' }],
    ['rockbox', { 'rockbox_main.clip+': '' }],
    [undefined, { ...described, '.is_not_audio_player': '' }],
    [undefined, { 'MTABLE.SYS': fakeTable([{ path: 'a.mp3' }], { headerBytes: 36 }) }],
    [undefined, clipFolders],
  ])('finds %s in case %#', async (model, files) => {
    expect(await identify(scratch(files))).toBe(model);
  });

  it.each<[ModelId, Record<string, string>, ModelId]>([
    ['clip-plus', sansa('Clip Zip'), 'clip-zip'],
    ['clip-plus', sansa('e260'), 'generic'],
    ['clip-plus', infoFile('ipodvideo'), 'rockbox'],
    ['clip-plus', { ...versionFile, ...infoFile() }, 'clip-plus'],
    ['clip-plus', described, 'clip-plus'],
    ['sport-go', sansa('e260'), 'sport-go'],
    ['generic', infoFile(), 'rockbox'],
    ['generic', { ...described, ...versionFile }, 'clip-plus'],
    ['rockbox', versionFile, 'clip-plus'],
  ])('takes a %s that turns out to hold %j for a %s', async (stored, files, model) => {
    const { root } = await newPlayer(stored);
    writeFiles(root, files);
    expect(await identify(root)).toBe(model);
  });

  it.each(['gmini-120', 'clip-plus', 'clip-zip', 'rockbox', 'generic'] as const)(
    'knows a %s again when Cradle’s state is lost',
    async (model) => {
      const { root } = await newPlayer(model);
      writeFiles(root, { '.cradle/state.json': '' });
      expect(await identify(root)).toBe(model);
    },
  );

  it.each<[ModelId, Record<string, string>]>([
    ['clip-plus', sansa('Fuze')],
    ['rockbox', versionFile],
    ['clip-plus', infoFile('ipodvideo')],
    ['generic', { 'lib.jbm': '' }],
  ])('does not set up a %s on %j', async (model, files) => {
    await expect(setUpPlayer(scratch(files), model)).rejects.toThrow(/another player/);
  });

  it.each(['OMGAUDIO/10F00/a.OMA', 'mp3fm/DvID.dat'])('refuses a Walkman with %s', async (path) => {
    const root = scratch({ [path]: 'x', 'ESYS/other': 'x' });
    await expect(playerAt(root).view()).rejects.toThrow(/OMGAUDIO/);
    for (const model of ['nw-s23', 'generic'] as const)
      await expect(setUpPlayer(root, model)).rejects.toThrow(/OMGAUDIO/);
    expect(readdirSync(root)).toHaveLength(2);

    const withIndex = await newPlayer('nw-s23');
    writeFiles(withIndex.root, { [path]: 'x' });
    expect(await identify(withIndex.root)).toBe('nw-s23');
  });
});

describe('switching firmware', () => {
  async function clipWithRockbox() {
    const player = await newPlayer('clip-plus', {
      ...versionFile,
      ...infoFile(),
      'MUSIC/a.mp3': mp3({ seed: 1, title: 'A' }),
      'MUSIC/b.mp3': mp3({ seed: 2, title: 'B' }),
    });
    const [clip, rockbox] = [
      simulateClip(player.root),
      simulateRockbox(player.root, { prefix: '/<microSD0>' }),
    ];
    await clip.refresh();
    rockbox.initialize();
    const switchTo = async (id: ModelId) => {
      await setUpPlayer(player.root, id);
      await player.done({ kind: 'settle' });
      expect(await player.view()).toMatchObject({ model: { id }, unsettled: false });
    };
    return { player, clip, rockbox, switchTo };
  }

  it('carries the newest stars over, each way', async () => {
    const { player, clip, rockbox, switchTo } = await clipWithRockbox();
    expect((await player.view()).model.alternatives).toEqual(['rockbox']);
    clip.rate('MUSIC/a.mp3', 4);
    rockbox.set('MUSIC/a.mp3', { rating: 2 });
    rockbox.set('MUSIC/b.mp3', { rating: 6 });
    await switchTo('rockbox');
    expect(await player.tracks()).toMatchObject([{ rating: 4 }, { rating: 3 }]);
    expect(rockbox.record('MUSIC/a.mp3')?.rating).toBe(8);

    rockbox.set('MUSIC/a.mp3', { rating: 0 });
    await switchTo('clip-plus');
    expect(['a', 'b'].map((name) => clip.stars(`MUSIC/${name}.mp3`))).toEqual([0, 3]);
    expect(await player.track('A')).not.toHaveProperty('playCount');
  });

  it('moves playlists to where the firmware looks, with their names and order', async () => {
    const { player, switchTo } = await clipWithRockbox();
    await player.makeList('Ёж: live', 'B', 'A');
    await player.makeList('All', 'A');
    const before = {
      lists: Object.entries(await player.lists()),
      text: player.read('MUSIC/All.m3u'),
    };
    await switchTo('rockbox');
    expect(Object.entries(await player.lists())).toEqual(before.lists);
    expect(player.read('Playlists/All.m3u8').toString()).toBe('#EXTM3U\n/<microSD0>/MUSIC/a.mp3\n');
    expect(existsSync(join(player.root, 'MUSIC/All.m3u'))).toBe(false);
    await switchTo('clip-plus');
    expect(Object.entries(await player.lists())).toEqual(before.lists);
    expect(player.read('MUSIC/All.m3u')).toEqual(before.text);
  });

  it('happens by itself when Rockbox is uninstalled', async () => {
    const { player, switchTo } = await clipWithRockbox();
    await switchTo('rockbox');
    await player.makeList('Mix', 'A');
    rmSync(join(player.root, '.rockbox'), { recursive: true });
    await player.done({ kind: 'settle' });
    expect(player.read('MUSIC/Mix.m3u').toString()).toBe('#EXTM3U\r\na.mp3\r\n');
  });

  it('keeps a track that the other firmware cannot play, until it is converted', async () => {
    const player = await newPlayer('clip-plus');
    const source = scratch({ 'a.wav': wav() });
    await player.done({ kind: 'add', paths: [source], playlist: 'Mix' });
    await player.rate('a', 4);
    await setUpPlayer(player.root, 'generic');
    expect((await player.view()).notices).toEqual([expect.stringMatching(/cannot play/)]);
    await player.done({ kind: 'add', paths: [source] });
    expect(await player.tracks()).toMatchObject([
      { path: expect.stringMatching(/mp3$/), rating: 4 },
    ]);
    expect(await player.lists()).toEqual({ Mix: ['a'] });
  });

  it('to the maker’s holds on a player that Cradle has no driver for', async () => {
    expect(await identify((await newPlayer('generic', infoFile('h300'))).root)).toBe('generic');
  });
});
