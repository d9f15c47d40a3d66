import { expect, it } from 'vitest';
import type { Write } from '../types/job.ts';
import { inTurn } from './turns.ts';

/** A conversion is ready once `readyAfter` writes have been handed out. */
function order(
  paths: string[],
  { readyAfter = Infinity, isFull = false, hasLists = false, playsInDiskOrder = false } = {},
) {
  const writes = paths.map((path) => ({
    action: 'add',
    track: { path },
    bitrate: path.endsWith('flac') ? 192 : undefined,
  })) as Write[];
  const handed: string[] = [];
  const turns = inTurn(
    { writes, deletesAsItGoes: isFull },
    { layout: hasLists ? 'opaque' : 'directories', playsInDiskOrder },
    ({ track }) => track.path.endsWith('flac') && handed.length < readyAfter,
  );
  for (const { track } of turns) handed.push(track.path);
  return handed;
}

const twoAlbums = ['A/1.flac', 'A/2.flac', 'B/1.mp3', 'B/2.mp3'];

it('keeps the order of the plan while conversions keep up', () => {
  expect(order(twoAlbums, { readyAfter: 0 })).toEqual(twoAlbums);
});

it('lets copies go ahead only until the conversion is ready', () => {
  expect(order(twoAlbums, { readyAfter: 1 })).toEqual([
    'B/1.mp3',
    'A/1.flac',
    'A/2.flac',
    'B/2.mp3',
  ]);
});

it('keeps the order within a directory, which lists do not need', () => {
  const mixed = ['A/1.flac', 'A/2.mp3', 'A/3.flac'];
  expect(order(mixed)).toEqual(mixed);
  expect(order(mixed, { hasLists: true })).toEqual(['A/2.mp3', 'A/1.flac', 'A/3.flac']);
});

it('starts folders in order where the player plays them so', () => {
  const options = { playsInDiskOrder: true };
  expect(order(twoAlbums, options)).toEqual(['A/1.flac', 'B/1.mp3', 'B/2.mp3', 'A/2.flac']);
});

it('lets nothing go ahead on a full player', () => {
  expect(order(twoAlbums, { isFull: true })).toEqual(twoAlbums);
});
