import { expect, test } from 'vitest';
import { columns } from './terminal.ts';

test('columns line up behind wide letters and loose accents', () => {
  const titles = ['夜のうた', 'Cafe\u0301', '한', 'Plain'];
  expect(columns(titles.map((title) => [title, '|']))).toEqual([
    '夜のうた  |',
    'Cafe\u0301      |',
    '한        |',
    'Plain     |',
  ]);
});
