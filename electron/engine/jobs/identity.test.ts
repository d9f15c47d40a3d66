// A track is known through any retag and rename, and keeps its stars and its playlists.
import { readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Tags } from '../../../shared/tags.ts';
import { flac } from '../testing/flac.ts';
import { mp3, wav } from '../testing/music.ts';
import { eachModel, newPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, move, song, sync } from '../testing/synced.ts';

const makers = {
  mp3: (tags: Partial<Tags>) => mp3({ seed: 5, ...tags }),
  flac: (tags: Partial<Tags>) => flac({ seconds: 0.2, ...tags }),
};

describe.each(eachModel)('a track on the %s', (model) => {
  describe.each(['mp3', 'flac'] as const)('from %s', (format) => {
    const make = makers[format];

    it.each(['sync', 'add'] as const)(
      'follows a retag and a rename, brought by %s',
      async (way) => {
        const player = await newPlayer(model);
        const library = scratch({ [`old.${format}`]: make({ title: 'Old', artist: 'A' }) });
        await (way === 'sync'
          ? sync(player, library)
          : player.done({ kind: 'add', paths: [library] }));
        await player.rate('Old', 4);
        await player.makeList('Mine', 'Old');
        rmSync(join(library, `old.${format}`));
        writeFiles(library, {
          [`B/new.${format}`]: make({ title: 'New and longer', artist: 'B' }),
        });
        expect((await sync(player, library)).did).toEqual(['update New and longer']);
        expect(await player.tracks()).toMatchObject([{ artist: 'B', rating: 4 }]);
        expect((await player.lists()).Mine).toEqual(['New and longer']);
      },
    );

    it('follows a tagger that keeps the file’s size and time', async () => {
      const player = await newPlayer(model);
      const library = scratch({ [`a.${format}`]: make({ title: 'Old' }) });
      const file = join(library, `a.${format}`);
      utimesSync(file, 1e9, 1e9);
      await sync(player, library);
      const { size } = statSync(file);
      writeFiles(library, { [`a.${format}`]: make({ title: 'New' }) });
      utimesSync(file, 1e9, 1e9);
      expect(statSync(file).size).toBe(size);
      expect((await sync(player, library)).did).toEqual(['update New']);
    });
  });

  it('is known under other tags when another program brought it, and is left alone', async () => {
    const player = await newPlayer(model);
    await player.add({ 'a.mp3': song(1, 'Theirs') });
    rmSync(join(player.root, '.cradle/state.json'));
    const library = scratch({ 'b.mp3': song(1, 'Ours'), ...album('B', 11, 1) });
    expect((await sync(player, library)).did).toEqual(['add B1']);
    rmSync(join(library, 'b.mp3'));
    expect((await sync(player, library)).did).toEqual([]);
    expect(await player.titles()).toEqual(['B1', 'Theirs']);
  });

  it('is told from a file that differs only between the samples of its identity', async () => {
    const player = await newPlayer(model);
    const first = wav({ seconds: 1 });
    const second = Buffer.from(first).fill(0, 20_000, 20_100);
    await player.add({ 'a/take.wav': first });
    await player.add({ 'b/take.wav': second, 'c/take.wav': first });
    expect(await player.titles()).toEqual(['take', 'take']);
  });

  it('stays, with its stars, when another song is saved under its file’s name', async () => {
    const player = await newPlayer(model);
    const library = scratch({ 'a.mp3': song(1, 'Old') });
    await sync(player, library);
    await player.rate('Old', 5);
    writeFiles(library, { 'a.mp3': song(2, 'New', { frames: 200 }) });
    expect((await sync(player, library, { delete: false })).did).toEqual(['add New']);
    expect([(await player.track('Old')).rating, (await player.track('New')).rating]).toEqual([
      5, 0,
    ]);
  });

  it('keeps its stars and lists when its file becomes another format', async () => {
    const player = await newPlayer(model);
    const library = scratch({ 'one.mp3': mp3() });
    await sync(player, library);
    await player.rate('one', 4);
    await player.makeList('Mine', 'one');
    rmSync(join(library, 'one.mp3'));
    writeFiles(library, { 'one.flac': flac({ seconds: 0.3 }) });
    expect((await sync(player, library)).did).toEqual(['update one']);
    expect([(await player.track('one')).rating, (await player.lists()).Mine]).toEqual([4, ['one']]);
  });

  it('stays beside a sampler’s track with the same audio', async () => {
    const player = await newPlayer(model);
    const library = scratch({ 'a.mp3': song(1, 'Hit') });
    await sync(player, library);
    writeFiles(library, { 'Sampler/a.mp3': song(1, 'Hit', { album: 'Sampler' }) });
    expect((await sync(player, library)).did).toEqual(['add Hit']);
  });

  it('keeps its place in a playlist that still has its old file name', async () => {
    const player = await newPlayer(model);
    const library = scratch({ ...album('A', 1, 3), 'Mix.m3u': 'A/3.mp3\nA/1.mp3\nA/2.mp3' });
    await sync(player, library, { only: ['Mix.m3u'] });
    move(library, 'A/1.mp3', 'A/one.mp3');
    expect((await sync(player, library, { only: ['Mix.m3u'] })).did).toEqual([]);
    expect((await player.lists()).Mix).toEqual(['A3', 'A1', 'A2']);
  });

  it('is the one that such a line meant, among files of one name', async () => {
    const player = await newPlayer(model);
    const library = scratch({
      ...album('A', 1, 1),
      ...album('B', 11, 1),
      'Mix.m3u': 'A/1.mp3\nB/1.mp3',
    });
    await sync(player, library, { only: ['Mix.m3u'] });
    move(library, 'A/1.mp3', 'A/one.mp3');
    expect((await sync(player, library, { only: ['Mix.m3u'] })).did).toEqual([]);
    expect((await player.lists()).Mix).toEqual(['A1', 'B1']);
  });

  it('stays when a playlist brought it from a disk that is unplugged', async () => {
    const player = await newPlayer(model);
    const disk = scratch({ 'far.mp3': song(9, 'Far') });
    const library = scratch({
      ...album('A', 1, 1),
      'Mix.m3u': `${join(disk, 'far.mp3')}\nA/1.mp3`,
    });
    await sync(player, library);
    rmSync(disk, { recursive: true });
    expect((await sync(player, library)).did).toEqual([]);
    expect((await player.lists()).Mix).toEqual(['Far', 'A1']);
    writeFiles(library, { 'Mix.m3u': 'A/1.mp3' });
    expect((await sync(player, library)).did).toEqual(['remove Far']);
  });

  it('moves and changes places with its corrected tags', async () => {
    const player = await newPlayer(model);
    const files = (artist: string, [a, b]: number[]) => ({
      'Album/a.mp3': song(1, 'First', { artist, trackNumber: a }),
      'Album/b.mp3': song(2, 'Second', { artist, trackNumber: b }),
    });
    const library = scratch(files('Beetles', [2, 1]));
    await sync(player, library);
    writeFiles(library, files('Beatles', [1, 2]));
    await sync(player, library);
    const folders = await player.folders();
    expect(Object.values(folders)).toEqual([['First', 'Second']]);
    expect(Object.keys(folders).join()).not.toContain('Beetles');
    expect(await player.findings()).toEqual([]);
  });
});

it('leaves a retagged track in the folder that the user moved it to', async () => {
  const player = await newPlayer('clip-plus');
  const library = scratch({ 'a.mp3': song(1, 'Old') });
  await sync(player, library);
  await player.edit({ kind: 'move', tracks: await player.ids('Old'), folder: 'Gym' });
  writeFiles(library, { 'a.mp3': song(1, 'New') });
  await sync(player, library);
  expect(await player.paths()).toEqual(['MUSIC/Gym/01 New.mp3']);
});

describe('where folders are lists', () => {
  it('retags a track without writing its audio again', async () => {
    const player = await newPlayer('nw-s23');
    const library = scratch({ 'a.mp3': song(1, 'Old') });
    await sync(player, library);
    const file = join(player.root, (await player.track('Old')).path);
    const [{ ino }, bytes] = [statSync(file), readFileSync(file)];
    writeFiles(library, { 'a.mp3': song(1, 'New') });
    expect((await sync(player, library)).did).toEqual(['update New']);
    expect([statSync(file).ino, readFileSync(file)]).toEqual([ino, bytes]);
  });

  it('gives an album’s folder the track that a playlist had brought before', async () => {
    const player = await newPlayer('nw-s23');
    const library = scratch({ ...album('A', 1, 3), 'Mix.m3u': 'A/2.mp3' });
    await sync(player, library, { only: ['Mix.m3u'] });
    await sync(player, library);
    expect(await player.folders()).toEqual({ Mix: ['A2'], A: ['A1', 'A2', 'A3'] });
  });

  it('puts a late track in its album’s folder under the name that the user gave that', async () => {
    const player = await newPlayer('nw-s23');
    const library = scratch(album('A', 1, 2));
    await sync(player, library);
    await player.edit({ kind: 'rename-list', list: 'A', name: 'Mine' });
    writeFiles(library, album('A', 1, 3));
    await sync(player, library);
    expect(await player.folders()).toEqual({ Mine: ['A1', 'A2', 'A3'] });
  });

  it('keeps two albums of one name apart, and the rest of one with it', async () => {
    const player = await newPlayer('nw-s23');
    const hits = (seed: number, artist: string, trackNumber: number) => ({
      [`${artist}/Hits/${trackNumber}.mp3`]: song(seed, artist + trackNumber, {
        artist,
        trackNumber,
      }),
    });
    for (const files of [hits(1, 'P', 1), hits(2, 'Q', 1), hits(3, 'Q', 2), hits(4, 'P', 2)]) {
      await player.add(files);
    }
    expect(await player.folders()).toEqual({ Hits: ['P1', 'P2'], 'Q - Hits': ['Q1', 'Q2'] });
  });

  it('moves a track whose album was corrected to that album’s folder', async () => {
    const player = await newPlayer('nw-s23');
    const library = scratch({ ...album('A', 1, 1), ...album('B', 11, 1) });
    await sync(player, library);
    rmSync(join(library, 'A'), { recursive: true });
    writeFiles(library, {
      'B/2.mp3': song(1, 'B2', { album: 'B', artist: 'B Band', trackNumber: 2 }),
    });
    await sync(player, library);
    expect(await player.folders()).toEqual({ B: ['B1', 'B2'] });
  });
});
