import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../engine/testing/scratch.ts';
import { glanceAt } from './glance.ts';

test.skipIf(process.platform === 'win32')('a new device file is a new medium', async () => {
  const folder = scratch({ first: '', second: '' });
  const glance = (path: string, device: string) =>
    glanceAt({
      path: join(folder, path),
      device: join(folder, device),
      label: '',
      readOnly: false,
    });
  expect(await glance('mount', 'first')).toBeUndefined();
  mkdirSync(join(folder, 'mount'));
  const { medium } = (await glance('mount', 'first'))!;
  expect(await glance('mount', 'first')).toMatchObject({ medium });
  expect(await glance('mount', 'second')).not.toMatchObject({ medium });
});
