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
  expect(editsOf(tracks, { year: null, genre: 'Jazz', rating: '4' })).toEqual([
    { kind: 'tag', tracks: ['a', 'b'], year: 0, genre: 'Jazz' },
    { kind: 'rate', tracks: ['a', 'b'], rating: 4 },
  ]);
});

it('leaves a mixed field alone when what was typed in it is deleted again', () => {
  expect(editsOf(tracks, { year: '', title: '' })).toEqual([]);
  expect(editsOf(tracks, { year: ' ' })).toEqual([]);
  expect(editsOf(tracks, { artist: '' })).toEqual([
    { kind: 'tag', tracks: ['a', 'b'], artist: '' },
  ]);
});
