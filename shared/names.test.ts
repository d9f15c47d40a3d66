import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { withIds } from './lists.ts';
import { cutText, fold, legalName, naturalOrder } from './names.ts';

describe('legalName', () => {
  it.each([
    ['Act 1: Dawn?', 'Act 1 - Dawn'],
    ['AC/DC', 'AC-DC'],
    ['...', '_'],
    ['con', 'con_'],
    ['NUL.mp3', 'NUL_.mp3'],
    ['Console', 'Console'],
    ['../x', '-x'],
    ['two\nlines. ', 'two lines'],
  ])('makes %j into %j', (text, name) => expect(legalName(text)).toBe(name));

  it('is legal for any text', () => {
    fc.assert(
      fc.property(fc.oneof(fc.string(), fc.string({ unit: 'binary', minLength: 100 })), (text) => {
        const name = legalName(text);
        expect(name).not.toMatch(/^$|^[. ]|[. ]$|[<>:"/\\|?*\p{Cc}\p{Cs}]/u);
        expect(Buffer.byteLength(name)).toBeLessThanOrEqual(240);
      }),
    );
  });
});

it('cuts text between characters', () => {
  expect([
    cutText('ab🎵', 3),
    cutText('abe\u0301', 3),
    cutText('🎵', 1),
    cutText('abc', 3),
  ]).toEqual(['ab', 'ab', '', 'abc']);
});

it('folds case and composition, and sorts numbers as numbers', () => {
  expect(fold('CAFE\u0301')).toBe(fold('café'));
  expect(['10', '2', 'b', 'A'].sort(naturalOrder)).toEqual(['2', '10', 'A', 'b']);
});

it('gives lists of one name different ids', () => {
  const lists = withIds(['A', 'A', 'A #2', ''].map((name) => ({ name, tracks: [] })));
  expect(new Set(lists.map(({ id }) => id).filter(Boolean)).size).toBe(4);
  expect(lists[0]!.id).toBe('A');
});
