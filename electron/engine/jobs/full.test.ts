// A library larger than the player is the normal case.
import { rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { encodeId3v2 } from '../../../shared/formats/mpeg/id3.ts';
import { encodeInfoFrame } from '../../../shared/formats/mpeg/info-frame.ts';
import { groupBy } from '../../../shared/lists.ts';
import { noTags } from '../../../shared/tags.ts';
import { FatVolume, type Disk } from '../testing/fat-volume.ts';
import { flac } from '../testing/flac.ts';
import { mp3Frames } from '../testing/music.ts';
import { eachModel, newPlayer, type TestPlayer, type TestModel } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, song, sync } from '../testing/synced.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);

const frames = 240;
const albumBytes = 3 * 417 * frames;
const names = [...'ABCDEF'];

async function withRoom(model: TestModel, bytes: number) {
  const volume = new FatVolume(scratch());
  const player = await newPlayer(model, volume.root);
  const leaveFree = (free: number) => (volume.totalBytes += free - volume.freeBytes);
  leaveFree(bytes);
  return { player, volume, leaveFree };
}

/** Six albums of three tracks. The later in the alphabet, the better rated and the older. */
function sixAlbums() {
  const albums = names.map((name, at) => album(name, 10 * at + 1, 3, { frames, rating: at }));
  const library = scratch(Object.assign({}, ...albums));
  for (const [at, files] of albums.entries()) {
    for (const path of Object.keys(files))
      utimesSync(join(library, path), 1e9 - at * 1e6, 1e9 - at * 1e6);
  }
  return library;
}

/** The albums on the player, which must be whole. */
async function albumsOn(player: TestPlayer) {
  const albums = groupBy(await player.tracks(), (track) => track.album);
  expect([...albums.values()].filter(({ length }) => length !== 3)).toEqual([]);
  return [...albums.keys()].sort().join('');
}

describe.each(eachModel)('a small %s', (model) => {
  it('takes whole albums while they fit, and names the rest', async () => {
    const { player } = await withRoom(model, 2.9 * albumBytes);
    const { plan, skipped } = await sync(player, sixAlbums());
    expect(await albumsOn(player)).toBe('AB');
    expect(plan.leftOut).toEqual({ albums: 4, tracks: 12 });
    expect(skipped.map(({ code }) => code)).toEqual(Array(12).fill('no-space'));
  });

  it('never runs out of room, and lets nothing creep in later', async () => {
    const albums = Array.from({ length: 30 }, (_, at) =>
      album(`N${at}-`, 10 * at + 1, 2, { frames: 3 }),
    );
    const lists = albums.map((files, at) => ({ [`${at}.m3u`]: Object.keys(files).join('\n') }));
    const library = scratch(Object.assign({}, ...albums, ...lists));
    for (const bytes of [150_000, 250_000]) {
      const { player } = await withRoom(model, bytes);
      const { plan, skipped, changes } = await sync(player, library);
      expect([changes.length > 0, plan.overBytes > 0, skipped]).toEqual([true, true, plan.skipped]);
    }
  });

  it('keeps its fill until another is asked for, which prefers other albums', async () => {
    const { player } = await withRoom(model, 2.9 * albumBytes);
    const library = sixAlbums();
    expect((await sync(player, library, { fill: 'random' })).skipped).toEqual([]);
    const fills = [await albumsOn(player)];
    writeFiles(library, { 'G/1.mp3': song(99, 'Huge', { frames: 20 * frames }) });
    expect((await sync(player, library, { fill: 'random' })).did).toEqual([]);
    for (let time = 0; time < 2; time++) {
      await sync(player, library, { fill: 'random', refill: true });
      fills.push(await albumsOn(player));
    }
    expect([...fills.join('')].sort()).toEqual(names);
  });

  it('keeps the only copy when its replacement fails, and gives way to one that works', async () => {
    const { player, leaveFree } = await withRoom(model, 1e7);
    const library = scratch({ 'song.mp3': song(1, 'Song', { frames: 700 }) });
    await sync(player, library);
    leaveFree(70_000);
    const successor = flac({ seconds: 4, channels: 6, title: 'Song' });
    rmSync(join(library, 'song.mp3'));
    writeFiles(library, { 'song.flac': Buffer.from(successor).fill(0, 1000) });
    const { changes, skipped } = await player.done({ kind: 'sync', library, delete: true });
    expect([changes, skipped.length, await player.titles()]).toEqual([[], 1, ['Song']]);
    writeFiles(library, { 'song.flac': successor });
    expect((await sync(player, library)).did).toEqual(['update Song']);
  });

  it('keeps a track’s places in lists when its replacement is cut off at any point', async () => {
    const { player, volume, leaveFree } = await withRoom(model, 1e7);
    const library = scratch({
      'a.mp3': song(1, 'Long', { frames: 700 }),
      'b.mp3': song(2, 'Short'),
    });
    await sync(player, library);
    await player.makeList('Mine', 'Long', 'Short');
    leaveFree(150_000);
    writeFiles(library, { 'a.mp3': song(3, 'Long', { frames: 700 }) });
    const request = { kind: 'sync', library, delete: true } as const;
    const cuts: Disk[] = [];
    volume.before = (operation) => void (operation === 'rename' && cuts.push(new Map(volume.live)));
    await player.done(request);
    let wasGone = false;
    for (const disk of cuts) {
      new FatVolume(volume.root, disk).totalBytes = volume.totalBytes;
      wasGone ||= !(await player.titles()).includes('Long');
      await player.done(request);
      expect((await player.lists()).Mine).toEqual(['Long', 'Short']);
    }
    expect(wasGone).toBe(true);
  });

  it('takes a retag when it has no room for two copies', async () => {
    const { player, leaveFree } = await withRoom(model, 1e7);
    const library = scratch({ 'a.mp3': song(1, 'Old', { frames: 700 }) });
    await sync(player, library);
    await player.makeList('Mine', 'Old');
    await player.rate('Old', 3);
    leaveFree(70_000);
    writeFiles(library, { 'a.mp3': song(1, 'New', { frames: 700 }) });
    expect((await sync(player, library)).did).toEqual(['update New']);
    expect([(await player.track('New')).rating, (await player.lists()).Mine]).toEqual([3, ['New']]);
  });
});

describe('a fill', () => {
  it.each([
    ['rated', 'EF'],
    ['newest', 'AB'],
  ] as const)('takes the %s first', async (fill, albums) => {
    const { player } = await withRoom('clip-plus', 2.9 * albumBytes);
    await sync(player, sixAlbums(), { fill });
    expect(await albumsOn(player)).toBe(albums);
  });

  it('gives way to the choice, but only with delete', async () => {
    const { player } = await withRoom('clip-plus', 2.9 * albumBytes);
    const library = sixAlbums();
    await sync(player, library, { fill: 'rated' });
    const choice = { fill: 'rated' as const, albums: ['A'] };
    expect((await sync(player, library, { ...choice, delete: false })).did).toEqual([]);
    await sync(player, library, choice);
    expect(await albumsOn(player)).toBe('AF');
  });
});

it('keeps a fill that shares songs with a sampler', async () => {
  const { player } = await withRoom('clip-plus', 2.9 * albumBytes);
  const library = sixAlbums();
  writeFiles(library, album('0', 51, 3, { frames }));
  await sync(player, library, { fill: 'rated' });
  expect(await albumsOn(player)).toBe('EF');
});

it('does not split an album for a song that another has lost', async () => {
  const { player } = await withRoom('clip-plus', 1.9 * albumBytes);
  const studio = album('A', 1, 3, { frames, artist: 'Band' });
  const library = scratch({ ...studio, ...album('Live', 11, 6, { frames, artist: 'Band' }) });
  writeFiles(library, { 'Live/1.mp3': song(11, 'A1', { frames, artist: 'Band', album: 'Live' }) });
  await sync(player, library);
  rmSync(join(library, 'A/1.mp3'));
  expect((await sync(player, library)).did).toEqual(['remove A1']);
});

it('gives the room of a file that cannot be converted to another album', async () => {
  const { player } = await withRoom('nw-s23', 1.9 * albumBytes);
  const damaged = Buffer.from(flac({ seconds: 16, channels: 1, album: 'A' })).fill(0, 100);
  const library = scratch({ 'A/1.flac': damaged, ...album('B', 11, 3, { frames }) });
  expect((await player.done({ kind: 'sync', library, delete: false })).changes).toEqual([]);
  expect((await sync(player, library)).skipped).toMatchObject([
    { path: join(library, 'A/1.flac') },
  ]);
  expect(await albumsOn(player)).toBe('B');
});

it('keeps a track whose successor on another album fails', async () => {
  const { player, leaveFree } = await withRoom('nw-s23', 1e7);
  const library = scratch({ 'Old/song.mp3': song(1, 'Song', { frames: 700 }) });
  await sync(player, library);
  leaveFree(70_000);
  rmSync(join(library, 'Old'), { recursive: true });
  const successor = flac({ seconds: 4, title: 'Song', album: 'Remaster' });
  writeFiles(library, { 'New/1.flac': Buffer.from(successor).fill(0, 1000) });
  const { changes, notices } = await player.done({ kind: 'sync', library, delete: true });
  expect([changes, notices.join()]).toEqual([[], expect.stringContaining('“Song” is not removed')]);
  expect((await sync(player, library)).did).toEqual([]);
  writeFiles(library, { 'New/1.flac': successor });
  expect((await sync(player, library)).did).toEqual(['add Song', 'remove Song']);
});

it('keeps an album of the fill that has grown too large, and still takes a drop', async () => {
  const { player } = await withRoom('clip-plus', 1.9 * albumBytes);
  const library = scratch(album('A', 1, 3, { frames }));
  await sync(player, library, { fill: 'random' });
  writeFiles(library, album('A', 1, 7, { frames }));
  expect((await sync(player, library, { fill: 'random' })).did).toEqual([]);
  expect((await player.add(album('B', 11, 1, { frames }))).skipped).toEqual([]);
});

it('keeps the bit rate of a shrunk track when it is retagged', async () => {
  const { player } = await withRoom('clip-plus', 1e7);
  const library = scratch({ 'a.mp3': song(1, 'Old') });
  await sync(player, library, { bitrate: 64 });
  writeFiles(library, { 'a.mp3': song(1, 'New') });
  expect((await sync(player, library)).changes).toMatchObject([
    { conversion: expect.stringContaining('at 64') },
  ]);
});

it('fills a Gmini with many short tracks to within an album', async () => {
  const { player, volume } = await withRoom('gmini-120', 12e6);
  const albums = Array.from({ length: 18 }, (_, at) =>
    album(`N${at}-`, 10 * at + 1, 10, { frames: 180 }),
  );
  await sync(player, scratch(Object.assign({}, ...albums)), { fill: 'rated' });
  expect(volume.freeBytes).toBeLessThan(10 * 417 * 180);
});

it.each([32, 128, 320])('plans the exact size of a plain MP3 of %i kbit/s', async (bitrate) => {
  const { player } = await withRoom('gmini-120', 1e6);
  const sound = mp3Frames({ bitrate });
  const info = encodeInfoFrame({ header: sound, frames: 20, bytes: sound.length });
  const tag = encodeId3v2({ ...noTags, title: 'Tide', album: 'Sea', trackNumber: 1 });
  const { plan } = await sync(player, scratch({ 'a.mp3': Buffer.concat([tag, info, sound]) }));
  expect(plan.changes).toMatchObject([{ bytes: (await player.track('Tide')).bytes }]);
});
