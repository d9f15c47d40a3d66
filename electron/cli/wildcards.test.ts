import { join, relative, sep } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../engine/testing/scratch.ts';
import { expandWildcards } from './wildcards.ts';

function expand(names: string[], pattern: string) {
  const root = scratch(Object.fromEntries(names.map((name) => [name, ''])));
  return expandWildcards([join(root, pattern)]).map((path) =>
    relative(root, path).replaceAll(sep, '/'),
  );
}

const names = ['10.mp3', '2.MP3', '._2.mp3', 'x.mp3.txt', 'A [live]/é.mp3', 'B/🎵.mp3', 'B/ab.mp3'];

test.each([
  ['*.mp3', ['2.MP3', '10.mp3']],
  ['*/?.mp3', ['A [live]/é.mp3', 'B/🎵.mp3']],
  ['A [live]/*', ['A [live]/é.mp3']],
  ['*/ab.mp3', ['B/ab.mp3']],
  ['.*', ['._2.mp3']],
  ['*.ogg', ['*.ogg']],
  ['missing/*', ['missing/*']],
  ['missing.mp3', ['missing.mp3']],
])('%s gives %j', (pattern, expected) => {
  expect(expand(names, pattern)).toEqual(expected);
});

test.skipIf(process.platform === 'win32')('a file of that very name is meant itself', () => {
  expect(expand(['Why?.mp3', 'Whys.mp3'], 'Why?.mp3')).toEqual(['Why?.mp3']);
});

test('many stars do not make it hang', () => {
  const pattern = `${'*a'.repeat(40)}b`;
  expect(expand(['a'.repeat(100)], pattern)).toEqual([pattern]);
});
