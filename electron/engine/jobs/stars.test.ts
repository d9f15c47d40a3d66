import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { LibraryEdit } from '../../../shared/library-edits.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { cradleHome } from '../home.ts';
import { editLibrary } from '../library/store.ts';
import { infoFile, simulateRockbox } from '../players/rockbox/testing/simulator.ts';
import { eachModel, newPlayer, playerAt } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, sync } from '../testing/synced.ts';

async function synced(model: ModelId) {
  const player = await newPlayer(model);
  const library = scratch(album('A', 1, 2));
  await sync(player, library);
  return {
    player,
    library,
    edit: async (edit: LibraryEdit) => editLibrary(await readLibrary(library), [edit]),
    /** In the library, and on the player. */
    stars: async () => [
      (await readLibrary(library)).albums[0]!.tracks.map(({ tags }) => tags.rating),
      [(await player.track('A1')).rating, (await player.track('A2')).rating],
    ],
  };
}

describe.each(eachModel)('stars on the %s', (model) => {
  it.each(['sync', 'add'] as const)(
    'stay with a track that the next %s writes anew',
    async (kind) => {
      const { player, library, stars } = await synced(model);
      await player.rate('A1', 5);
      await player.rate('A2', 3);
      writeFiles(library, album('A', 1, 2, { genre: 'Folk' }));
      const request =
        kind === 'sync' ? { kind, library, delete: false } : { kind, paths: [library] };
      const { changes } = await player.done(request);
      expect(changes).toMatchObject([{ action: 'update' }, { action: 'update' }]);
      expect(await stars()).toEqual([kind === 'sync' ? [5, 3] : [0, 0], [5, 3]]);
    },
  );

  it('travel both ways without a track being copied, and not in a preview', async () => {
    const { player, library, edit, stars } = await synced(model);
    await player.rate('A1', 5);
    await edit({ kind: 'rate', tracks: ['A/2.mp3'], rating: 2 });
    const { ratings } = await player.plan({ kind: 'sync', library, delete: true });
    expect(ratings.map(({ title, to }) => `${title} ${to}`)).toEqual(['A1 library', 'A2 player']);
    expect(await stars()).toEqual([
      [0, 2],
      [5, 0],
    ]);
    expect((await sync(player, library)).did).toEqual([]);
    expect(await stars()).toEqual([
      [5, 2],
      [5, 2],
    ]);
    await edit({ kind: 'rate', tracks: ['A/1.mp3'], rating: 0 });
    await sync(player, library);
    expect(await stars()).toEqual([
      [0, 2],
      [0, 2],
    ]);
  });

  it('are the later ones when both sides have changed, and the plan says so', async () => {
    const { player, library, edit, stars } = await synced(model);
    await player.rate('A1', 5);
    await edit({ kind: 'rate', tracks: ['A/1.mp3', 'A/2.mp3'], rating: 1 });
    await player.rate('A2', 4);
    expect((await sync(player, library)).plan.ratings).toMatchObject([
      { rating: 1, to: 'player', overrules: 5 },
      { rating: 4, to: 'library', overrules: 1 },
    ]);
    expect(await stars()).toEqual([
      [1, 4],
      [1, 4],
    ]);
  });
});

it('counts stars given on the player in that very sync’s choice', async () => {
  const { player, library } = await synced('gmini-220');
  await player.rate('A2', 4);
  expect((await sync(player, library, { minRating: 4 })).did).toEqual(['remove A1']);
});

it('keeps a player’s stars on a computer that has never stored them', async () => {
  const { player, library, stars } = await synced('gmini-220');
  await player.rate('A1', 5);
  await sync(player, library);
  rmSync(join(cradleHome(), 'library'), { recursive: true });
  await sync(player, library);
  expect(await stars()).toEqual([
    [5, 0],
    [5, 0],
  ]);
});

it('follows a playlist that the library stores, also through a new name', async () => {
  const { player, library, edit } = await synced('gmini-220');
  await edit({ kind: 'create-playlist', id: 'one', name: 'Jog', tracks: ['A/2.mp3'] });
  await sync(player, library, { only: ['jog'] });
  await edit({ kind: 'rename-playlist', id: 'one', name: 'Run' });
  await sync(player, library, { delete: false });
  expect(await player.lists()).toEqual({ Run: ['A2'] });
});

it('does not take an unrated copy in another library for the loss of its stars', async () => {
  const player = await newPlayer('gmini-220');
  const rated = scratch({ ...album('A', 1, 1, { rating: 5 }), ...album('B', 11, 2) });
  const unrated = scratch({ ...album('A', 1, 1), ...album('C', 21, 2) });
  for (const library of [rated, unrated, rated]) await sync(player, library);
  expect((await player.track('A1')).rating).toBe(5);
});

describe('a Rockbox player', () => {
  async function played() {
    const [player, library] = [playerAt(scratch(infoFile())), scratch(album('A', 1, 1))];
    const rockbox = simulateRockbox(player.root);
    const set = async (fields) => rockbox.set((await player.track('A1')).path, fields);
    const inLibrary = async () => (await readLibrary(library)).albums[0]!.tracks[0]!;
    await sync(player, library);
    rockbox.initialize();
    return { player, library, rockbox, set, inLibrary };
  }

  it('has its plays counted once, also those of a fresh copy', async () => {
    const { player, library, rockbox, set, inLibrary } = await played();
    await set({ playCount: 3 });
    await sync(player, library);
    await player.done({ kind: 'remove', tracks: await player.ids('A1') });
    await player.done({ kind: 'add', paths: [library] });
    rockbox.initialize();
    await set({ playCount: 5 });
    await sync(player, library);
    expect((await inLibrary()).playCount).toBe(8);
  });

  it('has the stars of its buttons dated by the first job that sees them', async () => {
    const { player, library, set } = await played();
    await set({ rating: 10 });
    await player.done({ kind: 'settle' });
    await editLibrary(await readLibrary(library), [
      { kind: 'rate', tracks: ['A/1.mp3'], rating: 2 },
    ]);
    await sync(player, library);
    expect((await player.track('A1')).rating).toBe(2);
  });
});
