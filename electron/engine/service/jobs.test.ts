import { expect, it, onTestFinished, vi } from 'vitest';
import { readLibrary } from '../catalogue/catalogue.ts';
import { mp3 } from '../testing/music.ts';
import { newPlayer } from '../testing/players.ts';
import { scratch } from '../testing/scratch.ts';
import { plan } from './jobs.ts';
import { followLibrary, openCatalogue } from './library.ts';

vi.mock('../catalogue/catalogue.ts', { spy: true });

it('takes a dragged track from the open library, and reads only another again', async () => {
  const [open, other] = ['A', 'B'].map((title) => scratch({ 'a.mp3': mp3({ title }) }));
  const closing = new AbortController();
  const following = followLibrary([open!], { signal: closing.signal });
  onTestFinished(() => (closing.abort(), following.catch(() => undefined)));
  await vi.waitUntil(openCatalogue, { timeout: 60_000 });
  const { root } = await newPlayer('clip-plus');
  const drag = async (folder: string) => {
    vi.mocked(readLibrary).mockClear();
    const library = { folder, tracks: ['a.mp3'] };
    const planned = await plan({ path: root, request: { kind: 'add', paths: [], library } }, {});
    return [planned.plan.changes[0]?.title, vi.mocked(readLibrary).mock.calls.length];
  };
  expect(await drag(open!)).toEqual(['A', 0]);
  expect(await drag(other!)).toEqual(['B', 1]);
});
