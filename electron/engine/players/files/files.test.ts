import { mkdirSync, readdirSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { parseBuffer } from 'music-metadata';
import { describe, expect, it } from 'vitest';
import { encodeId3Frames, id3v2Length, textFrame } from '../../../../shared/formats/mpeg/id3.ts';
import { canLink } from '../../testing/links.ts';
import { mp3, mp3Frames, wav } from '../../testing/music.ts';
import { scratch, writeFiles } from '../../testing/scratch.ts';
import { findStrays } from '../strays.ts';
import { newPlayer } from '../../testing/players.ts';

const cover = {
  id: 'APIC',
  body: Buffer.concat([Buffer.from('\0image/jpeg\0\x03\0'), Buffer.alloc(400_000, 1)]),
};

/** An ID3v2.4 tag. With frames of under 128 bytes before the last, only the version differs. */
function withCover(title: string, audio: Uint8Array) {
  const tag = Buffer.from(encodeId3Frames([textFrame('TIT2', title), cover]));
  tag[3] = 4;
  tag.set(
    [21, 14, 7, 0].map((shift) => (cover.body.length >> shift) & 0x7f),
    tag.indexOf('APIC') + 4,
  );
  return Buffer.concat([tag, audio]);
}

describe.each([
  ['gmini-220', 'Music'],
  ['clip-plus', 'MUSIC'],
] as const)('ordinary files on a %s', (model, music) => {
  it('gives awkward tags legal names, and keeps the real text', async () => {
    const player = await newPlayer(model);
    const tags = { artist: '...', album: 'Live: 1999' };
    await player.add({
      'a.mp3': mp3({ seed: 1, ...tags, title: 'Act 1: Dawn?', trackNumber: 3, discNumber: 2 }),
      'b.mp3': mp3({ seed: 2, ...tags, title: 'CON' }),
    });
    expect(await player.paths()).toEqual([
      `${music}/_/Live - 1999/2-03 Act 1 - Dawn.mp3`,
      `${music}/_/Live - 1999/CON_.mp3`,
    ]);
    const { common } = await parseBuffer(player.read((await player.track('Act 1: Dawn?')).path));
    expect(common).toMatchObject({ ...tags, title: 'Act 1: Dawn?' });
  });

  it('never overwrites a file whose name comes out the same', async () => {
    const byHand = `${music.toLowerCase()}/ash/one/01 WHY.MP3`;
    const player = await newPlayer(model, { [byHand]: mp3({ seed: 9 }) });
    const tags = { artist: 'Ash', album: 'One', trackNumber: 1 };
    await player.add({ 'a.mp3': mp3({ seed: 1, ...tags, title: 'Why?' }) });
    await player.add({ 'b.mp3': mp3({ seed: 2, ...tags, title: 'why*' }) });
    const folder = `${music.toLowerCase()}/ash/one`;
    expect(await player.paths()).toEqual([
      byHand,
      `${folder}/01 Why (2).mp3`,
      `${folder}/01 why (3).mp3`,
    ]);
    expect(player.read(byHand)).toEqual(mp3({ seed: 9 }));
  });

  it('puts a compilation in one folder, in track order', async () => {
    const player = await newPlayer(model);
    const track = (trackNumber: number, artist: string) =>
      mp3({
        seed: trackNumber,
        title: artist,
        artist,
        album: 'Hits',
        albumArtist: 'Various Artists',
        trackNumber,
      });
    await player.add({
      'a.mp3': track(3, 'Ash'),
      'b.mp3': track(1, 'Birch'),
      'c.mp3': track(2, 'Cedar'),
    });
    const id = `${music}/Various Artists/Hits`;
    expect((await player.view()).contents.folders).toEqual([
      { id, name: id, tracks: await player.ids('Birch', 'Cedar', 'Ash') },
    ]);
  });

  it('names untagged files so that they sort in order, letter by letter too', async () => {
    const player = await newPlayer(model);
    await player.add({
      '1.mp3': mp3({ seed: 1 }),
      '2.mp3': mp3({ seed: 2 }),
      '10.mp3': mp3({ seed: 3 }),
    });
    const tracks = (await player.tracks()).sort((a, b) => (a.path < b.path ? -1 : 1));
    expect(tracks.map(({ title }) => title)).toEqual(['1', '2', '10']);
  });

  it('keeps any script in the tags and out of the paths, and exports it again', async () => {
    const player = await newPlayer(model);
    const titles = ['さくら', 'Кино', '🎸 Solo', 'é'.repeat(140)];
    const tags = { artist: 'Я'.repeat(90), album: '日本'.repeat(70) };
    await player.add(
      Object.fromEntries(
        titles.map((title, seed) => [`${seed}.mp3`, mp3({ seed, title, ...tags })]),
      ),
    );
    for (const title of titles) {
      const { path } = await player.track(title);
      expect(path).toMatch(model === 'clip-plus' ? /^[ -~]+$/ : /^[ -ÿ]+$/);
      expect(Buffer.byteLength(path)).toBeLessThan(250);
      expect((await parseBuffer(player.read(path))).common.title).toBe(title);
    }
    expect((await player.track('さくら')).path).toMatch(/ sakura\.mp3$/);
    const { changes } = await player.done({
      kind: 'export',
      folder: scratch(),
      tracks: await player.ids('Кино'),
    });
    expect(changes[0]!.file).toMatch(/Кино\.mp3$/);
  });

  it('copies an MP3 with ID3v2.3, no cover and the same frames', async () => {
    const player = await newPlayer(model);
    const source = withCover('Covered', mp3Frames());
    expect((await parseBuffer(source)).common.picture).toHaveLength(1);
    await player.add({ 'a.mp3': source });
    const copy = player.read((await player.track('Covered')).path);
    expect(copy[3]).toBe(3);
    expect(id3v2Length(copy)).toBeLessThan(200);
    expect(copy.subarray(id3v2Length(copy))).toEqual(mp3Frames());
  });

  it('copies a WAV whole', async () => {
    const player = await newPlayer(model);
    await player.add({ 'Tone.mp3': wav() });
    const { path } = await player.track('Tone');
    expect(path).toMatch(/\.wav$/);
    expect(player.read(path).includes(wav().subarray(44))).toBe(true);
  });

  it('shows what was copied, changed and deleted by hand', async () => {
    const player = await newPlayer(model);
    await player.add({
      'a.mp3': mp3({ seed: 1, title: 'Gone' }),
      'b.mp3': mp3({ seed: 2, title: 'Old' }),
    });
    const [gone, old] = [await player.track('Gone'), await player.track('Old')];
    rmSync(join(player.root, gone.path));
    writeFiles(player.root, {
      [old.path]: mp3({ seed: 2, title: 'Retagged' }),
      [`${music}/...And Justice/new.MP3`]: mp3({ seed: 3, title: 'New' }),
      [`${music}/._new.mp3`]: mp3({ seed: 4 }),
      [`${music}/empty.mp3`]: '',
      [`${music}/text.mp3`]: 'Not audio at all.',
      [`${music}/apple.m4a`]: 'AAC',
      '.Trashes/501/trash.mp3': mp3({ seed: 5 }),
      '$RECYCLE.BIN/trash.mp3': mp3({ seed: 6 }),
    });
    expect((await player.tracks()).map(({ title }) => title).sort()).toEqual(['New', 'Retagged']);
    expect((await player.track('Retagged')).id).toBe(old.id);
    expect(await findStrays(player.root)).toEqual([join(player.root, music, 'apple.m4a')]);
  });

  it('edits the tags of its own copy and of a file copied by hand', async () => {
    const byHand = withCover('By hand', mp3Frames({ seed: 2 }));
    const player = await newPlayer(model, { 'hand.mp3': byHand });
    await player.add({ 'a.mp3': mp3({ title: 'Own', year: 1999 }) });
    await player.edit({ kind: 'tag', tracks: await player.ids('Own', 'By hand'), artist: 'Ёж' });
    for (const [title, seed] of [
      ['Own', 1],
      ['By hand', 2],
    ] as const) {
      const track = await player.track(title);
      const bytes = player.read(track.path);
      const { common } = await parseBuffer(bytes);
      expect([track.artist, common.artist, common.title]).toEqual(['Ёж', 'Ёж', title]);
      expect(seed === 1 ? common.year : common.picture?.length).toBe(seed === 1 ? 1999 : 1);
      expect(bytes.subarray(id3v2Length(bytes))).toEqual(mp3Frames({ seed }));
    }
  });

  it('moves a track with its id and its place in playlists, and back again', async () => {
    const player = await newPlayer(model);
    await player.add({ 'a.mp3': mp3({ title: 'A', artist: 'Ash', album: 'One' }) });
    await player.makeList('Mix', 'A');
    const before = await player.track('A');
    await player.edit({ kind: 'move', tracks: [before.id], folder: '../AC/DC' });
    expect(await player.track('A')).toMatchObject({ id: before.id, path: `${music}/-AC-DC/A.mp3` });
    await player.edit({ kind: 'move', tracks: [before.id], folder: `${music}/Ash/One` });
    expect(await player.paths()).toEqual([before.path]);
    expect(await player.lists()).toEqual({ Mix: ['A'] });
    expect(await player.findings()).toEqual([]);
  });

  it('keeps a playlist’s order and repeats, and its other tracks when some go', async () => {
    const player = await newPlayer(model);
    await player.add(
      Object.fromEntries(
        ['A', 'B', 'C', 'D'].map((title, seed) => [`${title}.mp3`, mp3({ seed, title })]),
      ),
    );
    await player.makeList('Mix', 'C', 'A', 'D', 'B', 'A');
    expect(await player.lists()).toEqual({ Mix: ['C', 'A', 'D', 'B', 'A'] });
    await player.done({ kind: 'remove', tracks: await player.ids('D') });
    rmSync(join(player.root, (await player.track('B')).path));
    expect(await player.lists()).toEqual({ Mix: ['C', 'A', 'A'] });

    expect(
      (await player.findings()).filter(({ kind }) => kind === 'dead-playlist-line'),
    ).toHaveLength(1);
    await player.done({ kind: 'repair' });
    expect(await player.findings()).toEqual([]);
    expect(await player.lists()).toEqual({ Mix: ['C', 'A', 'A'] });
  });

  it('returns playlist names as they were typed, also without Cradle’s state', async () => {
    const player = await newPlayer(model, { 'a.mp3': mp3({ title: 'A' }) });
    const names = ['CON', 'a:b', 'a/b', '日本の歌', '../up', '50% + 1 & more', 'Top rated'];
    for (const name of names) await player.makeList(name, 'A');
    await player.makeList('Empty');
    const expected = { ...Object.fromEntries(names.map((name) => [name, ['A']])), Empty: [] };
    expect(Object.entries(await player.lists())).toEqual(Object.entries(expected));
    rmSync(join(player.root, '.cradle'), { recursive: true });
    writeFiles(player.root, model === 'clip-plus' ? { 'version.sdk': 'Product: Clip+' } : {});
    expect(await player.lists()).toEqual(expected);
  });

  it('finds cut and empty tracks, and deletes no audio to repair them', async () => {
    const player = await newPlayer(model);
    await player.add({
      'a.mp3': mp3({ seed: 1, title: 'Cut', frames: 200 }),
      'b.mp3': mp3({ seed: 2, title: 'Emptied' }),
    });
    const [cut, emptied] = [await player.track('Cut'), await player.track('Emptied')];
    truncateSync(join(player.root, cut.path), 40_000);
    truncateSync(join(player.root, emptied.path), 0);
    const found = (await player.findings()).filter(({ kind }) => kind === 'cut-track');
    expect(found.map(({ path }) => path).sort()).toEqual([cut.path, emptied.path]);
    await player.done({ kind: 'repair' });
    expect(await player.findings()).toEqual([]);
    expect(player.read(cut.path)).toHaveLength(40_000);
    expect((await player.track('Cut')).durationMs).toBeLessThan(cut.durationMs / 2);
  });

  it('tells a lost cover from lost audio, and suspects a WAV that shrank', async () => {
    const player = await newPlayer(model);
    writeFiles(player.root, { 'a.mp3': withCover('A', mp3Frames()), 'b.wav': wav() });
    await player.rate('A', 1);
    writeFiles(player.root, { 'a.mp3': mp3({ title: 'A' }), 'b.wav': wav().subarray(0, 9000) });
    expect(await player.findings()).toMatchObject([{ kind: 'cut-track', path: 'b.wav' }]);
  });

  it.skipIf(!canLink)('follows no link out of the player', async () => {
    const outside = scratch({ 'private.mp3': mp3({ seed: 7 }) });
    const player = await newPlayer(model);
    mkdirSync(join(player.root, music), { recursive: true });
    symlinkSync(outside, join(player.root, music, 'Ash'));
    expect(await player.tracks()).toEqual([]);
    await player.add({ 'a.mp3': mp3({ title: 'A', artist: 'Ash' }) }).catch(() => undefined);
    expect(readdirSync(outside)).toEqual(['private.mp3']);
  });
});
