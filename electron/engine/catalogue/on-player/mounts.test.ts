import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch } from '../../testing/scratch.ts';
import { album } from '../../testing/synced.ts';
import { readLibrary } from '../catalogue.ts';
import { findMounts } from './mounts.ts';

it('takes an empty mount point for a disk that is away, until it is deleted or filled', async () => {
  const folder = scratch(album('Filled', 1, 1));
  for (const name of ['Away', 'Emptied']) mkdirSync(join(folder, name));
  const catalogue = await readLibrary(folder);
  expect(findMounts(catalogue, ['Away', 'Deleted', 'Filled'])).toMatchObject({
    mounts: ['Away'],
    faults: [{ code: 'unplugged', path: join(catalogue.root, 'Away') }],
  });
});
