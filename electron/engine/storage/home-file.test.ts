import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import * as v from 'valibot';
import { afterEach, expect, it, vi } from 'vitest';
import { cradleHome } from '../home.ts';
import { writeFiles } from '../testing/scratch.ts';
import { loadHomeFile, saveHomeFile, updateHomeFile, type HomeFile } from './home-file.ts';

const list: HomeFile<{ items: number[] }> = {
  name: 'lists/list.json',
  kind: 'irreplaceable',
  keepsBackups: true,
  version: 2,
  schema: v.object({ items: v.array(v.number()) }),
  migrations: { 1: ({ item }: { item: number }) => ({ items: [item] }) },
  empty: { items: [] },
};
const single = { ...list, name: 'one.json', keepsBackups: false };
const cache = { ...single, kind: 'cache' } as const;
const append = (item: number) => updateHomeFile(list, ({ items }) => ({ items: [...items, item] }));
const upTo = (length: number) => Array.from({ length }, (_, item) => item);
const path = () => join(cradleHome(), 'one.json');
const plant = (text: string) => writeFiles(cradleHome(), { 'one.json': text });

afterEach(() => {
  vi.useRealTimers();
  fs.rmSync(cradleHome(), { recursive: true, force: true });
});

it('migrates an older version', async () => {
  plant('\ufeff{"version":1,"item":7}');
  expect(await loadHomeFile(single)).toEqual({ value: { items: [7] }, faults: [] });
});

it.each(['', '{"version":2,"ite', '{"version":2,"items":3}', 'null'])(
  'mentions and keeps a damaged file until it is deleted: %j',
  async (text) => {
    plant(text);
    expect(await loadHomeFile(cache)).toEqual({ value: list.empty, faults: [] });
    expect((await loadHomeFile(single)).faults).toMatchObject([{ code: 'damaged', path: path() }]);
    await saveHomeFile(single, { items: [1] });
    const { value, faults } = await loadHomeFile(single);
    expect([value.items, fs.readFileSync(faults[0]!.path!, 'utf8')]).toEqual([[1], text]);
    fs.rmSync(faults[0]!.path!);
    expect((await loadHomeFile(single)).faults).toEqual([]);
  },
);

it('never overwrites what a newer Cradle wrote', async () => {
  plant('{"version":3}');
  await saveHomeFile(cache, { items: [1] });
  const refusal = { code: 'newer-version', path: path() };
  await expect(saveHomeFile(single, { items: [1] })).rejects.toMatchObject(refusal);
  expect((await loadHomeFile(single)).faults).toMatchObject([refusal]);
  expect(fs.readFileSync(path(), 'utf8')).toBe('{"version":3}');
});

it('names a home that cannot be written to', async () => {
  writeFiles(cradleHome(), { lists: 'in the way' });
  await expect(append(1)).rejects.toMatchObject({ code: 'read-only', path: cradleHome() });
});

it('loses no change when several processes write at once', async () => {
  const contents = `
    import * as v from 'valibot';
    import { updateHomeFile } from './home-file.ts';
    const kind = { ...${JSON.stringify(list)}, schema: v.any(), empty: { items: [] } };
    for (let item = 0; item < 10; item++) {
      updateHomeFile(kind, ({ items }) => ({ items: [...items, item * 3 + Number(process.argv[2])] }));
    }`;
  const outfile = `${cradleHome()}/writer.cjs`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  buildSync({ stdin, outfile, bundle: true, platform: 'node' });
  const writers = upTo(3).map((first) => spawn(process.execPath, [outfile, `${first}`]));
  await Promise.all(writers.map((writer) => once(writer, 'exit')));
  expect((await loadHomeFile(list)).value.items.sort((a, b) => a - b)).toEqual(upTo(30));
});

it('keeps the last five changes, and the last of each of fourteen days', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  for (const item of upTo(80)) {
    vi.setSystemTime(Date.UTC(2030, 0, 1 + Math.floor(item / 4)));
    await append(item);
  }
  const numbers = fs
    .readdirSync(join(cradleHome(), 'lists'))
    .flatMap((name) => Number(name.split('-')[1]) || []);
  expect(numbers.sort((a, b) => a - b)).toEqual([
    ...upTo(13).map((day) => 28 + day * 4),
    77,
    78,
    79,
    80,
  ]);
});
