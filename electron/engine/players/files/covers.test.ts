import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { noTags } from '../../../../shared/tags.ts';
import type { Track } from '../../../../shared/model.ts';
import { openVolume } from '../../storage/disk.ts';
import { scratch } from '../../testing/scratch.ts';
import { Covers } from './covers.ts';

const jpeg = Buffer.from('a small picture');
const trackAt = (path: string, album = 'One'): Track => ({
  ...noTags,
  id: path,
  path,
  album,
  bytes: 1,
  durationMs: 0,
  category: 'music',
});

async function coversOn(
  files: Record<string, Uint8Array | string>,
  tracks: Track[],
  stored?: unknown,
) {
  const root = scratch(files);
  const listing = { files: Object.keys(files), folders: [] };
  const wanted = { fileName: 'cover.jpg', pixels: 200 };
  const covers = new Covers(await openVolume(root), wanted, { listing, tracks }, stored);
  return { covers, root, has: (path: string) => existsSync(join(root, path)) };
}

it('loads one cover for an album, and writes it once a track has landed', async () => {
  const { covers, has } = await coversOn({ 'M/A/1.mp3': 'x' }, []);
  const [tracks, load] = [[trackAt('M/A/1.mp3'), trackAt('M/A/2.mp3')], vi.fn(async () => jpeg)];
  for (const track of tracks) await covers.offer(track, load);
  expect(load.mock.calls).toEqual([[200]]);
  expect(covers.state()).toEqual({ covers: [{ path: 'M/A/cover.jpg', bytes: jpeg.length }] });
  await covers.commit([]);
  expect(has('M/A/cover.jpg')).toBe(false);
  await covers.commit(tracks);
  expect(has('M/A/cover.jpg')).toBe(true);
});

it('gives none to a folder that has one, or that mixes albums', async () => {
  const { covers, has } = await coversOn({ 'M/A/Folder.JPG': 'x', 'M/B/1.mp3': 'x' }, []);
  const tracks = [trackAt('M/A/1.mp3'), trackAt('M/B/1.mp3'), trackAt('M/B/2.mp3', 'Two')];
  for (const track of tracks) await covers.offer(track, async () => jpeg);
  await covers.commit(tracks);
  expect([has('M/A/cover.jpg'), has('M/B/cover.jpg')]).toEqual([false, false]);
});

it('takes its own cover along with the tracks, and deletes no other', async () => {
  const files = { 'M/A/cover.jpg': jpeg, 'M/B/cover.jpg': 'replaced', 'M/C/cover.jpg': jpeg };
  const stored = { covers: ['A', 'B'].map((name) => ({ path: `M/${name}/cover.jpg`, bytes: 15 })) };
  const track = trackAt('M/A/1.mp3');
  const { covers, root, has } = await coversOn({ ...files, 'M/D/1.mp3': 'x' }, [track], stored);
  await covers.commit([{ ...track, path: 'M/D/1.mp3' }]);
  expect(readdirSync(join(root, 'M')).sort()).toEqual(['B', 'C', 'D']);
  expect(has('M/D/cover.jpg')).toBe(true);
});
