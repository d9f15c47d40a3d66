import { expect, it } from 'vitest';
import { labelsOf } from './labels.ts';

it('tells sessions of one name apart', () => {
  expect(labelsOf(['/Work/Song/Song.ptx', '/Archive/Song/Song.ptx', '/Work/Other.ptx'])).toEqual([
    'Song (Work)',
    'Song (Archive)',
    'Other',
  ]);
  expect(labelsOf(['C:\\A\\Song.ptx', 'C:\\A\\Song.ptf'])).toEqual(['Song.ptx', 'Song.ptf']);
});
