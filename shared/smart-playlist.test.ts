import fc from 'fast-check';
import { expect, it } from 'vitest';
import { smartTracks, type Limit, type Rule, type SmartRules } from './smart-playlist.ts';
import { noTags } from './tags.ts';

const day = 86_400_000;
const now = 100 * day;
const track = (identity: string, tags: object, more: object) => ({
  identity,
  tags: { ...noTags, ...tags },
  durationMs: 60_000,
  bytes: 1e6,
  ...more,
});
const tracks = [
  track('a', { artist: 'Björk', year: 1997, rating: 5 }, { addedAt: now - 9 * day, playCount: 1 }),
  track('b', { artist: 'Bo', albumArtist: 'Various', year: 2005 }, { addedAt: now, bytes: 9e6 }),
  track('c', { genre: 'Hard Rock', rating: 3 }, { addedAt: now - day, playCount: 7 }),
];
const taken = (smart: SmartRules, from = tracks) =>
  smartTracks(smart, from, now)
    .map(({ identity }) => identity)
    .join('');

it.each<[Rule, string]>([
  [{ field: 'artist', test: 'is', text: 'BJÖRK'.normalize('NFD') }, 'a'],
  [{ field: 'artist', test: 'is-not', text: 'bo' }, 'ac'],
  [{ field: 'albumArtist', test: 'starts-with', text: 'b' }, 'a'],
  [{ field: 'genre', test: 'contains', text: 'rock ' }, 'c'],
  [{ field: 'genre', test: 'lacks', text: '.*' }, 'abc'],
  [{ field: 'rating', test: 'at-least', number: 3 }, 'ac'],
  [{ field: 'year', test: 'at-most', number: 2000 }, 'a'],
  [{ field: 'plays', test: 'is', number: 0 }, 'b'],
  [{ field: 'added', test: 'within', days: 7 }, 'bc'],
  [{ field: 'added', test: 'not-within', days: 7 }, 'a'],
])('takes by %j', (rule, result) => {
  expect(taken({ match: 'all', rules: [rule] })).toBe(result);
});

it('asks for all rules or any', () => {
  const rules: Rule[] = [
    { field: 'rating', test: 'at-least', number: 3 },
    { field: 'added', test: 'within', days: 7 },
  ];
  expect([taken({ match: 'all', rules }), taken({ match: 'any', rules })]).toEqual(['c', 'abc']);
  expect(taken({ match: 'any', rules: [] })).toBe('abc');
});

it.each<[Limit, string]>([
  [{ amount: 2, unit: 'tracks', by: 'rating' }, 'ac'],
  [{ amount: 1.5, unit: 'minutes', by: 'most-played' }, 'c'],
  [{ amount: 1, unit: 'tracks', by: 'least-played' }, 'b'],
  [{ amount: 2, unit: 'megabytes', by: 'newest' }, 'ca'],
])('stops at %j', (limit, result) => {
  expect(taken({ match: 'all', rules: [], limit })).toBe(result);
});

it('draws the same tracks at random, whatever their order', () => {
  const smart: SmartRules = {
    match: 'all',
    rules: [],
    limit: { amount: 2, unit: 'tracks', by: 'random' },
  };
  const orders = fc.shuffledSubarray(tracks, { minLength: tracks.length });
  fc.assert(fc.property(orders, (shuffled) => taken(smart, shuffled) === taken(smart)));
});
