import { expect, it } from 'vitest';
import { libraryOf } from '../library/testing/library.ts';
import { libraryGroups } from './groups.ts';

it('finds a track under each of its artists and genres, in any letter case', () => {
  const library = libraryOf({
    a: { artist: 'Queen, Bowie', artists: ['Queen', 'Bowie'], genre: 'Rock; Pop' },
    b: { artist: 'QUEEN', genre: 'pop' },
    c: { artist: 'AC/DC' },
  });
  const groups = (by) =>
    libraryGroups(library, by).map(({ name, tracks }) => `${name}: ${tracks.map(({ id }) => id)}`);
  expect(groups('artists')).toEqual(['AC/DC: c', 'Bowie: a', 'Queen: a,b']);
  expect(groups('genres')).toEqual(['Pop: a,b', 'Rock: a', 'Unknown genre: c']);
});
