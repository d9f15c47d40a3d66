import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { scratch } from '../engine/testing/scratch.ts';
import { pathsIn } from './arguments.ts';

it('finds files by path and URL, but not switches, the app itself or what is missing', () => {
  const folder = scratch({ 'app/dist/main.cjs': '', 'a b.mp3': '', 'c.ptx': '' });
  const url = pathToFileURL(join(folder, 'a b.mp3')).href;
  const argv = ['electron', '--no-sandbox', 'app', url, 'c.ptx', 'gone.mp3', 'file:%', ''];
  expect(pathsIn(argv, folder, join(folder, 'app/dist'))).toEqual([
    join(folder, 'a b.mp3'),
    join(folder, 'c.ptx'),
  ]);
});
