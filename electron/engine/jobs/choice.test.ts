import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { ModelId } from '../../../shared/player-models.ts';
import { canLink } from '../testing/links.ts';
import { eachModel, newPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, song, sync, type SyncOptions } from '../testing/synced.ts';

async function prepared(model: ModelId, extra = {}) {
  const library = scratch({
    ...album('Rock', 1, 2, { genre: 'Loud' }),
    ...album('Jazz', 11, 1, { rating: 4 }),
    'loose.mp3': song(21, 'Loose'),
    ...extra,
  });
  return { player: await newPlayer(model), library };
}

describe.each(eachModel)('a choice for the %s', (model) => {
  it('deletes the same however it is spelled', async () => {
    const { player, library } = await prepared(model);
    await sync(player, library);
    for (const only of ['.', './', 'Rock/..', library]) {
      expect((await sync(player, library, { only: [only] })).did, only).toEqual([]);
    }
    await sync(player, library, { only: ['Rock'] });
    for (const only of ['Rock/', './Rock', 'rock', join(library, 'Rock')]) {
      expect((await sync(player, library, { only: [only] })).did, only).toEqual([]);
    }
    expect(await player.titles()).toEqual(['Rock1', 'Rock2']);
  });

  it.skipIf(!canLink)('takes an album by any link that leads to it', async () => {
    const { player, library } = await prepared(model, album('Best', 31, 1));
    await sync(player, library, { only: ['Rock'] });
    symlinkSync(join(library, 'Rock'), join(library, 'Best/Link'), 'junction');
    for (const only of ['Rock', 'Best/Link', 'best/link/']) {
      expect((await sync(player, library, { only: [only] })).did, only).toEqual([]);
    }
    expect((await sync(player, library, { only: ['Best'] })).did).toEqual(['add Best1']);
  });

  it.each<SyncOptions>([{ only: ['Rokc'] }, { artists: ['Rokc'] }, { genres: ['Rokc'] }])(
    'names %j when it gives nothing, and removes nothing',
    async (slip) => {
      const { player, library } = await prepared(model);
      await sync(player, library);
      const alone = await player
        .plan({ kind: 'sync', library, delete: true, ...slip })
        .catch((error) => error);
      expect(`${alone.path} ${alone.message}`).toContain('Rokc');
      const { did, skipped } = await sync(player, library, { ...slip, albums: ['Jazz'] });
      expect([did, JSON.stringify(skipped)]).toEqual([[], expect.stringContaining('Rokc')]);
    },
  );

  it('knows a playlist again whose name the player cannot hold', async () => {
    const { player, library } = await prepared(model, {
      [`${'Long é '.repeat(25)}.m3u`]: 'Rock/2.mp3',
    });
    await sync(player, library);
    expect(
      Object.keys(await player.lists()).filter((name) => name.startsWith('Long')),
    ).toHaveLength(1);
  });

  it('tells of every change to a playlist, an emptied and a deleted one too', async () => {
    const { player, library } = await prepared(model, {
      'Lists/jog.m3u': 'Rock/2.mp3\nJazz/1.mp3',
    });
    await sync(player, library);
    expect((await player.lists()).jog).toEqual(['Rock2', 'Jazz1']);
    writeFiles(library, { 'Lists/jog.m3u': '#EXTM3U\n' });
    expect((await sync(player, library)).plan.listChanges).toEqual([
      { name: 'jog', action: 'change' },
    ]);
    expect((await player.lists()).jog).toEqual([]);
    rmSync(join(library, 'Lists/jog.m3u'));
    expect((await sync(player, library)).plan.listChanges).toEqual([
      { name: 'jog', action: 'delete' },
    ]);
    expect(await player.lists()).not.toHaveProperty('jog');
  });
});

it.each<[SyncOptions, string[]]>([
  [{ artists: ['JAZZ band'] }, ['Jazz1']],
  [{ albums: ['rock'] }, ['Rock1', 'Rock2']],
  [{ genres: ['LOUD'], minRating: 4 }, ['Jazz1', 'Rock1', 'Rock2']],
  [{ only: ['loose.mp3'], albums: ['Jazz'] }, ['Jazz1', 'Loose']],
  [{ except: ['Rock/1.mp3', 'loose.mp3'] }, ['Jazz1', 'Rock2']],
  [{ only: [] }, []],
])('takes %j', async (choice, titles) => {
  const { player, library } = await prepared('clip-plus');
  await sync(player, library, choice);
  expect(await player.titles()).toEqual(titles);
});

it('takes every album of a name, a playlist by its name, and leaves out what is excluded', async () => {
  const hits = (seed: number, year: number) =>
    song(seed, `Hit${year}`, { artist: 'Q', album: 'Hits', trackNumber: 1, year });
  const { player, library } = await prepared('clip-plus', {
    'Q/Old/1.mp3': hits(41, 1981),
    'Q/New/1.mp3': hits(42, 1991),
    'Lists/Run.m3u': 'Jazz/1.mp3',
  });
  await sync(player, library, { albums: ['hits'], only: ['Run'] });
  expect([await player.titles(), await player.lists()]).toEqual([
    ['Hit1981', 'Hit1991', 'Jazz1'],
    { Run: ['Jazz1'] },
  ]);
  await sync(player, library, { except: ['Q', 'jazz/', 'Rock/2.mp3'] });
  expect(await player.titles()).toEqual(['Loose', 'Rock1']);
});

it('does not fail for a bad file outside the choice, but mentions it', async () => {
  const { player, library } = await prepared('clip-plus', { 'Jazz/bad.mp3': 'Not music.' });
  const { skipped, notices } = await sync(player, library, { only: ['Rock'] });
  expect([skipped, notices]).toEqual([[], [expect.stringContaining('bad.mp3')]]);
  expect((await sync(player, library, { only: ['Jazz'] })).skipped).toMatchObject([
    { code: 'not-audio' },
  ]);
});
