import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { mp3 } from '../testing/music.ts';
import { scratch } from '../testing/scratch.ts';
import { scanFiles } from './read-threads.ts';
import { scanFile } from './scan.ts';

vi.mock('./scan.ts', { spy: true });

it.runIf(availableParallelism() > 1)(
  'scans each file once, and alike in every thread',
  async () => {
    const contents = {
      'a.mp3': mp3({ title: 'Ä' }),
      'b.mp3': mp3({ seed: 2 }),
      'c.mp3': 'No music',
    };
    const folder = scratch(contents);
    const kinds = Object.keys(contents).map((id) => ({ id, location: { path: join(folder, id) } }));
    const files = Array.from({ length: 4200 }, (_, place) => ({ ...kinds[place % 3]!, place }));
    const scans: [number, string][] = [];
    await scanFiles(files, ({ place }, scan) => void scans.push([place, JSON.stringify(scan)]));
    expect(vi.mocked(scanFile).mock.calls.length).toBeLessThan(files.length);
    const right = await Promise.all(
      kinds.map(async (file) => JSON.stringify(await scanFile(file, true))),
    );
    expect(scans.sort(([a], [b]) => a - b)).toEqual(
      files.map(({ place }) => [place, right[place % 3]]),
    );
  },
);
