import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { scratch } from '../engine/testing/scratch.ts';
import { Preferences } from './preferences.ts';

vi.mock('node:fs', { spy: true });

const fileWith = (text: string) => join(scratch({ 'window.json': text }), 'window.json');

it.each(['', '{"cut', 'null', '[1]'])('starts afresh from %j and then remembers', async (text) => {
  const file = fileWith(text);
  const preferences = new Preferences(file);
  preferences.change({ library: '/music' });
  await preferences.saved;
  expect(new Preferences(file).values).toMatchObject({ library: '/music', folders: [] });
});

it('loses only the field that is wrong', () => {
  const file = fileWith('\ufeff{"version":1,"bounds":"wide","sessions":["a.ptx"]}');
  expect(new Preferences(file).values).toMatchObject({ bounds: undefined, sessions: ['a.ptx'] });
});

it('never overwrites the file of a newer Cradle', async () => {
  const file = fileWith('{"version":99}');
  const preferences = new Preferences(file);
  preferences.change({ library: '/music' });
  await preferences.saved;
  expect(readFileSync(file, 'utf8')).toBe('{"version":99}');
});

it('never overwrites a file that it could not read', async () => {
  const file = fileWith('{"version":99}');
  vi.mocked(readFileSync).mockImplementationOnce(() => {
    throw Object.assign(new Error('Locked'), { code: 'EBUSY' });
  });
  const preferences = new Preferences(file);
  preferences.change({ library: '/music' });
  await preferences.saved;
  expect(readFileSync(file, 'utf8')).toBe('{"version":99}');
});
