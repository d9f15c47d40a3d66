// What a lived-in setup has beside its library: a card, a second folder and a full bin.
import assert from 'node:assert/strict';
import { readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import type { Bench } from './bench.ts';
import { mp3Library } from './music.ts';

/** Pairs `card` with `player`, and fills the bin with tracks whose files are gone. */
export function crowd(bench: Bench, player: string, card: string) {
  bench.cradle('pair', player, card);
  const count = bench.scaled(2000, 10);
  const [other, { folder }] = [bench.blankPlayer('generic'), mp3Library(bench, count, 3000)];
  bench.cradle('add', other, folder);
  bench.remove(folder);
  bench.cradle('remove', other, ...bench.list(other).tracks.map(({ id }) => id));
  assert.equal(JSON.parse(bench.cradle('bin', '--json')).tracks.length, count);
}

/** Moves every second artist of a library to a new folder, and returns that. */
export function takeHalf(bench: Bench, library: string) {
  const second = bench.folder();
  for (const name of readdirSync(library).filter((_, index) => index % 2))
    renameSync(join(library, name), join(second, name));
  return second;
}
