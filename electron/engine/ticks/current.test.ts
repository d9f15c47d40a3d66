import { expect, it } from 'vitest';
import type { State } from '../storage/state.ts';
import { choicesWith } from './current.ts';
import { choicesIn } from './synced.ts';
import { flagsOfChoice, noChoice } from './kept.ts';

const flags = {
  only: ['Rock', 'Mix.m3u'],
  artists: ['Shore'],
  albums: ['Tides'],
  albumIds: ['Jazz#Blue'],
  genres: ['Folk'],
  minRating: 4,
  except: ['Rock/2.mp3'],
  fill: 'rated',
  delete: true,
};
const version2 = {
  settings: { sync: { library: '/music', ...flags } },
  libraries: [
    { id: 'music', path: '/music' },
    { id: 'books', path: '/books' },
  ],
  fill: { order: 'rated', albums: ['a'], draws: 2 },
} as State;

it('reads the flags and the fill of version 2 as the choice of their library', () => {
  const [synced, another] = choicesIn(version2);
  expect([synced, another]).toMatchObject([
    { libraries: ['music'], drawn: version2.fill },
    undefined,
  ]);
  expect(flagsOfChoice(synced!.choice)).toEqual(flags);
});

it('keeps that choice when another library is synced first', () => {
  const books = { libraries: ['books'], revision: 1, choice: noChoice };
  expect(choicesWith(books, version2)).toEqual([...choicesIn(version2), books]);
});
