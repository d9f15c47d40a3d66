import { statfs } from 'node:fs/promises';
import { expect, it, vi } from 'vitest';
import { scratch } from '../testing/scratch.ts';
import { maxWatchedFiles, whyNotWatched } from './watch.ts';

vi.mock('node:fs/promises', { spy: true });

it('watches a local folder up to the limit', async () => {
  const folder = scratch();
  expect(await whyNotWatched(folder, maxWatchedFiles)).toBeUndefined();
  expect(await whyNotWatched(folder, maxWatchedFiles + 1)).toBe('large');
});

// NFS, and SMB 2 without and with a sign.
it.runIf(process.platform === 'linux').each([0x6969, 0xfe534d42, 0xfe534d42 | 0])(
  'does not watch a share whose file system has the number %i',
  async (type) => {
    const folder = scratch();
    const local = await statfs(folder);
    vi.mocked(statfs).mockResolvedValueOnce({ ...local, type });
    expect(await whyNotWatched(folder, 1)).toBe('network');
  },
);
