import { expect, it } from 'vitest';
import { lineOf } from './progress.ts';

const progress = {
  phase: 'copying',
  item: 'Song',
  done: 1,
  total: 4,
  bytesDone: 5e6,
  bytesTotal: 1e7,
} as const;

it('draws a bar by bytes, or else by count', () => {
  expect(lineOf(progress, 80)).toBe('[############------------]  50% copying 5.0 MB Song');
  expect(lineOf({ ...progress, bytesTotal: 0 }, 80)).toBe(
    '[######------------------]  25% copying Song',
  );
});

it('stays on one line of the terminal', () => {
  const line = lineOf({ ...progress, item: '桜'.repeat(99) }, 60);
  expect(line.length + line.split('桜').length - 1).toBeLessThan(60);
});
