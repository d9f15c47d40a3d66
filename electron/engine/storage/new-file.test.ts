import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { scratch, writeFiles } from '../testing/scratch.ts';
import { writeNewFile, writeWhole } from './new-file.ts';

it('flushes a file before it gets its name, and leaves the old one if anything fails', async () => {
  const folder = scratch({ a: 'old' });
  const read = () => fs.readFileSync(join(folder, 'a'), 'utf8');
  const write = (sync: () => Promise<void>) =>
    writeWhole(join(folder, 'a'), async (file) => {
      vi.spyOn(file, 'sync').mockImplementation(sync);
      await file.writeFile('new');
    });
  await expect(write(() => Promise.reject(new Error('Full')))).rejects.toThrow('Full');
  expect([fs.readdirSync(folder), read()]).toEqual([['a'], 'old']);
  const atFlush: string[] = [];
  await write(async () => void atFlush.push(read()));
  expect([atFlush, read()]).toEqual([['old'], 'new']);
});

it('clears the temporary files of a killed job, but not those of a running one', async () => {
  const probe = scratch();
  let running = '';
  await writeWhole(join(probe, 'a'), async () => void ([running = ''] = fs.readdirSync(probe)));
  const { pid } = spawnSync(process.execPath, ['--version']);
  const killed = running.replace(`-${process.pid}-`, `-${pid}-`);
  const [old, recent] = ['.cradle-0123abcd.tmp', '.cradle-4567abcd.tmp'];
  const folder = scratch();
  writeFiles(
    folder,
    Object.fromEntries([running, killed, old, recent, 'own.tmp'].map((name) => [name, ''])),
  );
  for (const name of [old, 'own.tmp']) fs.utimesSync(join(folder, name), 1e9, 1e9);
  await writeNewFile(folder, 'b', 'text');
  expect(fs.readdirSync(folder).sort()).toEqual([running, recent, 'b', 'own.tmp'].sort());
});
