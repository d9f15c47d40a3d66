import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../engine/testing/scratch.ts';
import { eject } from './eject.ts';
import { volumeSerial } from './serial.ts';

test('a folder has no serial, and the disk that holds it is not ejected', async () => {
  const folder = scratch();
  expect(await volumeSerial(folder)).toBeUndefined();
  expect(await eject(folder)).toBe('not-a-volume');
});

test('a path that is not there cannot be ejected', async () => {
  await expect(eject(join(scratch(), 'gone'))).rejects.toMatchObject({ code: 'ENOENT' });
});
