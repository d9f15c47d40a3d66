import { expect, test } from 'vitest';
import { jsonText } from './json.ts';

test('a title cannot drive the terminal through JSON, and reads back the same', () => {
  const track = { title: '\x1b[2J\x9b2J\u202eevil' };
  expect(jsonText(track)).toMatch(/^[ -~]+$/);
  expect(JSON.parse(jsonText(track))).toEqual(track);
});
