import { expect, it } from 'vitest';
import type { Track } from '../../shared/model.ts';
import { noTags } from '../../shared/tags.ts';
import { rowsOf, sorted } from './rows.ts';
import { matcher, positionsFound } from './search.ts';
import { noSelection, select } from './selection.ts';

const track = (title: string, tags: Partial<Track> = {}): Track => ({
  ...noTags,
  id: title,
  path: title,
  bytes: 0,
  durationMs: 0,
  category: 'music',
  title,
  ...tags,
});

it('sorts as people do, and keeps ties in their own order', () => {
  const rows = rowsOf([
    track('10', { artist: 'b' }),
    track('2', { artist: 'Ä' }),
    track('1', { artist: 'b' }),
  ]);
  const titles = (column: 'title' | 'artist', descending: boolean) =>
    sorted(rows, { column, descending }).map(({ track }) => track.title);
  expect(titles('title', false)).toEqual(['1', '2', '10']);
  expect(titles('artist', true)).toEqual(['10', '1', '2']);
});

it('finds every word in any field, whatever its case, accents or width', () => {
  const song = track('Café ＡＢＣ', { artist: 'Björk', album: '東京の夜' });
  expect(['cafe BJORK', 'abc 東京', ''].map((query) => matcher(query)(song))).toEqual([
    true,
    true,
    true,
  ]);
  expect(matcher('cafe abba')(song)).toBe(false);
});

it('finds a track each time that it stands in a list', () => {
  const twice = track('Dawn');
  expect(positionsFound([twice, track('Dusk'), twice], 'dawn')).toEqual(new Set([0, 2]));
  expect(positionsFound([twice], '')).toBeUndefined();
});

it('selects two entries of one track apart', () => {
  const rows = rowsOf([track('A'), track('B'), track('A'), track('C')]);
  const range = select(select(noSelection, rows, 3, 'only'), rows, 1, 'range');
  const { keys } = select(range, rows, 1, 'toggle');
  expect(rows.map(({ key }) => keys.has(key))).toEqual([false, false, true, true]);
});
