// One player between computers, and what becomes of stars and playlists when a home folder fails.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { editLibrary } from '../library/store.ts';
import { storeFolder } from '../library/stored.ts';
import { newPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, sync } from '../testing/synced.ts';

const use = (home: string) => vi.stubEnv('CRADLE_HOME', home);
const edit = async (library: string | string[], change: LibraryEdit) =>
  editLibrary(await readLibrary(library), [change]);
const jog: LibraryEdit = { kind: 'create-playlist', id: 'jog', name: 'Jog', tracks: ['A/2.mp3'] };
let [one, two] = ['', ''];

beforeEach(() => {
  [one, two] = [scratch(), scratch()];
  use(one);
});
afterEach(() => vi.unstubAllEnvs());

it('keeps the later rating, although one computer has missed it', async () => {
  const [player, library] = [await newPlayer('clip-plus'), scratch(album('A', 1, 2))];
  await sync(player, library);
  await player.rate('A1', 4);
  await edit(library, { kind: 'rate', tracks: ['A/2.mp3'], rating: 1 });
  await sync(player, library);
  use(two);
  await player.rate('A1', 2);
  await edit(library, { kind: 'rate', tracks: ['A/2.mp3'], rating: 0 });
  for (const home of [two, one, two]) {
    use(home);
    await sync(player, library);
    expect((await player.tracks()).map(({ rating }) => rating)).toEqual([2, 0]);
  }
});

it('keeps a tagger’s stars against an older copy of the library', async () => {
  const player = await newPlayer('gmini-220');
  const [old, library] = [
    scratch(album('A', 1, 1, { rating: 2 })),
    scratch(album('A', 1, 1, { rating: 2 })),
  ];
  for (const folder of [old, library]) fs.utimesSync(join(folder, 'A/1.mp3'), 1e9, 1e9);
  await sync(player, library);
  writeFiles(library, album('A', 1, 1, { rating: 5 }));
  for (const [home, folder] of [
    [one, library],
    [two, old],
    [one, library],
  ] as const) {
    use(home);
    await sync(player, folder);
    expect((await player.track('A1')).rating).toBe(5);
  }
});

it('removes a stored playlist only on the computer that deleted it', async () => {
  const [player, library] = [await newPlayer('clip-plus'), scratch(album('A', 1, 2))];
  await edit(library, jog);
  await sync(player, library);
  use(two);
  await sync(player, library);
  expect(await player.lists()).toEqual({ Jog: ['A2'] });
  use(one);
  await edit(library, { kind: 'delete-playlist', id: 'jog' });
  await sync(player, library);
  expect(await player.lists()).toEqual({});
});

it('mentions a damaged file until it is deleted, and never removes for it', async () => {
  const [player, library] = [await newPlayer('clip-plus'), scratch(album('A', 1, 2))];
  await edit(library, jog);
  await sync(player, library);
  const name = fs.readdirSync(storeFolder()).find((name) => name.startsWith('ratings'))!;
  fs.truncateSync(join(storeFolder(), name), 20);
  await player.rate('A2', 3);
  const request = { kind: 'sync', library, delete: true } as const;
  const damage = async () =>
    (await player.done(request)).skipped.find(({ code }) => code === 'damaged');
  expect(await damage()).toBeDefined();
  fs.rmSync((await damage())!.path!);
  expect(await damage()).toBeUndefined();
  expect(await player.lists()).toEqual({ Jog: ['A2'] });
});

it('brings music and loses no star while the home cannot be written to', async () => {
  const [player, library] = [await newPlayer('clip-plus'), scratch(album('A', 1, 1))];
  await sync(player, library);
  await player.rate('A1', 4);
  writeFiles(library, album('B', 11, 1));
  use(scratch({ library: 'A file is in the way.' }));
  const { skipped } = await player.done({ kind: 'sync', library, delete: true, only: ['B'] });
  expect(skipped).toMatchObject([{ code: 'read-only', path: process.env.CRADLE_HOME }]);
  expect(await player.titles()).toEqual(['A1', 'B1']);
  use(one);
  await sync(player, library);
  expect((await readLibrary(library)).albums[0]!.tracks[0]!.tags.rating).toBe(4);
});

it('leaves a folder’s tracks in the player’s playlists while that folder is away', async () => {
  const [player, library, books] = [
    await newPlayer('clip-plus'),
    scratch(album('A', 1, 1)),
    scratch(album('B', 11, 1)),
  ];
  const { albums } = await readLibrary([library, books]);
  await edit([library, books], {
    ...jog,
    tracks: albums.map(({ tracks }) => tracks[0]!.id).reverse(),
  });
  await edit([library, books], {
    kind: 'save-smart-playlist',
    id: 'all',
    name: 'All',
    smart: { match: 'all', rules: [] },
  });
  await sync(player, library, { moreFolders: [books] });
  fs.renameSync(books, `${books}-away`);
  await sync(player, library, { moreFolders: [books] });
  expect(await player.lists()).toEqual({ Jog: ['B1', 'A1'], All: ['A1', 'B1'] });
  fs.mkdirSync(books);
  fs.rmSync(join(one, 'cache'), { recursive: true });
  await sync(player, library, { moreFolders: [books] });
  expect(await player.lists()).toEqual({ Jog: ['B1', 'A1'], All: ['A1', 'B1'] });
});

it('lets only a computer that has had a playlist file take its list off', async () => {
  const player = await newPlayer('rockbox');
  const library = scratch({ ...album('A', 1, 2), 'Walk.m3u': 'A/2.mp3' });
  await sync(player, library);
  fs.rmSync(join(library, 'Walk.m3u'));
  use(two);
  await sync(player, library);
  expect(await player.lists()).toEqual({ Walk: ['A2'] });
  use(one);
  await sync(player, library);
  expect(await player.lists()).toEqual({});
});
