import { mkdirSync, renameSync, rmSync, symlinkSync, truncateSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { framesOf } from '../testing/firmware-view.ts';
import { flac } from '../testing/flac.ts';
import { canLink } from '../testing/links.ts';
import { mp3, mp3Frames } from '../testing/music.ts';
import {
  contentsOf,
  eachModel,
  findsFiles,
  hasFolders,
  newPlayer,
  type TestModel,
} from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { song } from '../testing/synced.ts';

async function synced(model: TestModel, extra = {}) {
  const player = await newPlayer(model);
  const library = scratch({ 'Album/a.mp3': song(1, 'A'), 'Album/c.mp3': song(3, 'C'), ...extra });
  const request = (options = {}) => ({ kind: 'sync' as const, library, delete: false, ...options });
  const sync = async (options = {}) => {
    const { changes, status } = await player.run(request(options));
    expect(status).toBe('done');
    expect((await player.plan(request(options))).idle, 'a second run has nothing to do').toBe(true);
    return changes.map(({ action, title }) => `${action} ${title}`);
  };
  await sync();
  return { player, library, sync, request, at: (path: string) => join(library, path) };
}

describe.each(eachModel)('syncing the %s', (model) => {
  it('does nothing the second time, whatever the times on the player say', async () => {
    const { player, sync, at } = await synced(model, {
      'x.flac': flac({ seconds: 0.3, sampleRate: 96000, title: 'X' }),
    });
    utimesSync(at('Album/a.mp3'), 1_000_000_001, 1_000_000_001);
    expect(await sync()).toEqual([]);
    const before = contentsOf(player.root);
    for (const path of Object.keys(before)) utimesSync(join(player.root, path), 1e9, 1e9);
    expect(await sync()).toEqual([]);
    expect(contentsOf(player.root)).toEqual(before);
  });

  it('puts a late track in its place', async () => {
    const { player, library, sync } = await synced(model);
    writeFiles(library, { 'Album/z.mp3': song(2, 'B') });
    expect(await sync()).toEqual(['add B']);
    expect(Object.values(await player.folders())).toEqual([['A', 'B', 'C']]);
  });

  it('does not copy a moved, renamed, swapped or doubled source again', async () => {
    const { player, library, sync, at } = await synced(model, { 'bare.mp3': mp3({ seed: 9 }) });
    mkdirSync(at('Moved'));
    renameSync(at('bare.mp3'), at('Moved/renamed.mp3'));
    renameSync(at('Album/a.mp3'), at('Album/t.mp3'));
    renameSync(at('Album/c.mp3'), at('Album/a.mp3'));
    renameSync(at('Album/t.mp3'), at('Album/c.mp3'));
    writeFiles(library, { 'Twin/a.mp3': song(1, 'A') });
    expect(await sync({ delete: true })).toEqual([]);
    expect(await player.titles()).toEqual(['A', 'C', 'bare']);
  });

  it('follows a library that was moved as a whole', async () => {
    const { player, library } = await synced(model);
    const moved = join(scratch(), 'Music');
    renameSync(library, moved);
    expect((await player.run({ kind: 'sync', library: moved, delete: true })).changes).toEqual([]);
    rmSync(join(moved, 'Album/a.mp3'));
    await player.run({ kind: 'sync', library: moved, delete: true });
    expect(await player.titles()).toEqual(['C']);
  });

  it('updates a changed source, and keeps the ratings and lists made on the player', async () => {
    const { player, library, sync } = await synced(model);
    await player.edit(
      { kind: 'rate', tracks: await player.ids('A'), rating: 4 },
      { kind: 'create-list', name: 'Mine', tracks: await player.ids('C', 'A') },
    );
    writeFiles(library, {
      'Album/a.mp3': song(1, 'A2'),
      'Album/c.mp3': song(3, 'C', { seed: 7, frames: 9, rating: 2 }),
    });
    expect(await sync()).toEqual(['update A2', 'update C']);
    expect([(await player.track('A2')).rating, (await player.track('C')).rating]).toEqual([4, 2]);
    expect((await player.lists()).Mine).toEqual(['C', 'A2']);
    expect(await framesOf(await player.audio('C'))).toEqual(mp3Frames({ seed: 7, frames: 9 }));
  });

  it('deletes only when asked, and only what it put there', async () => {
    const { player, library, sync, at } = await synced(model);
    await player.drop({ 'd.mp3': song(4, 'Dropped'), 'e.mp3': song(5, 'Both') });
    await player.run({
      kind: 'sync',
      library: scratch({ 'f.mp3': song(6, 'Other library') }),
      delete: false,
    });
    writeFiles(library, { 'e.mp3': song(5, 'Both') });
    expect(await sync()).toEqual([]);
    rmSync(at('Album/a.mp3'));
    rmSync(at('e.mp3'));
    expect(await sync()).toEqual([]);
    expect(await sync({ delete: true })).toEqual(['remove A']);
    expect(await player.titles()).toEqual(['Both', 'C', 'Dropped', 'Other library']);
  });

  it('refuses to empty the player for a library whose disk is not mounted', async () => {
    const { player, request, at, library } = await synced(model);
    rmSync(at('Album'), { recursive: true });
    await expect(player.run(request({ delete: true }))).rejects.toMatchObject({ path: library });
    rmSync(library, { recursive: true });
    await expect(player.run(request({ delete: true }))).rejects.toMatchObject({
      code: 'not-found',
    });
    expect(await player.titles()).toEqual(['A', 'C']);
  });

  it.skipIf(!canLink)('keeps the tracks of a part of the library that it cannot read', async () => {
    const { library, sync, at } = await synced(model, { 'Disk/d.mp3': song(4, 'D') });
    rmSync(at('Disk'), { recursive: true });
    symlinkSync(at('unmounted'), at('Disk'));
    writeFiles(library, { 'Album/a.mp3': '' });
    expect(await sync({ delete: true })).toEqual([]);
  });

  it.skipIf(!canLink)('keeps those tracks in their playlists too', async () => {
    const { player, library, sync, at } = await synced(model, {
      'Disk/d.mp3': song(4, 'D'),
      'Mix.m3u': 'Album/a.mp3\nDisk/d.mp3\nAlbum/c.mp3',
    });
    rmSync(at('Disk'), { recursive: true });
    symlinkSync(at('unmounted'), at('Disk'));
    writeFiles(library, { 'Album/a.mp3': '' });
    await sync({ delete: true });
    expect((await player.lists()).Mix).toEqual(['A', 'D', 'C']);
    mkdirSync(at('New'));
    renameSync(at('Album/a.mp3'), at('New/a.mp3'));
    writeFiles(library, { 'Mix.m3u': 'New/a.mp3\nDisk/d.mp3\nAlbum/c.mp3\nAlbum/c.mp3' });
    await sync({ delete: true });
    expect((await player.lists()).Mix).toEqual(['A', 'D', 'C', 'C']);
  });

  it('keeps a track whose file was moved and cannot be read, and removes the others', async () => {
    const { player, library, request, at } = await synced(model, {
      'd.mp3': song(4, 'D'),
      'Mix.m3u': 'Album/c.mp3\nd.mp3',
    });
    rmSync(at('Album'), { recursive: true });
    writeFiles(library, { 'New/A.mp3': '' });
    const { notices } = await player.done(request({ delete: true }));
    expect(notices).toEqual([`“A” is not removed, as ${at('New/A.mp3')} may be its file.`]);
    expect(await player.titles()).toEqual(['A', 'D']);
  });

  it('keeps a track until its successor has been converted', async () => {
    const { player, library, request, sync, at } = await synced(model);
    const successor = flac({ seconds: 1, title: 'A, remastered' });
    rmSync(at('Album/a.mp3'));
    writeFiles(library, { 'Album/a.flac': Buffer.from(successor).fill(0, 1000) });
    expect((await player.done(request({ delete: true }))).changes).toEqual([]);
    expect(await player.titles()).toEqual(['A', 'C']);
    writeFiles(library, { 'Album/a.flac': successor });
    expect(await sync({ delete: true })).toEqual(['update A, remastered']);
  });

  it('keeps a whole track whose file was cut short, converted or not', async () => {
    const files = {
      'f.flac': flac({ seconds: 3, title: 'F' }),
      'm.mp3': song(5, 'M', { frames: 201 }),
      'n.mp3': song(6, 'N', { frames: 201, sampleRate: 48000 }),
    };
    const { player, request, at } = await synced(model, files);
    const before = await player.tracks();
    for (const [path, { length }] of Object.entries(files)) truncateSync(at(path), length >> 2);
    const { skipped } = await player.done(request({ delete: true }));
    expect(skipped.map(({ path }) => path).sort()).toEqual(Object.keys(files).map(at));
    for (const { message } of skipped) expect(message).toContain('cut short');
    expect(await player.tracks()).toMatchObject(before);
  });

  it.each([44100, 48000])(
    'keeps the track of a cut MP3 of %i Hz that moved, or ends in zeros',
    async (sampleRate) => {
      const long = (seed: number, title: string) => song(seed, title, { frames: 201, sampleRate });
      const { player, library, request, at } = await synced(model, {
        'm.mp3': long(5, 'M'),
        'z.mp3': long(6, 'Z'),
      });
      const before = await player.tracks();
      rmSync(at('m.mp3'));
      writeFiles(library, {
        'New/m.mp3': long(5, 'M').subarray(0, 8192),
        'z.mp3': long(6, 'Z').fill(0, 8192),
      });
      expect((await player.done(request({ delete: true }))).skipped).toHaveLength(2);
      expect(await player.tracks()).toMatchObject(before);
    },
  );

  it('makes no second playlist when another track has taken a removed one’s id', async () => {
    const { player, sync } = await synced(model, { 'Mix.m3u': 'Album/c.mp3\nAlbum/a.mp3' });
    await player.done({ kind: 'remove', tracks: await player.ids('A') });
    await player.drop({ 'd.mp3': song(4, 'D') });
    expect(await sync()).toEqual(['add A']);
    expect((await player.lists()).Mix).toEqual(['C', 'A']);
  });

  it('follows a file that has lost the tag at its end', async () => {
    const bare = flac({ seconds: 1, title: 'F' });
    const tagged = Buffer.concat([bare, Buffer.from('TAG'.padEnd(128, '\0'))]);
    const { library, sync } = await synced(model, { 'f.flac': tagged });
    writeFiles(library, { 'f.flac': bare });
    expect(await sync()).toEqual(['update F']);
  });

  it('follows a file that an editor has shortened', async () => {
    const { library, sync } = await synced(model, { 'f.flac': flac({ seconds: 2, title: 'F' }) });
    writeFiles(library, {
      'Album/a.mp3': song(1, 'A', { frames: 9 }),
      'f.flac': flac({ seconds: 0.5, title: 'F' }),
    });
    expect((await sync()).sort()).toEqual(['update A', 'update F']);
  });

  it('syncs chosen folders and playlists, and remembers the choice', async () => {
    const player = await newPlayer(model);
    const library = scratch({
      'In/a.mp3': song(1, 'A'),
      'Inn/b.mp3': song(2, 'B'),
      'Out/c.mp3': song(3, 'C'),
      'Mix.m3u': 'Out/c.mp3',
    });
    const choice = { library, only: ['In', 'Mix.m3u'], delete: true };
    await player.run({ kind: 'sync', ...choice });
    expect(await player.titles()).toEqual(['A', 'C']);
    expect((await player.view()).settings.sync).toEqual(choice);
  });

  it('keeps the library’s playlists current, but not over an edit made on the player', async () => {
    const { player, library, sync, at } = await synced(model, {
      'Mix.m3u': 'Album/c.mp3\nAlbum/a.mp3',
      'Go.m3u': 'Album/a.mp3',
    });
    writeFiles(library, { 'Mix.m3u': 'Album/a.mp3\nAlbum/c.mp3' });
    rmSync(at('Go.m3u'));
    await sync({ delete: true });
    expect(await player.lists()).toMatchObject({ Mix: ['A', 'C'] });
    expect(await player.lists()).not.toHaveProperty('Go');
    await player.edit({ kind: 'insert', list: 'Mix', tracks: await player.ids('A') });
    await sync({ delete: true });
    writeFiles(library, { 'Mix.m3u': 'Album/c.mp3' });
    await sync({ delete: true });
    expect(await player.lists()).toMatchObject({ Mix: ['A', 'C', 'A'], 'Mix (2)': ['C'] });
  });

  it('removes nothing while a chosen folder or playlist gives no music', async () => {
    const { player, library, request } = await synced(model, {
      'Other/d.mp3': song(4, 'D'),
      'Mix.m3u': 'Other/d.mp3',
    });
    writeFiles(library, { 'Mix.m3u': Buffer.alloc(4096) });
    for (const doubtful of ['Othre', 'Mix.m3u']) {
      const outcome = await player.run(request({ only: ['Album', doubtful], delete: true }));
      expect(outcome.changes).toEqual([]);
      expect(new Set(outcome.skipped.map(({ path }) => path))).toEqual(
        new Set([join(library, doubtful)]),
      );
    }
    await player.run(request({ delete: true }));
    expect((await player.lists()).Mix).toEqual(['D']);
  });

  it('leaves alone a list of the user’s that the library’s happens to contain or equal', async () => {
    const { player, library, sync, at } = await synced(model);
    await player.makeList('Mix', 'A');
    await player.makeList('Same', 'C');
    writeFiles(library, { 'Mix.m3u': 'Album/a.mp3\nAlbum/c.mp3', 'Same.m3u': 'Album/c.mp3' });
    await sync();
    expect(await player.lists()).toMatchObject({ Mix: ['A'], 'Mix (2)': ['A', 'C'] });
    for (const name of ['Mix.m3u', 'Same.m3u']) rmSync(at(name));
    await sync({ delete: true });
    expect(await player.lists()).toMatchObject({ Mix: ['A'], Same: ['C'] });
    expect(await player.lists()).not.toHaveProperty('Mix (2)');
  });

  it('updates a FLAC and a playlist that were both moved and changed', async () => {
    const tagged = (genre: string) => flac({ seconds: 0.5, title: 'F', genre });
    const { player, library, sync, at } = await synced(model, {
      'f.flac': tagged('Rock'),
      'Mix.m3u': 'f.flac',
    });
    await player.rate('F', 3);
    for (const name of ['f.flac', 'Mix.m3u']) rmSync(at(name));
    writeFiles(library, { 'New/f.flac': tagged('Jazz'), 'New/Mix.m3u': '../Album/a.mp3\nf.flac' });
    expect(await sync({ delete: true })).toEqual(['update F']);
    expect([(await player.track('F')).rating, (await player.lists()).Mix]).toEqual([3, ['A', 'F']]);
  });

  it('replaces a track that was cut short on the player, in its place', async () => {
    const { player, sync } = await synced(model);
    await player.rate('A', 2);
    const { path, id } = await player.track('A');
    truncateSync(join(player.root, path), 4000);
    await player.run({ kind: 'repair' });
    expect(await sync()).toEqual(['update A']);
    expect(await player.track('A')).toMatchObject({ id, path, rating: 2 });
    expect(await framesOf(await player.audio('A'))).toEqual(mp3Frames({ seed: 1 }));
  });

  it('replaces a track that was cut short on the player from a source that has moved', async () => {
    const { player, sync, at } = await synced(model, { 'bare.mp3': mp3({ seed: 9 }) });
    truncateSync(join(player.root, (await player.track('bare')).path), 4000);
    renameSync(at('bare.mp3'), at('Album/bare.mp3'));
    expect(await sync()).toEqual(['update bare']);
  });

  it.skipIf(findsFiles(model))('gives an entry whose file is gone its file back', async () => {
    const { player, sync } = await synced(model);
    await player.rate('A', 5);
    await player.makeList('Mine', 'C', 'A');
    rmSync(join(player.root, (await player.track('A')).path));
    expect(await sync()).toEqual(['update A']);
    expect(await player.lists()).toEqual({
      ...(hasFolders(model) && { Album: ['A', 'C'] }),
      Mine: ['C', 'A'],
    });
    expect([(await player.track('A')).rating, await player.findings()]).toEqual([5, []]);
  });

  it.runIf(findsFiles(model))('keeps the lists of tracks that were moved by hand', async () => {
    const { player, sync } = await synced(model, { 'Mix.m3u': 'Album/c.mp3\nAlbum/a.mp3' });
    await player.makeList('Mine', 'A');
    const album = dirname(join(player.root, (await player.track('A')).path));
    renameSync(album, `${album} (live)`);
    expect(await sync()).toEqual([]);
    expect(await player.lists()).toEqual({ Mix: ['C', 'A'], Mine: ['A'] });
    expect(await player.findings()).toEqual([]);
  });

  it.runIf(findsFiles(model))(
    'keeps the rating and lists of a track that was renamed by hand',
    async () => {
      const { player, sync } = await synced(model);
      await player.makeList('Mine', 'A');
      await player.rate('A', 4);
      renameSync(join(player.root, (await player.track('A')).path), join(player.root, 'x.mp3'));
      expect(await sync()).toEqual([]);
      expect([(await player.track('A')).rating, await player.lists()]).toEqual([
        4,
        { Mine: ['A'] },
      ]);
    },
  );

  it.runIf(findsFiles(model))(
    'knows tracks that were moved or copied by hand, and then rated',
    async () => {
      const { player, library, sync } = await synced(model, {
        'x.flac': flac({ seconds: 0.3, sampleRate: 96000, title: 'X' }),
      });
      await player.rate('X', 4);
      renameSync(join(player.root, (await player.track('X')).path), join(player.root, 'X.mp3'));
      writeFiles(player.root, { 'h.mp3': song(8, 'H') });
      await player.rate('H', 5);
      writeFiles(library, { 'h.mp3': song(8, 'H') });
      expect(await sync()).toEqual([]);
      expect(await player.track('X')).toMatchObject({ path: 'X.mp3', rating: 4 });
    },
  );

  it('shrinks what it brought when a lower rate is chosen', async () => {
    const { sync } = await synced(model, { 'big.mp3': song(5, 'Big', { bitrate: 256 }) });
    expect(await sync({ bitrate: 128 })).toEqual(['update Big']);
  });

  it('refuses a library that is on the player', async () => {
    const player = await newPlayer(model);
    const request = { kind: 'sync' as const, library: player.root, delete: true };
    await expect(player.run(request)).rejects.toMatchObject({ code: 'invalid' });
  });
});
