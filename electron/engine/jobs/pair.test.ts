// A player's memory and its card, as one player.
import { describe, expect, it, vi } from 'vitest';
import { encodeDatabase } from '../../../shared/formats/rockbox/database.ts';
import type { Request } from '../../../shared/requests.ts';
import { forgetCard, pairCard } from '../players/pair/pairing.ts';
import { FatVolume } from '../testing/fat-volume.ts';
import { copyByHand, newPair } from '../testing/pair.ts';
import { newPlayer, playerAt, type TestPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, song, sync } from '../testing/synced.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);

const models = ['clip-plus', 'rockbox', 'generic'] as const;
const oldSongs = {
  'Old/1.mp3': song(1, 'One', { album: 'Old', trackNumber: 1 }),
  'Old/2.mp3': song(2, 'Two', { album: 'Old', trackNumber: 2 }),
};
const newSong = { 'New/3.mp3': song(3, 'Three', { album: 'New' }) };
const textOf = (volume: FatVolume, path: string) => Buffer.from(volume.read(path)!).toString();
const listsOn = (volume: FatVolume) =>
  [...volume.live.keys()].filter((path) => /\.m3u8?$/.test(path));

describe.each(models)('a %s with a hand-filled card', (model) => {
  it('is one player from either path, and a sync copies nothing that the card has', async () => {
    const { player, card, places } = await newPair(model, oldSongs);
    expect((await sync(player, scratch({ ...oldSongs, ...newSong }))).did).toEqual(['add Three']);
    expect(await places()).toEqual(['One card', 'Three memory', 'Two card']);
    expect(await playerAt(card.root).view()).toEqual(await player.view());
    expect(await player.audio('One')).toEqual(oldSongs['Old/1.mp3']);
    expect(await player.findings()).toEqual([]);
  });

  it('forgets and copies nothing while the card is out, or another is in', async () => {
    const { player, card, takeOut, putIn, places } = await newPair(model, oldSongs);
    const library = scratch({ ...oldSongs, ...newSong });
    await player.rate('One', 4);
    await player.makeList('Both', 'Two', 'One');
    const before = new Map(card.live);

    takeOut();
    expect((await sync(player, library, { delete: true })).did).toEqual(['add Three']);
    const other = new FatVolume(card.root);
    await copyByHand(other, { 'Old/1.mp3': song(9, 'Stranger') });
    await player.rate('Two', 2);
    await player.edit({ kind: 'insert', list: 'Both', tracks: await player.ids('Three') });
    const { notices, volumes, unsettled } = await player.view();
    expect([notices.join(), unsettled]).toEqual([expect.stringContaining('card is out'), false]);
    expect(volumes![1]).toMatchObject({ name: 'card', freeBytes: 0 });
    expect(await player.track('One')).toMatchObject({ isAway: true, rating: 4 });
    expect([await player.findings(), other.live.size, card.live]).toEqual([[], 2, before]);

    putIn();
    await player.done({ kind: 'settle' });
    expect(await places()).toEqual(['One card', 'Three memory', 'Two card']);
    expect((await player.tracks()).map(({ rating }) => rating).sort()).toEqual([0, 2, 4]);
    expect(await player.lists()).toEqual({ Both: ['Two', 'One', 'Three'] });
    expect((await player.view()).unsettled).toBe(false);
  });

  it('takes in what was done to the card alone, and gives it its stars when unpaired', async () => {
    const { player, memory, card } = await newPair(model, oldSongs);
    await player.rate('One', 4);
    new FatVolume(memory.root);
    const alone = playerAt(card.root);
    expect(await alone.track('One')).toMatchObject({ rating: 4, path: 'Old/1.mp3' });
    await alone.rate('Two', 3);
    await alone.add(newSong);

    new FatVolume(memory.root, memory.live);
    expect(await player.track('Two')).toMatchObject({ rating: 3, volume: 'card' });
    expect((await player.track('Three')).origin).toBeDefined();
    await player.rate('Three', 1);
    expect(await forgetCard(memory.root)).toMatchObject({ tracks: 3 });
    expect(await player.tracks()).toEqual([]);
    expect((await alone.tracks()).map(({ rating }) => rating).sort()).toEqual([1, 3, 4]);
  });

  it('keeps the stars that were given on each side while the two were apart', async () => {
    const { player, memory, card, takeOut, putIn } = await newPair(model, oldSongs);
    takeOut();
    await player.rate('One', 5);
    putIn();
    new FatVolume(memory.root);
    await playerAt(card.root).rate('Two', 2);
    new FatVolume(memory.root, memory.live);
    expect((await player.tracks()).map(({ rating }) => rating)).toEqual([5, 2]);
  });

  it.each(['memory', 'card'] as const)(
    'loses no star of the card with the %s’s state',
    async (name) => {
      const pair = await newPair(model, oldSongs);
      await pair.player.rate('One', 4);
      pair[name].live.set('.cradle/state.json', new Uint8Array());
      expect(await pair.player.track('One')).toMatchObject({ rating: 4, volume: 'card' });
    },
  );
});

describe('albums on a pair', () => {
  const frames = 240;
  const trackBytes = 417 * frames;
  const albumsOn = async (player: TestPlayer) =>
    [...new Set((await player.tracks()).map(({ album, volume }) => `${album} ${volume}`))].sort();

  it.each(models)('spill over whole on a %s, and then stay where they are', async (model) => {
    const { player, card, leaveInMemory } = await newPair(model);
    leaveInMemory(5.9 * trackBytes);
    const library = scratch({
      ...album('A', 1, 3, { frames }),
      ...album('B', 11, 3, { frames }),
      ...album('C', 21, 1, { frames }),
    });
    await sync(player, library);
    expect(await albumsOn(player)).toEqual(['A memory', 'B card', 'C memory']);
    expect([...card.live.keys()].filter((path) => path.endsWith('.mp3'))).toHaveLength(3);

    leaveInMemory(100 * trackBytes);
    writeFiles(library, album('B', 11, 4, { frames, artist: 'Renamed' }));
    await sync(player, library);
    expect(await albumsOn(player)).toEqual(['A memory', 'B card', 'C memory']);
    expect(await player.findings()).toEqual([]);
  });

  it('fill both volumes, and a full memory does not close the card', async () => {
    const { player, memory, card, leaveInMemory } = await newPair('clip-plus');
    leaveInMemory(300_000);
    card.totalBytes = 600_000;
    const albums = Array.from({ length: 60 }, (_, at) =>
      album(`N${at}-`, 10 * at + 1, 1, { frames: 40 }),
    );
    const library = scratch(Object.assign({}, ...albums));
    expect((await sync(player, library, { fill: 'rated' })).skipped).toEqual([]);
    expect(Math.max(memory.freeBytes, card.freeBytes)).toBeLessThan(130_000);
  });

  it('are not split when their volume is full or out', async () => {
    const { player, takeOut, leaveInMemory } = await newPair(
      'clip-plus',
      album('Old', 1, 2, { frames }),
    );
    const library = scratch({
      ...album('Old', 1, 2, { frames }),
      ...album('A', 11, 1, { frames }),
    });
    await sync(player, library);
    writeFiles(library, { ...album('Old', 1, 3, { frames }), ...album('A', 11, 2, { frames }) });
    leaveInMemory(0.8 * trackBytes);
    takeOut();
    const { skipped } = await sync(player, library);
    expect(skipped.map(({ message, remedy }) => `${message} ${remedy}`).sort()).toEqual([
      expect.stringContaining('Make room in the memory, or move its album across'),
      expect.stringContaining('on the card, which is out'),
    ]);
  });

  it('of one playlist stay together on a stock Sansa', async () => {
    const { player, leaveInMemory } = await newPair('clip-plus');
    leaveInMemory(3.9 * trackBytes);
    const library = scratch({
      ...album('A', 1, 2, { frames }),
      ...album('B', 11, 2, { frames }),
      ...album('C', 21, 2, { frames }),
      'Run.m3u': 'C/1.mp3\nA/2.mp3\n',
    });
    expect((await sync(player, library)).notices.join()).not.toContain('leaves out');
    expect(await albumsOn(player)).toEqual(['A card', 'B memory', 'C card']);
    expect(await player.lists()).toEqual({ Run: ['C1', 'A2'] });
  });

  it.each(models)(
    'move across whole on a %s, byte for byte, with their stars and lists',
    async (model) => {
      const { player, memory, card, leaveInMemory } = await newPair(model, oldSongs);
      await player.rate('Two', 4);
      await player.makeList('Run', 'Two', 'One');
      const request: Request = {
        kind: 'move-across',
        tracks: await player.ids('One'),
        volume: 'memory',
      };
      leaveInMemory(10_000);
      await expect(player.run(request)).rejects.toMatchObject({ code: 'no-space' });

      leaveInMemory(1e7);
      const { undo } = await player.done(request);
      for (const [path, bytes] of Object.entries(oldSongs)) {
        expect([memory.read(path), card.read(path)]).toEqual([bytes, undefined]);
      }
      expect(await player.track('Two')).toMatchObject({ rating: 4, volume: 'memory' });
      await player.done(undo!);
      expect([await albumsOn(player), await player.lists()]).toEqual([
        ['Old card'],
        { Run: ['Two', 'One'] },
      ]);
    },
  );
});

describe('pairing', () => {
  it('refuses what would break a pair, or cannot be one', async () => {
    const { memory, card } = await newPair('clip-plus', oldSongs);
    const blank = new FatVolume(scratch()).root;
    const walkman = await newPlayer('nw-s23', new FatVolume(scratch()).root);
    const second = await newPlayer('clip-plus', new FatVolume(scratch()).root);
    for (const [player, other, message] of [
      [memory.root, blank, 'paired with another card'],
      [second.root, card.root, 'paired with another player'],
      [card.root, blank, 'card of a player'],
      [second.root, second.root, 'apart from the player'],
      [second.root, walkman.root, 'another player already'],
      [walkman.root, blank, 'no slot'],
    ] as const) {
      await expect(pairCard(player, other)).rejects.toThrow(message);
    }
    await expect(forgetCard(second.root)).rejects.toThrow('not paired');
  });

  it('knows a card that has lost Cradle’s folder by its tracks, and gives them their stars', async () => {
    const { player, memory, card } = await newPair('clip-plus', oldSongs);
    await player.rate('One', 5);
    for (const path of card.live.keys()) if (path.startsWith('.cradle')) card.live.delete(path);
    await pairCard(memory.root, card.root);
    expect(await playerAt(card.root).track('One')).toMatchObject({ rating: 5, volume: 'card' });
  });

  it('changes nothing while it cannot know what the card holds', async () => {
    const { player, memory, takeOut, putIn } = await newPair('clip-plus', oldSongs);
    memory.live.delete('.cradle/state.json');
    takeOut();
    const library = scratch(oldSongs);
    await expect(sync(player, library)).rejects.toThrow('card is out');
    putIn();
    expect((await sync(player, library)).did).toEqual([]);
  });

  it('takes the card to be out, and says why, when its own file is damaged', async () => {
    const { player, memory, card } = await newPair('rockbox', oldSongs);
    memory.live.set('.cradle/pair.json', Buffer.from('{'));
    expect((await player.view()).notices.join()).toContain('pair.json');
    expect(await player.track('One')).toMatchObject({ isAway: true });
    await pairCard(memory.root, card.root);
    expect((await player.track('One')).isAway).toBeUndefined();
  });
});

describe('playlists and ratings of a pair', () => {
  it('span both volumes on Rockbox, whose one database has the card’s stars and plays', async () => {
    const { player, memory } = await newPair('rockbox', {
      ...oldSongs,
      'Old/Mine.m3u': '2.mp3\n/<microSD1>/Old/1.mp3\n',
    });
    await player.add(newSong);
    const { path } = await player.track('Three');
    const records = [
      { path: `/<microSD0>/${path}`, rating: 0, playCount: 0 },
      { path: '/<microSD1>/Old/1.mp3', rating: 8, playCount: 7 },
      { path: '/<microSD1>/Old/2.mp3', rating: 0, playCount: 0 },
    ];
    const database = (all: typeof records) =>
      encodeDatabase(all, { version: 0x10, order: 'little' });
    const files = Object.entries(database(records)).map(([name, bytes]) => [
      `.rockbox/${name}`,
      bytes,
    ]);
    await copyByHand(memory, Object.fromEntries(files));
    expect(await player.track('One')).toMatchObject({ rating: 4, playCount: 7 });

    await player.rate('Two', 5);
    memory.live.delete('.cradle/state.json');
    await player.makeList('Run', 'One', 'Three');
    expect(textOf(memory, 'Playlists/Run.m3u8')).toBe(
      `#EXTM3U\n/<microSD1>/Old/1.mp3\n/<microSD0>/${path}\n`,
    );
    const index = Buffer.from(memory.read('.rockbox/database_idx.tcd')!);
    expect(index.readInt32LE(24 + 2 * 96 + 16 * 4)).toBe(10);
    expect(await player.lists()).toEqual({ Mine: ['Two', 'One'], Run: ['One', 'Three'] });
  });

  it('lie with most of their tracks on a stock Sansa, and name what they leave out', async () => {
    const { player, memory, card } = await newPair('clip-plus', oldSongs);
    await player.add(newSong);
    const { notices } = await player.makeList('Run', 'One', 'Three', 'Two');
    expect(notices.join()).toMatch(/“Run” is on the card.*1 track in the memory: “Three”/);
    expect([listsOn(memory), listsOn(card).length]).toEqual([[], 1]);
    const lines = textOf(card, listsOn(card)[0]!).split('\r\n');
    expect(lines.filter((line) => /^[^#]/.test(line)).map((line) => line.slice(-5))).toEqual([
      '1.mp3',
      '2.mp3',
    ]);
    expect(await player.lists()).toEqual({ Run: ['One', 'Three', 'Two'] });

    await player.edit({ kind: 'take-out', list: 'Run', positions: [0, 2] });
    expect([listsOn(memory).length, listsOn(card)]).toEqual([1, []]);
    expect((await player.view()).notices).toEqual([]);
  });
});

it('renames a list’s file when only its letter case changes', async () => {
  const volume = new FatVolume(scratch());
  const player = await newPlayer('clip-plus', volume.root);
  await player.add({ ...oldSongs, ...newSong });
  await player.makeList('gym', 'One', 'Three');
  await player.edit({ kind: 'rename-list', list: 'gym', name: 'GYM' });
  expect(listsOn(volume)).toEqual(['MUSIC/GYM.m3u']);
  expect(await player.lists()).toEqual({ GYM: ['One', 'Three'] });
});

it('joins the choice that a card had by itself with the player’s, once', async () => {
  const [memory, card] = [new FatVolume(scratch()), new FatVolume(scratch())];
  const [player, alone] = [
    await newPlayer('clip-plus', memory.root),
    await newPlayer('clip-plus', card.root),
  ];
  const library = scratch({
    ...album('A', 1, 1),
    ...album('B', 2, 1),
    ...album('C', 3, 1),
    'Run.m3u': 'A/1.mp3',
  });
  await sync(player, library, { except: ['A', 'C'] });
  await sync(alone, library, { only: ['A', 'Run.m3u'] });
  await pairCard(memory.root, card.root);
  expect((await sync(player, library, { kept: true })).did).toEqual([]);
  expect([await player.titles(), await player.lists()]).toEqual([['A1', 'B1'], { Run: ['A1'] }]);

  await sync(player, library, { only: ['B'] });
  new FatVolume(memory.root);
  await alone.add(newSong);
  new FatVolume(memory.root, memory.live);
  expect((await sync(player, library, { kept: true })).did).toEqual([]);
});

it.each([
  ['memory', 'pair.json'],
  ['card', 'pair.json'],
  ['card', 'state.json'],
] as const)('says in a sync that the %s’s %s is damaged', async (volume, name) => {
  const pair = await newPair('clip-plus', oldSongs);
  await copyByHand(pair[volume], { [`.cradle/${name}`]: 'junk' });
  const { notices } = await pair.player.plan({
    kind: 'sync',
    library: scratch(oldSongs),
    delete: true,
  });
  expect(notices).toContainEqual(expect.stringMatching(new RegExp(`${name}.*damaged`)));
});

it('does not blame room for a track whose album is on a card that is out', async () => {
  const { player, takeOut } = await newPair('clip-plus', oldSongs);
  takeOut();
  const library = scratch({ ...oldSongs, 'Old/3.mp3': song(3, 'Three', { album: 'Old' }) });
  expect(await player.plan({ kind: 'sync', library, delete: true })).toMatchObject({
    overBytes: 0,
    leftOut: undefined,
    skipped: [{ message: expect.stringContaining('card') }],
  });
});
