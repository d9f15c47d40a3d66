import { expect, it } from 'vitest';
import { trackAt } from '../library/testing/library.ts';
import { editsOf, sharedText } from './fields.ts';

const tracks = [trackAt('a', { artist: 'Shore', year: 1999 }), trackAt('b', { artist: 'Shore' })];

it('shows what all tracks share, and an unknown number as nothing', () => {
  const fields = ['artist', 'year', 'discNumber', 'rating'] as const;
  expect(fields.map((field) => sharedText(tracks, field))).toEqual(['Shore', undefined, '', '0']);
});

it('writes only what was changed, and never an empty title', () => {
  expect(editsOf(tracks, { artist: ' Shore ', title: ' ' })).toEqual([]);
  expect(editsOf(tracks, { year: '', genre: 'Jazz', rating: '4' })).toEqual([
    { kind: 'tag', tracks: ['a', 'b'], year: 0, genre: 'Jazz' },
    { kind: 'rate', tracks: ['a', 'b'], rating: 4 },
  ]);
});
