import { expect, it } from 'vitest';
import { toggled, treeOf } from './folder-tree.ts';

const tree = treeOf(
  ['/', 'Rock/A/1', 'Rock/A/2', 'Rock/B', 'Rockabilly'].map((id) => ({ id, name: id, tracks: [] })),
);

it('lets a folder stand for all that was chosen below it', () => {
  expect(toggled(tree, ['Rock/B', 'Rockabilly'], 'Rock')).toEqual(['Rockabilly', 'Rock']);
});

it('keeps the rest of a folder when something inside is unticked', () => {
  expect(toggled(tree, ['Rock', 'Mix.m3u'], 'Rock/A/1')).toEqual(['Rock/A/2', 'Rock/B', 'Mix.m3u']);
});
