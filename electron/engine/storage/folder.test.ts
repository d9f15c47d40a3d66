import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { scratch } from '../testing/scratch.ts';
import { ensureFolder } from './folder.ts';

const flushed = vi.hoisted((): string[] => []);
vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  const open = async (path: string, flags: string) =>
    Object.assign(await real.open(path, flags), { sync: async () => void flushed.push(path) });
  return { ...real, open };
});

it.skipIf(process.platform === 'win32')(
  'flushes the name of each folder that it makes',
  async () => {
    const root = scratch();
    await ensureFolder(join(root, 'home', 'bin'));
    expect(flushed.splice(0)).toEqual(expect.arrayContaining([root, join(root, 'home')]));
    await ensureFolder(join(root, 'home', 'bin'));
    expect(flushed).toEqual([]);
  },
);
