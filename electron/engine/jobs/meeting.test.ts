// A player that was filled by hand meets a library, and its music comes back.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { binFolder, listBin } from '../bin/bin.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { compareWithLibrary } from '../job.ts';
import { flac } from '../testing/flac.ts';
import { mp3 } from '../testing/music.ts';
import { contentsOf, eachModel, newPlayer, type TestPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, song, sync } from '../testing/synced.ts';

beforeEach(() => rmSync(binFolder(), { recursive: true, force: true }));

const ripped = { title: 'Ripped', artist: 'R', album: 'Rip', trackNumber: 1 };
const audioFiles = ({ root }: TestPlayer) =>
  Object.entries(contentsOf(root)).filter(([path]) => path.endsWith('.mp3'));

async function groupsOf(player: TestPlayer, library: string) {
  const titles = new Map((await player.tracks()).map(({ id, title }) => [id, title]));
  const named = (ids: string[]) => ids.map((id) => titles.get(id)).sort();
  const { inLibrary, similar, onlyHere, duplicates } = await compareWithLibrary(player.root, [
    library,
  ]);
  return {
    inLibrary: named(inLibrary),
    similar: named(similar),
    onlyHere: named(onlyHere),
    duplicates: duplicates.map(named),
  };
}

async function livedIn() {
  const files = album('A', 1, 2);
  const library = scratch({
    ...files,
    ...album('B', 11, 1),
    'Rip/1.flac': flac({ seconds: 0.5, ...ripped }),
  });
  const player = await newPlayer('clip-plus', {
    'MUSIC/a/1.mp3': files['A/1.mp3']!,
    'MUSIC/a/2.mp3': files['A/2.mp3']!,
    'MUSIC/again/2.mp3': files['A/2.mp3']!,
    'MUSIC/old/rip.mp3': song(20, 'Ripped', ripped),
    'MUSIC/tape/1.mp3': song(21, 'Tape', { album: 'Tape' }),
    'MUSIC/tape/1.lrc': '[00:01.00]words',
    'MUSIC/Run.m3u': 'again/2.mp3\r\ntape/1.mp3\r\na/1.mp3\r\n',
  });
  return { player, library };
}

describe('a player that was filled by hand', () => {
  it('is sorted into four groups, and not changed by that', async () => {
    const { player, library } = await livedIn();
    const before = contentsOf(player.root);
    expect(await groupsOf(player, library)).toEqual({
      inLibrary: ['A1', 'A2', 'A2'],
      similar: ['Ripped'],
      onlyHere: ['Tape'],
      duplicates: [['A2', 'A2']],
    });
    expect(contentsOf(player.root)).toEqual(before);
  });

  it('gets nothing twice from a sync, which says so, but does from an add', async () => {
    const { player, library } = await livedIn();
    const { did, notices } = await sync(player, library);
    expect([did, notices]).toEqual([
      ['add B1'],
      [expect.stringContaining('“Ripped” is not copied')],
    ]);
    expect((await sync(player, library, { albums: ['B'] })).did).toEqual([]);
    expect(
      (await player.done({ kind: 'add', paths: [join(library, 'Rip')] })).changes,
    ).toHaveLength(1);
  });

  it('is adopted without a file being written, and its tracks can then be swapped out', async () => {
    const { player, library } = await livedIn();
    await player.rate('A1', 4);
    const before = audioFiles(player);
    const adopt = { kind: 'adopt', library, similar: 'adopt', takesLists: true } as const;
    await player.done(adopt);
    expect([audioFiles(player), (await player.plan(adopt)).idle]).toEqual([before, true]);
    const { albums, playlists } = await readLibrary(library);
    expect(albums[0]!.tracks.map(({ tags }) => tags.rating)).toEqual([4, 0]);
    expect(playlists).toMatchObject([
      { name: 'Run', tracks: [{ id: 'A/2.mp3' }, { id: 'A/1.mp3' }] },
    ]);

    expect((await sync(player, library, { albums: ['B'] })).did).toEqual([
      'add B1',
      'remove A1',
      'remove A2',
      'remove Ripped',
    ]);
    // Nothing proves that the library's is the same recording.
    expect((await listBin()).tracks).toMatchObject([{ title: 'Ripped' }]);
  });

  it('has a similar track replaced with the library’s, which keeps its stars and lists', async () => {
    const { player, library } = await livedIn();
    await player.rate('Ripped', 3);
    await player.makeList('Mine', 'Ripped');
    await player.done({
      kind: 'adopt',
      library,
      tracks: await player.ids('Ripped'),
      similar: 'replace',
    });
    expect(await player.track('Ripped')).toMatchObject({
      path: expect.stringMatching(/\.flac$/),
      rating: 3,
    });
    expect([(await player.lists()).Mine, (await listBin()).tracks.length]).toEqual([['Ripped'], 1]);
    expect((await sync(player, library, { albums: ['B'] })).did).toEqual([
      'add B1',
      'remove Ripped',
    ]);
  });

  it('loses its extra copies, but not their stars and places', async () => {
    const { player, library } = await livedIn();
    const extra = (await player.tracks()).find(({ path }) => path.includes('again'))!;
    await player.edit({ kind: 'rate', tracks: [extra.id], rating: 5 });
    await player.done({ kind: 'merge-duplicates' });
    expect(await player.track('A2')).toMatchObject({ path: 'MUSIC/a/2.mp3', rating: 5 });
    expect([(await player.lists()).Run, (await groupsOf(player, library)).duplicates]).toEqual([
      ['A2', 'Tape', 'A1'],
      [],
    ]);
  });

  it('stays adopted when its extra copies are removed', async () => {
    const { player, library } = await livedIn();
    await player.done({ kind: 'adopt', library });
    await player.done({ kind: 'merge-duplicates' });
    expect((await sync(player, library, { albums: ['B'] })).did).toContain('remove A2');
  });

  it('gives the library the stars of similar tracks and of extra copies', async () => {
    const { player, library } = await livedIn();
    const extra = (await player.tracks()).find(({ path }) => path.includes('again'))!;
    await player.edit({ kind: 'rate', tracks: [extra.id], rating: 5 });
    await player.rate('Ripped', 3);
    await player.done({ kind: 'adopt', library, similar: 'adopt' });
    const stars = (await readLibrary(library)).albums.map(({ tracks }) =>
      tracks.map(({ tags }) => tags.rating),
    );
    expect(stars).toEqual([[0, 5], [0], [3]]);
  });

  it('does not get back, under another name, a playlist that the library took', async () => {
    const { player, library } = await livedIn();
    await player.done({ kind: 'adopt', library, takesLists: true });
    await sync(player, library);
    expect(await player.lists()).toEqual({ Run: ['A2', 'Tape', 'A1'] });
  });

  it('keeps a playlist that the library took, although no sync chooses it', async () => {
    const { player, library } = await livedIn();
    writeFiles(player.root, { 'MUSIC/Walk.m3u': 'a/1.mp3' });
    await player.done({ kind: 'adopt', library, takesLists: true });
    await sync(player, library, { kept: true });
    expect((await player.lists()).Walk).toEqual(['A1']);
  });

  it('has its playlist brought up to date where the library’s has grown', async () => {
    const { player, library } = await livedIn();
    writeFiles(player.root, { 'MUSIC/Walk.m3u': 'a/1.mp3' });
    writeFiles(library, { 'Walk.m3u': 'A/1.mp3\nB/1.mp3' });
    await player.done({ kind: 'adopt', library, takesLists: true });
    await sync(player, library);
    expect(await player.lists()).toEqual({ Run: ['A2', 'Tape', 'A1'], Walk: ['A1', 'B1'] });
  });

  it('adds no conversion beside its original when it is exported into the library', async () => {
    const { player, library } = await livedIn();
    const { changes, notices } = await player.done({ kind: 'export', folder: library });
    expect([changes.map(({ title }) => title), notices]).toEqual([
      ['Tape'],
      [expect.stringContaining('Export to an empty folder')],
    ]);
    const named = { kind: 'export', folder: library, tracks: await player.ids('Ripped') } as const;
    expect((await player.done(named)).changes).toHaveLength(1);
  });

  it('has only what the library lacks rescued', async () => {
    const { player, library } = await livedIn();
    const { changes, notices } = await player.done({
      kind: 'export',
      folder: scratch(),
      notIn: [library],
    });
    expect([changes.map(({ title }) => title), notices]).toEqual([
      ['Tape'],
      [expect.stringContaining('1 track')],
    ]);
  });

  it('is exported whole with its playlists, lyrics and covers, once', async () => {
    const { player } = await livedIn();
    writeFiles(player.root, { 'MUSIC/tape/folder.jpg': 'picture', 'MUSIC/a/1.jpg': 'own' });
    const folder = scratch();
    await player.done({ kind: 'export', folder });
    const files = contentsOf(folder);
    expect(files).toMatchObject({
      'tape/1.lrc': '[00:01.00]words',
      'tape/folder.jpg': 'picture',
      'a/1.jpg': 'own',
    });
    expect(files['Run.m3u8']!.split('\n').filter((line) => line.endsWith('.mp3'))).toEqual([
      'again/2.mp3',
      'tape/1.mp3',
      'a/1.mp3',
    ]);
    expect((await player.plan({ kind: 'export', folder })).idle).toBe(true);
  });
});

const sheet =
  'FILE "live.mp3" MP3\nTRACK 01 AUDIO\nTITLE "Opening"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nTITLE "Encore"\nINDEX 01 00:05:00\n';
// With two bit rates, each track that is cut from it gets a header frame of its own.
const image = Buffer.concat([
  mp3({ seed: 7, frames: 100, album: 'Live' }),
  mp3({ seed: 8, frames: 300, bitrate: 160 }),
]);
const live = { 'Live/live.cue': sheet, 'Live/live.mp3': image };

describe('tracks that look alike', () => {
  const groupsFor = async (onPlayer: object, inLibrary: object) =>
    groupsOf(await newPlayer('clip-plus', { ...onPlayer }), scratch({ ...inLibrary }));
  const allegro = (seed: number, trackNumber: number) => song(seed, 'Allegro', { trackNumber });

  it('are told apart by their numbers where an album has a title twice', async () => {
    const player = { 'MUSIC/a.mp3': allegro(3, 3), 'MUSIC/b.mp3': allegro(1, 1) };
    expect(await groupsFor(player, { 'a.mp3': allegro(11, 1) })).toMatchObject({
      similar: ['Allegro'],
      onlyHere: ['Allegro'],
    });
    const renumbered = await groupsFor(
      { 'MUSIC/a.mp3': allegro(3, 3) },
      { 'a.mp3': allegro(11, 1) },
    );
    expect(renumbered.similar).toEqual(['Allegro']);
  });

  it('are not similar for a title such as “Track 01” alone', async () => {
    const library = { 'Other/1.mp3': song(2, 'Track 01', { artist: 'Other' }) };
    const { onlyHere } = await groupsFor({ 'MUSIC/Tape/Track 01.mp3': mp3({ seed: 1 }) }, library);
    expect(onlyHere).toEqual(['Track 01']);
  });

  it('are similar without tags if they have the same folder and file name', async () => {
    const library = { 'Rip/01 rip.flac': flac({ seconds: 0.5, ...ripped }) };
    const { similar } = await groupsFor({ 'MUSIC/Rip/01 rip.mp3': mp3({ seed: 1 }) }, library);
    expect(similar).toHaveLength(1);
  });

  it('are no extra copies on another artist’s album of that name, or in another book', async () => {
    const hit = (albumArtist: string) =>
      song(1, 'Hit', { artist: 'A', album: 'Hits', albumArtist });
    const book = (folder: string, seed: number) => ({
      [`MUSIC/${folder}/intro.mp3`]: mp3({ seed: 2 }),
      [`MUSIC/${folder}/story.mp3`]: mp3({ seed }),
    });
    const hits = { 'MUSIC/a/1.mp3': hit('A'), 'MUSIC/b/1.mp3': hit('Various Artists') };
    const library = album('A', 21, 1);
    const apart = await groupsFor({ ...hits, ...book('One', 3), ...book('Two', 4) }, library);
    const twice = await groupsFor({ ...book('One', 3), ...book('Again', 3) }, library);
    expect([apart.duplicates.length, twice.duplicates.length]).toEqual([0, 2]);
  });

  it('include a cue album that was copied by hand as one file', async () => {
    const [player, library] = [
      await newPlayer('clip-plus', { 'MUSIC/l.mp3': image }),
      scratch(live),
    ];
    expect((await groupsOf(player, library)).onlyHere).toEqual([]);
    expect((await sync(player, library)).did).toEqual([]);
    expect((await player.done({ kind: 'export', folder: library })).changes).toEqual([]);
  });
});

describe.each(eachModel)('the %s', (model) => {
  const files = {
    ...album('A', 1, 2),
    'Rip/1.flac': flac({ seconds: 0.5, sampleRate: 96_000, ...ripped }),
    'Mix.m3u': 'A/2.mp3\nRip/1.flac',
  };

  it('gets nothing twice once Cradle’s state is lost', async () => {
    const [player, library] = [await newPlayer(model), scratch(files)];
    await sync(player, library);
    const lists = await player.lists();
    rmSync(join(player.root, '.cradle/state.json'));
    expect((await groupsOf(player, library)).onlyHere).toEqual([]);
    expect([(await sync(player, library)).did, await player.lists()]).toEqual([[], lists]);
  });

  it('exports no cue track into its library, nor one that was moved and retagged there', async () => {
    const [player, library] = [await newPlayer(model), scratch({ ...live, ...album('A', 1, 3) })];
    await sync(player, library);
    rmSync(join(library, 'A/1.mp3'));
    writeFiles(library, { 'Singles/one.mp3': song(1, 'Renamed', { album: 'Single' }) });
    expect((await player.done({ kind: 'export', folder: library })).changes).toEqual([]);
  });

  it('doubles nothing when it is exported into its library', async () => {
    const [player, library] = [await newPlayer(model), scratch(files)];
    await sync(player, library);
    await player.add(album('Only', 21, 1));
    await player.done({ kind: 'export', folder: library });
    expect(Object.keys(contentsOf(library)).sort()).toEqual(
      [...Object.keys(files), 'Only Band/Only/01 Only1.mp3'].sort(),
    );
  });
});

describe('a copy that has rotted between its samples', () => {
  const good = song(1, 'Long', { frames: 400 });
  const rotten = Buffer.from(good).fill(0, 50_000, 52_000);

  it('does not pass for an export', async () => {
    const player = await newPlayer('clip-plus', { 'MUSIC/a.mp3': good });
    expect(
      (await player.done({ kind: 'export', folder: scratch({ 'x.mp3': rotten }) })).changes,
    ).toHaveLength(1);
  });

  it('does not keep the good one from being rescued', async () => {
    const player = await newPlayer('clip-plus', { 'MUSIC/a.mp3': good });
    const rescue = (file: Buffer) =>
      player.done({ kind: 'export', folder: scratch(), notIn: [scratch({ 'x.mp3': file })] });
    expect([(await rescue(rotten)).changes.length, (await rescue(good)).changes]).toEqual([1, []]);
  });

  it('is not merged with the good one', async () => {
    const player = await newPlayer('clip-plus', { 'MUSIC/a.mp3': rotten, 'MUSIC/b.mp3': good });
    expect((await player.done({ kind: 'merge-duplicates' })).changes).toEqual([]);
  });
});

it('copies an album whole and in order, whatever other folders list its tracks', async () => {
  const [from, to] = [await newPlayer('nw-s23'), await newPlayer('nw-s23')];
  await from.makeList('Best');
  await from.add(album('A', 1, 4));
  await from.edit({ kind: 'insert', list: 'Best', tracks: await from.ids('A4', 'A2') });
  await to.done({ kind: 'copy', from: from.root, tracks: await from.ids('A1', 'A2', 'A3', 'A4') });
  expect(await to.lists()).toEqual({ A: ['A1', 'A2', 'A3', 'A4'] });
});

it('copies an album whole and in order from the several folders that its files lie in', async () => {
  const files = album('A', 1, 3);
  const from = await newPlayer('clip-plus', {
    'MUSIC/new/2.mp3': files['A/2.mp3']!,
    'MUSIC/old/1.mp3': files['A/1.mp3']!,
    'MUSIC/old/3.mp3': files['A/3.mp3']!,
  });
  const to = await newPlayer('nw-s23');
  await to.done({ kind: 'copy', from: from.root });
  expect(await to.lists()).toEqual({ A: ['A1', 'A2', 'A3'] });
});
