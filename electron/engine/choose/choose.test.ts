import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { Tick } from '../../../shared/choice.ts';
import type { Track } from '../../../shared/model.ts';
import type { EpisodeStatus } from '../../../shared/podcast-calls.ts';
import { noTags } from '../../../shared/tags.ts';
import type { Album, CatalogueTrack, LibraryCatalogue } from '../types/catalogue.ts';
import type { Choice, Named } from '../types/choice.ts';
import type { Match } from '../types/match.ts';
import { choose, type Situation } from './choose.ts';
import { drawnAfter } from './fill.ts';

const albumOf = (name: string, rating = 0, facts = {}): Album => ({
  id: name,
  name,
  artist: '',
  addedAt: rating,
  tracks: [1, 2, 3].map(
    (number) =>
      ({
        id: name + number,
        identity: name + number,
        tags: { ...noTags, rating },
        ...facts,
      }) as CatalogueTrack,
  ),
});
const albums = [
  albumOf('a', 2, { playCount: 1, lastPlayedAt: 9 }),
  albumOf('b', 5, { playCount: 7, lastPlayedAt: 1 }),
  albumOf('c', 3),
];
const tracks = albums.flatMap((album) => album.tracks);
const playlist = { id: 'Mix', name: 'Mix', tracks: [tracks[3]!], skipped: [] };
const catalogue = {
  albums,
  playlists: [playlist],
  skipped: [],
  folders: [{ root: '/music' }],
} as unknown as LibraryCatalogue;

/** It names the tracks whose ids begin with one of `starts`. */
const named = (kind: Tick['kind'], ...starts: string[]): Named => ({
  tick: { kind, value: starts.join() },
  name: starts.join(),
  tracks: tracks.filter(({ id }) => starts.some((start) => id.startsWith(start))),
  playlists: kind === 'playlist' ? [playlist] : [],
  skipped: [],
});

/** `held` are the ids of the player's tracks, which are those of their files. */
function chosen(choice: Partial<Choice>, situation: Partial<Situation> = {}, held: string[] = []) {
  const copies = held.map((id) => ({ id, origin: { identity: id } }) as Track);
  const found = copies.filter(({ id }) => tracks.some((track) => track.id === id));
  const matches = new Map(found.map((track) => [track.id, { track } as Match]));
  const comparison = { catalogue, tracks: copies, matches, matched: new Set(found) };
  const wanted = choose(
    comparison,
    { everything: false, delete: true, ticks: [], except: [], ...choice },
    {
      listening: { shows: [], statuses: new Map() },
      isKept: true,
      refill: false,
      formerAlbums: [],
      lists: [],
      syncedLists: [],
      listsAreFolders: false,
      ...situation,
    },
  );
  const idsOf = (isFill: boolean) =>
    wanted.albums.flatMap((one) => (one.isFill === isFill ? one.tracks.map(({ id }) => id) : []));
  return {
    ...wanted,
    comparison,
    ids: idsOf(false).join(' '),
    fillIds: idsOf(true).join(' '),
    fillOrder: [...new Set(idsOf(true).map((id) => id[0]))].join(''),
  };
}

it.each<[Partial<Choice>, string]>([
  [{}, ''],
  [{ ticks: [named('album', 'c'), named('playlist')] }, 'b1 c1 c2 c3'],
  [{ everything: true, except: [named('path', 'a', 'b')] }, 'c1 c2 c3'],
  [{ ticks: [named('artist', 'a', 'b')], except: [named('genre', 'b')] }, 'a1 a2 a3'],
  [
    { ticks: [named('album', 'b')], except: [named('artist', 'a', 'b'), named('track', 'b2')] },
    'b1 b3',
  ],
  [{ ticks: [named('track', 'b2'), named('playlist')], except: [named('album', 'b')] }, 'b2'],
  [{ ticks: [named('album', 'b')], except: [named('playlist')] }, 'b1 b2 b3'],
])('lets the narrower of a tick and an exception count: case %#', (choice, ids) => {
  expect(chosen(choice).ids).toBe(ids);
});

it('offers each track once, as ticked or as fill, unless it is left out', () => {
  const some = fc.array(
    fc.oneof(
      fc.constantFrom('a', 'b', 'c').map((name) => named('album', name)),
      fc.constantFrom(...tracks).map(({ id }) => named('track', id)),
    ),
  );
  fc.assert(
    fc.property(some, some, (ticks, except) => {
      const { ids, fillIds } = chosen({ ticks, except, fill: 'random' });
      const wordOn = (id: string) =>
        [id, id[0]].flatMap((value) =>
          [except, ticks].filter((list) => list.some((one) => one.name === value)),
        )[0];
      for (const { id } of tracks) {
        expect([ids.split(id).length - 1, fillIds.split(id).length - 1]).toEqual([
          Number(wordOn(id) === ticks),
          Number(!wordOn(id)),
        ]);
      }
    }),
  );
});

it.each([
  ['rated', 'bca'],
  ['newest', 'bca'],
  ['unheard', 'cab'],
  ['forgotten', 'cba'],
] as const)('fills by %s', (fill, order) => {
  expect(chosen({ fill }).fillOrder).toBe(order);
});

it('offers the last fill first, and last of all in a refill', () => {
  const drawn = { order: 'rated' as const, draws: 0, albums: ['a1'] };
  expect(chosen({ fill: 'rated' }, { drawn }, ['a1']).fillOrder).toBe('abc');
  const refill = chosen(
    { fill: 'rated', delete: false },
    { drawn, refill: true, formerAlbums: ['b1'] },
    ['a1', 'x'],
  );
  expect([refill.fillOrder, refill.removes, [...refill.staying!.keys()]]).toEqual([
    'cba',
    true,
    ['x'],
  ]);
});

it('remembers the place of an album that cannot be read', () => {
  const drawn = { order: 'rated' as const, draws: 0, albums: ['x', 'gone', 'a1'] };
  const wanted = chosen({ fill: 'rated' }, { drawn }, ['x', 'gone', 'a1']);
  expect(
    drawnAfter(drawn, wanted, wanted.comparison, { filled: ['a'], removed: ['gone'] })?.albums,
  ).toEqual(['x', 'a1', 'a2', 'a3']);
});

it('removes the less, the less it knows of a missing tick', () => {
  const outcome = (missing: Named['missing']) => {
    const { removes, staying, faults } = chosen(
      { ticks: [{ ...named('album', 'x'), missing }] },
      {},
      ['x', 'a1'],
    );
    return [removes, [...staying!.keys()], faults];
  };
  expect(outcome('folder-away')).toEqual([true, [], []]);
  expect(outcome('away')).toEqual([true, ['x'], []]);
  expect(outcome('lost')).toEqual([false, [], []]);
});

it('calls a name that was just typed and gives no music a mistake', () => {
  const ticks = [named('genre', 'Jaz'), named('album', 'a')];
  expect(chosen({ ticks, fill: 'rated' }, { isKept: false })).toMatchObject({
    removes: false,
    fillIds: '',
    faults: [{ message: 'No track in the library has the genre “Jaz”, so nothing is removed.' }],
  });
});

it.each<['newest' | 'oldest', EpisodeStatus[], string]>([
  ['newest', ['new', 'new', 'new'], 'a3'],
  ['newest', ['new', 'new', 'heard'], ''],
  ['newest', ['begun', 'begun', 'new'], 'a1 a3'],
  ['oldest', ['heard', 'new', 'new'], 'a2'],
])('takes the %s of episodes that are %j, and fills with no others', (order, statuses, ids) => {
  const album = albums[0]!;
  const episodes = album.tracks.map((track, at) => ({ track, status: statuses[at]! }));
  const listening = { shows: [{ album, episodes }], statuses: new Map() };
  const choice = {
    ticks: [named('show', 'a')],
    episodes: { order, count: 1 },
    fill: 'rated' as const,
  };
  expect(chosen(choice, { listening }, ['a1'])).toMatchObject({ ids, fillOrder: 'bc' });
});
