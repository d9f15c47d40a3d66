import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { buildSync } from 'esbuild';
import * as v from 'valibot';
import { afterEach, expect, it, vi } from 'vitest';
import { cradleHome } from '../home.ts';
import { FatVolume, mounted, type Disk } from '../testing/fat-volume.ts';
import { load, storeFolder, update } from './generations.ts';

vi.mock('../storage/disk.ts', async (original) =>
  (await import('../testing/fat-volume.ts')).mockedDisk(original),
);

const schema = v.object({ items: v.array(v.number()) });
const kind = { name: 'list', version: 1, schema, empty: { items: [] } };
const append = (item: number) => update(kind, ({ items }) => ({ items: [...items, item] }));
const upTo = (length: number) => Array.from({ length }, (_, item) => item);

afterEach(() => {
  mounted.clear();
  vi.useRealTimers();
  fs.rmSync(cradleHome(), { recursive: true, force: true });
});

it('holds the old value or the new one after a cut at any write, and goes on from there', async () => {
  const volume = new FatVolume(storeFolder());
  const cuts: { disk: Disk; lengths: number[] }[] = [];
  const cut = (...lengths: number[]) => {
    for (const disk of volume.remains()) cuts.push({ disk, lengths });
  };
  for (const item of upTo(7)) {
    volume.before = () => cut(item, item + 1);
    await append(item);
    cut(item + 1);
  }
  expect(cuts.length).toBeGreaterThan(300);
  for (const { disk, lengths } of cuts) {
    new FatVolume(storeFolder(), disk);
    const { value, damaged } = await load(kind);
    expect(lengths.map(upTo)).toContainEqual(value.items);
    expect(damaged).toEqual([]);
    expect((await append(-1)).items).toEqual([...value.items, -1]);
  }
});

it('loses no change when several processes write at once', async () => {
  const contents = `
    import * as v from 'valibot';
    import { update } from './generations.ts';
    const kind = { name: 'list', version: 1, schema: v.any(), empty: { items: [] } };
    for (let item = 0; item < 10; item++) {
      update(kind, ({ items }) => ({ items: [...items, item * 3 + Number(process.argv[2])] }));
    }`;
  const outfile = `${cradleHome()}/writer.cjs`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  buildSync({ stdin, outfile, bundle: true, platform: 'node' });
  const writers = upTo(3).map((first) => spawn(process.execPath, [outfile, `${first}`]));
  await Promise.all(writers.map((writer) => once(writer, 'exit')));
  expect((await load(kind)).value.items.sort((a, b) => a - b)).toEqual(upTo(30));
});

it('keeps the last five changes, and the last of each of fourteen days', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  for (const item of upTo(80)) {
    vi.setSystemTime(Date.UTC(2030, 0, 1 + Math.floor(item / 4)));
    await append(item);
  }
  const numbers = fs.readdirSync(storeFolder()).flatMap((name) => Number(name.split('-')[1]) || []);
  expect(numbers.sort((a, b) => a - b)).toEqual([
    ...upTo(13).map((day) => 28 + day * 4),
    77,
    78,
    79,
    80,
  ]);
});
