import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { allowOnlyNamedErrors, mutants } from '../../../shared/formats/testing/mutate.ts';
import { readLibrary } from '../catalogue/catalogue.ts';
import { mp3 } from '../testing/music.ts';
import { scratch } from '../testing/scratch.ts';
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
