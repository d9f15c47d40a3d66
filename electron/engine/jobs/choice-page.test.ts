// The sync page's promises, through the calls that the page makes.

import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import type { ChoiceEdit } from '../../../shared/choice-calls.ts';
import { repeatOf, type ChoiceOptions, type Tick } from '../../../shared/choice.ts';
import { seededRandom } from '../../../shared/formats/testing/mutate.ts';
import type { ModelId } from '../../../shared/player-models.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { cradleHome } from '../home.ts';
import { planJob, runJob } from '../job.ts';
import { OpenChoice } from '../service/choice.ts';
import { openVolume } from '../storage/disk.ts';
import { readState } from '../storage/state.ts';
import { lastSyncOf } from '../ticks/last-sync.ts';
import { FatVolume } from '../testing/fat-volume.ts';
import { newPlayer, type TestPlayer } from '../testing/players.ts';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { album, move, song, sync } from '../testing/synced.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);

const frames = 480;
const albumBytes = 2 * 417 * frames;
const large = (name: string, seed: number, tags = {}) => album(name, seed, 2, { frames, ...tags });
const albumsOn = async (player: TestPlayer) =>
  [...new Set((await player.tracks()).map((track) => track.album))].sort();

async function onVolume(model: ModelId = 'clip-plus') {
  const volume = new FatVolume(scratch());
  const leaveRoomFor = (albums: number) =>
    (volume.totalBytes += (albums + 0.6) * albumBytes - volume.freeBytes);
  return { leaveRoomFor, player: await newPlayer(model, volume.root) };
}

/** Each call opens the page anew, as after a restart. */
function pageOf(player: TestPlayer, ...folders: string[]) {
  const open = async () => OpenChoice.of(player.root, await readLibrary(folders));
  const edit = async (...edits: ChoiceEdit[]) => (await open()).edit(edits);
  const click =
    (kind: 'tick' | 'untick' | 'leave-out' | 'allow') => async (tick: Tick | string) => {
      const page = await open();
      const value = page.catalogue.albums.find(({ name }) => name === tick)?.id ?? '';
      await page.edit([{ kind, tick: typeof tick === 'string' ? { kind: 'album', value } : tick }]);
    };
  const [library = '', ...moreFolders] = folders;
  const request = { kind: 'sync' as const, library, moreFolders, kept: true, delete: false };
  return {
    edit,
    request,
    tick: click('tick'),
    untick: click('untick'),
    leaveOut: click('leave-out'),
    allow: click('allow'),
    set: (options: Partial<ChoiceOptions>) => edit({ kind: 'set', options }),
    view: async () => (await open()).view(),
    cost: async () => (await (await open()).cost())!,
    sync: (extra = {}) => sync(player, library, { ...request, ...extra }),
    async ticked() {
      const page = await open();
      const { states } = page.view();
      return page.finder.index.tracks
        .flatMap(({ tags }, at) => (states[at] === 1 ? tags.title : []))
        .sort();
    },
  };
}

describe('the ways out', () => {
  const files = () => ({
    ...large('A', 10, { rating: 5 }),
    ...large('B', 20),
    ...large('C', 30, { rating: 3 }),
    ...large('D', 40),
    'Mix.m3u': 'B/1.mp3\nD/2.mp3',
  });
  type Page = ReturnType<typeof pageOf>;
  const situations: [
    string,
    (page: Page, player: TestPlayer) => Promise<unknown>,
    number,
    RegExp[],
  ][] = [
    [
      'too many ticks',
      async (page) => {
        for (const name of 'ABC') await page.tick(name);
        await page.tick({ kind: 'playlist', value: 'Mix.m3u' });
      },
      2,
      [/^Convert/, /^Untick/],
    ],
    [
      'the whole library over too many ticks',
      async (page) => {
        for (const name of 'BCD') await page.tick(name);
        await page.set({ everything: true });
      },
      2,
      [/^Convert/, /^Fill/],
    ],
    [
      'an earlier choice that is not removed',
      async (page) => {
        await page.tick('A');
        await page.sync();
        await page.untick('A');
        await page.tick('B');
        await page.set({ delete: false });
      },
      0,
      [/^Remove/, /^Convert/, /^Untick/],
    ],
    [
      'a player filled from another library',
      async (page, player) => {
        await sync(player, scratch(large('Other', 90)));
        for (const name of 'AB') await page.tick(name);
        await page.set({ delete: false });
      },
      1,
      [/^Convert/, /^Untick/],
    ],
  ];

  it.each(situations)('all fit after %s', async (_, prepare, room, labels) => {
    for (const [at, label] of labels.entries()) {
      const { player, leaveRoomFor } = await onVolume(at % 2 ? 'nw-s23' : 'clip-plus');
      const page = pageOf(player, scratch(files()));
      await prepare(page, player);
      leaveRoomFor(room);
      const { ways, overBytes } = await page.cost();
      expect(overBytes).toBe((await player.plan(page.request)).overBytes);
      expect(ways.map((way) => way.label)).toEqual(labels.map((one) => expect.stringMatching(one)));

      const { edits, bitrate } = ways.find((way) => label.test(way.label))!;
      await page.edit(...edits);
      if (bitrate) await player.done({ kind: 'configure', bitrate });
      expect(await player.plan(page.request)).toMatchObject({ overBytes: 0, skipped: [] });
      expect(await page.cost()).toMatchObject({ overBytes: 0, ways: [] });
      // Converting is slow, and tested elsewhere.
      if (!bitrate) expect((await page.sync()).skipped).toEqual([]);
      if (label.test('Fill')) expect(await albumsOn(player)).toEqual(['A', 'C']);
    }
  });
});

it('keeps the tick of an album that is away, and goes on removing what is unticked', async () => {
  const { player } = await onVolume();
  const [library, elsewhere] = [
    scratch({ ...album('A', 1, 2), ...album('B', 11, 1), ...album('C', 21, 1) }),
    scratch(),
  ];
  const page = pageOf(player, library);
  for (const name of 'AB') await page.tick(name);
  await page.sync();
  renameSync(join(library, 'A'), join(elsewhere, 'A'));
  await page.untick('B');
  const { did, notices, skipped } = await page.sync();
  expect([did, skipped]).toEqual([['remove B1'], []]);
  expect(notices.join()).toMatch(/“A” is ticked, but not in the library now/);
  expect(await page.view()).toMatchObject({ delete: true, missing: ['A'] });

  renameSync(join(elsewhere, 'A'), join(library, 'Back'));
  expect([await page.ticked(), (await page.sync()).did]).toEqual([['A1', 'A2'], []]);
});

it('removes nothing while a tick may name tracks that are still in the library', async () => {
  const { player } = await onVolume();
  const library = scratch({ ...album('A', 1, 1), ...album('B', 11, 4), 'Mix.m3u': 'A/1.mp3' });
  const page = pageOf(player, library);
  await page.tick({ kind: 'playlist', value: 'Mix.m3u' });
  await page.sync();
  rmSync(join(library, 'Mix.m3u'));
  expect(await page.sync()).toMatchObject({
    did: [],
    notices: [expect.stringContaining('removes nothing')],
  });
  await page.edit({ kind: 'forget-missing' });
  expect((await page.sync()).did).toEqual(['remove A1']);
});

it('syncs the other folders while one is away, and leaves that one’s ticks and tracks', async () => {
  const { player } = await onVolume();
  const top = scratch({
    'Music/1.mp3': song(1, 'One'),
    'Music/2.mp3': song(2, 'Two'),
    'Books/b.mp3': song(3, 'Book', { album: 'Book', artist: 'Author' }),
  });
  const page = pageOf(player, join(top, 'Music'), join(top, 'Books'));
  await page.tick({ kind: 'path', value: 'Music' });
  await page.tick({ kind: 'artist', value: 'Author' });
  await page.sync();
  move(top, 'Books', 'Unplugged');
  rmSync(join(top, 'Music/2.mp3'));
  expect((await page.sync()).did).toEqual(['remove Two']);
  move(top, 'Unplugged', 'Books');
  expect([await page.ticked(), (await page.sync()).did]).toEqual([['Book', 'One'], []]);
});

it('follows ticks and exceptions through one rename after another', async () => {
  const { player } = await onVolume();
  const shore = { artist: 'Shore' };
  const library = scratch({
    ...album('A', 1, 2, shore),
    ...album('B', 11, 2, shore),
    ...album('C', 21, 2),
    ...album('D', 31, 1),
  });
  const page = pageOf(player, library);
  await page.tick({ kind: 'artist', value: 'shore' });
  await page.untick('B');
  await page.tick('C');
  for (const [from, to] of [
    ['', '2'],
    ['2', '3'],
    ['3', '/Deep'],
  ]) {
    for (const name of 'BC') move(library, name + from, name + to);
    expect(await page.ticked()).toEqual(['A1', 'A2', 'C1', 'C2']);
    if (from) await page.sync();
  }
  expect(await albumsOn(player)).toEqual(['A', 'C']);
});

it('keeps each library’s choice, synced or not, and joins them in one library', async () => {
  const { player } = await onVolume();
  const [one, two] = [
    scratch({ ...album('A', 1, 1), ...album('B', 11, 1), ...album('C', 21, 1) }),
    scratch(album('X', 31, 1)),
  ];
  const [first, second] = [pageOf(player, one), pageOf(player, two)];
  await first.tick('A');
  await first.sync();
  await first.tick('B');
  await sync(player, two);
  expect([await first.ticked(), await second.ticked()]).toEqual([['A1', 'B1'], ['X1']]);
  await first.sync();
  expect(await pageOf(player, one, two).ticked()).toEqual(['A1', 'B1', 'X1']);
});

it('is one choice for the window and the command', async () => {
  const { player } = await onVolume();
  const library = scratch({ ...album('A', 1, 1), ...album('B', 11, 1), ...album('C', 21, 1) });
  const page = pageOf(player, library);
  const repeat = async () =>
    (await player.done(repeatOf((await player.view()).settings.sync!))).changes;
  await page.tick('C');
  await sync(player, library, { albums: ['A'], bitrate: 320 });
  expect(await page.ticked()).toEqual(['A1']);
  await page.tick('B');
  expect(await repeat()).toMatchObject([{ action: 'add', title: 'B1' }]);
  expect((await player.view()).settings.sync).toMatchObject({ bitrate: 320, delete: true });

  // A click during a sync is not lost to it.
  await page.untick('B');
  const job = await planJob(player.root, page.request);
  await page.tick('C');
  await runJob(job);
  expect(await page.ticked()).toEqual(['A1', 'C1']);
});

describe.each<ModelId>(['clip-plus', 'nw-s23'])('the fill of the %s', (model) => {
  async function filled(options: Partial<ChoiceOptions> = {}) {
    const { player, leaveRoomFor } = await onVolume(model);
    const library = scratch({
      ...large('A', 10, { rating: 5 }),
      ...large('B', 20, { rating: 4 }),
      ...large('C', 30, { rating: 3 }),
      ...large('D', 40, { rating: 2 }),
    });
    const page = pageOf(player, library);
    leaveRoomFor(2.25);
    await page.set({ fill: 'rated', ...options });
    await page.sync();
    expect(await albumsOn(player)).toEqual(['A', 'B']);
    return { player, page, library };
  }

  it('is drawn again without switching removal on', async () => {
    const { player, page } = await filled({ delete: false });
    await player.plan({ ...page.request, refill: true });
    expect(await page.view()).toMatchObject({ delete: false });
    await page.sync({ refill: true });
    expect(await albumsOn(player)).toEqual(['C', 'D']);
    expect(await page.view()).toMatchObject({ delete: false });
  });

  it('says what it holds, and passes over what is left out', async () => {
    const { player, page } = await filled();
    expect([...(await page.cost()).filled]).toEqual([0, 1, 2, 3]);
    await page.leaveOut('A');
    await page.sync();
    expect(await albumsOn(player)).toEqual(['B', 'C']);
    await page.allow('A');
    expect((await page.view()).leftOut.count).toBe(0);
  });

  it('keeps a track that the user has put in a list, through two refills', async () => {
    const { player, page } = await filled();
    await player.makeList('Mine', 'A1');
    const { notices } = await page.sync({ refill: true });
    expect(notices.join()).toContain('you have put it in “Mine”');
    expect((await player.titles()).filter((title) => title < 'C')).toEqual(['A1']);
    await page.sync({ refill: true });
    expect((await player.lists()).Mine).toEqual(['A1']);
  });

  it('keeps the place of an album that was unreadable once', async () => {
    const { player, page, library } = await filled();
    await page.sync({ refill: true });
    const files = ['D/1.mp3', 'D/2.mp3'].map(
      (name) => [join(library, name), readFileSync(join(library, name))] as const,
    );
    for (const [path] of files) writeFileSync(path, 'Unreadable');
    await page.sync();
    for (const [path, bytes] of files) writeFileSync(path, bytes);
    expect([(await page.sync()).did, await albumsOn(player)]).toEqual([[], ['C', 'D']]);
  });
});

it('ticks what is adopted, whether or not there was a choice', async () => {
  const { player } = await onVolume();
  const library = scratch({ ...album('A', 1, 2), ...album('B', 11, 2), ...album('C', 21, 1) });
  const page = pageOf(player, library);
  const adopt = async (...names: string[]) => {
    await player.done({ kind: 'add', paths: names.map((name) => join(library, name)) });
    await player.done({ kind: 'adopt', library });
  };
  await adopt('A');
  await page.tick('C');
  await adopt('B/1.mp3');
  expect(await page.ticked()).toEqual(['A1', 'A2', 'B1', 'C1']);
  expect((await page.sync()).did.filter((change) => !change.startsWith('update'))).toEqual([
    'add C1',
  ]);
});

it('does not pass an exception to the folder that its tracks were moved into', async () => {
  const { player } = await onVolume();
  const library = scratch({ ...album('Wanted', 1, 2), ...album('Unwanted', 11, 2) });
  await sync(player, library, { except: ['Unwanted'] });
  for (const name of ['1.mp3', '2.mp3']) move(library, `Unwanted/${name}`, `Wanted/x${name}`);
  expect((await pageOf(player, library).sync()).did).toEqual([]);
  const contradiction = {
    kind: 'sync' as const,
    library,
    delete: true,
    albums: ['Wanted'],
    except: ['.'],
  };
  await expect(player.plan(contradiction)).rejects.toThrow('also excluded');
});

it('removes nothing while the file of ticks is damaged', async () => {
  const { player } = await onVolume();
  const library = scratch(album('A', 1, 2));
  await sync(player, library);
  rmSync(join(library, 'A/2.mp3'));
  vi.stubEnv('CRADLE_HOME', scratch({ 'ticks.json': '{"version":2,"edi' }));
  const { did, notices } = await pageOf(player, library).sync().finally(vi.unstubAllEnvs);
  expect([did, notices.join()]).toEqual([[], expect.stringContaining('ticks.json')]);
});

it('repeats a sync from this computer’s folder, after another computer has synced', async () => {
  const { player } = await onVolume();
  const top = scratch();
  writeFiles(join(top, 'Here'), album('A', 1, 2));
  await sync(player, join(top, 'Here'));
  move(top, 'Here', 'There');
  vi.stubEnv('CRADLE_HOME', scratch());
  await sync(player, join(top, 'There')).finally(vi.unstubAllEnvs);
  const { state } = await readState(await openVolume(player.root));
  expect(await lastSyncOf(state)).toMatchObject({ library: join(top, 'Here') });
});

it('mentions a dead playlist line, and does not call the sync a failure', async () => {
  const { player } = await onVolume();
  const page = pageOf(player, scratch({ ...album('A', 1, 1), 'Mix.m3u': 'A/1.mp3\nA/gone.mp3' }));
  await page.set({ everything: true });
  expect(await page.sync()).toMatchObject({
    did: ['add A1'],
    skipped: [],
    notices: [expect.stringContaining('gone.mp3')],
  });
});

it('opens the ticks that version 1 stored', async () => {
  const { player } = await onVolume();
  const library = scratch({
    ...album('A', 1, 2, { artist: 'Shore' }),
    ...album('Moved', 11, 1),
    ...album('C', 21, 1),
  });
  const moved = (await readLibrary(library)).albums.find(({ name }) => name === 'Moved')!;
  const draft = {
    library,
    everything: false,
    artists: ['Shore'],
    albumIds: ['B#Moved'],
    only: [],
    except: ['A/2.mp3'],
    fill: 'rated',
    delete: true,
  };
  const identities = { 'albumIds B#Moved': moved.tracks[0]!.identity };
  writeFiles(cradleHome(), {
    'ticks.json': JSON.stringify({
      version: 1,
      drafts: [{ player: player.root, draft }],
      identities,
    }),
  });
  const page = pageOf(player, library);
  expect([await page.ticked(), await page.view()]).toMatchObject([
    ['A1', 'Moved1'],
    { fill: 'rated', missing: [], faults: [] },
  ]);
});

it.each([1, 2, 3, 4, 5, 6])(
  'keeps the choice through history %i of ticks, renames, moves and syncs',
  async (seed) => {
    const random = seededRandom(seed);
    const pick = <Item>(items: Item[]) => items[random(items.length)]!;
    const { player } = await onVolume(seed % 2 ? 'clip-plus' : 'nw-s23');
    const names = ['A', 'B', 'C', 'D', 'E', 'F'];
    const artistOf = (name: string) => `Artist ${names.indexOf(name) >> 1}`;
    const top = scratch();
    let library = join(top, 'Library');
    names.forEach((name, at) =>
      writeFiles(library, album(name, 100 * seed + 10 * at, 2, { artist: artistOf(name) })),
    );
    const folders = new Map(names.map((name) => [name, name]));
    const titlesOf = (name: string) => [`${name}1`, `${name}2`];
    const all = names.flatMap(titlesOf);
    // The oracle knows only which boxes the user has left ticked.
    let expected = new Set<string>();
    const history: string[] = [];

    for (let step = 0; step < 24; step++) {
      const page = pageOf(player, library);
      const name = pick(names);
      const action = pick([
        'album',
        'album',
        'artist',
        'track',
        'folder',
        'rename',
        'rename',
        'move',
        'sync',
        'sync',
      ]);
      history.push(`${action} ${name}`);
      if (action === 'rename') {
        const to = pick([`${name} ${step}`, `Shelf ${step}/${name}`]);
        move(library, folders.get(name)!, to);
        folders.set(name, to);
      } else if (action === 'move') {
        renameSync(library, (library = join(top, `Library ${step}`)));
      } else if (action === 'sync') {
        await page.sync();
        expect(await player.titles(), history.join(', ')).toEqual([...expected].sort());
      } else {
        const [tick, titles] = {
          album: [name, titlesOf(name)],
          artist: [
            { kind: 'artist', value: artistOf(name) },
            all.filter((title) => artistOf(title[0]!) === artistOf(name)),
          ],
          track: [{ kind: 'track', value: `${folders.get(name)}/1.mp3` }, [`${name}1`]],
          folder: [{ kind: 'path', value: folders.get(name) }, titlesOf(name)],
        }[action] as [Tick | string, string[]];
        const wasTicked = titles.every((title) => expected.has(title));
        await (wasTicked ? page.untick : page.tick)(tick);
        const now = new Set(await page.ticked());
        // Unticking something may leave the parts of it that have ticks of their own.
        const inside = titles.filter((title) => now.has(title));
        if (wasTicked) expect(inside.length, history.join(', ')).toBeLessThan(titles.length);
        expected = new Set([
          ...[...expected].filter((title) => !titles.includes(title)),
          ...(wasTicked ? inside : titles),
        ]);
      }
      expect(await pageOf(player, library).ticked(), history.join(', ')).toEqual(
        [...expected].sort(),
      );
    }
  },
);
