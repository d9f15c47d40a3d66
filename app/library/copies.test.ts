import { expect, it } from 'vitest';
import type { Origin } from '../../shared/model.ts';
import { missingFrom } from './copies.ts';
import { libraryOf, trackAt } from './testing/library.ts';

const from = (id: string, origin: Partial<Origin>) => trackAt(id, { origin: origin as Origin });

it('finds a player’s track in the library by its sound, or an old one by its path', () => {
  const library = { ...libraryOf({ 'A/1': {}, 'A/2': {}, 'A/3': {} }), root: 'C:\\Music' };
  const tracks = [
    from('moved', { identity: 'A/1', source: 'D:\\Old\\1' }),
    from('the same again', { identity: 'A/1', source: 'D:\\Old\\copy' }),
    trackAt('foreign', { fileIdentity: 'A/2' }),
    from('old', { source: 'C:\\Music\\A\\3' }),
    from('overwritten', { identity: 'other sound', source: 'C:\\Music\\A\\2' }),
    from('next door', { source: 'C:\\Music2\\A\\1' }),
    trackAt('unknown'),
  ];
  expect(missingFrom(library, tracks).map(({ id }) => id)).toEqual([
    'overwritten',
    'next door',
    'unknown',
  ]);
});
