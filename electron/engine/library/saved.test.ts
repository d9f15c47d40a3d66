import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { allowOnlyNamedErrors, mutants } from '../../../shared/formats/testing/mutate.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { referenceTo } from '../match/references.ts';
import { mp3 } from '../testing/music.ts';
import { scratch } from '../testing/scratch.ts';
import { tracksOf } from '../types/tracks-of.ts';
import { mergeInto } from './merge.ts';
import { loadLibrary } from './saved.ts';

const sample = join(import.meta.dirname, 'testing/saved-version-1.json');
const library = () =>
  readLibrary(
    scratch({ 'a.mp3': mp3({ seed: 1, title: 'a' }), 'b.mp3': mp3({ seed: 2, title: 'b' }) }),
  );

it('loads a file of version 1, and refuses a newer one', async () => {
  const merge = { ratings: 1, plays: 1, playlists: ['Mix'], missing: 0 };
  expect(await loadLibrary(await library(), sample)).toEqual(merge);
  const newer = join(scratch({ 'a.json': '{"version":2}' }), 'a.json');
  await expect(loadLibrary(await library(), newer)).rejects.toMatchObject({
    code: 'newer-version',
    path: newer,
  });
});

it('loads a mutated file or names its fault', async () => {
  const [catalogue, path] = [await library(), join(scratch(), 'saved.json')];
  for (const { bytes, seed } of mutants([readFileSync(sample)])) {
    writeFileSync(path, bytes);
    await loadLibrary(catalogue, path, { dryRun: true }).catch((error) =>
      allowOnlyNamedErrors(error, seed),
    );
  }
});

it('joins two playlists of one name that an earlier release stored without a time', async () => {
  const catalogue = await library();
  const [a, b] = tracksOf(catalogue).map(referenceTo);
  const list = { name: 'Gym', library: { root: catalogue.folders[0]!.root, sample: [] } };
  const stored = {
    notes: [],
    deleted: [],
    playlists: [{ ...list, id: '1', tracks: [a!], changedAt: 0, earlier: [] }],
  };
  const edited = { ...list, id: '2', tracks: [b!], changedAt: 5, earlier: [0] };
  mergeInto(stored, { notes: [], playlists: [edited] }, catalogue);
  expect(stored.playlists).toMatchObject([{ tracks: [b, a] }]);
});

it('leaves the stars that a tagger has given since the file was saved', async () => {
  const folder = scratch({ 'b.mp3': mp3({ seed: 2, title: 'b', rating: 2 }) });
  utimesSync(join(folder, 'b.mp3'), 4e9, 4e9);
  await loadLibrary(await readLibrary(folder), sample);
  expect(tracksOf(await readLibrary(folder))[0]!.tags.rating).toBe(2);
});
