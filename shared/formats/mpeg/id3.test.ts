import fc from 'fast-check';
import { expect, it } from 'vitest';
import { noTags } from '../../tags.ts';
import { encodeId3v2, estimateId3v2 } from './id3.ts';

it('never estimates a tag as smaller than it is', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'grapheme' }));
  const fields = fc.record({
    title: text,
    albumSort: text,
    comment: text,
    year: fc.nat(9999),
    date: fc.constantFrom(undefined, '2001-02-03'),
    trackNumber: fc.nat(999),
    rating: fc.nat(5),
    albumGain: fc.integer({ min: -30, max: 30 }),
  });
  const isEnough = fc.property(fields, fc.boolean(), (own, unicode) => {
    const tags = { ...noTags, ...own };
    expect(estimateId3v2(tags)).toBeGreaterThanOrEqual(encodeId3v2(tags, { unicode }).length);
  });
  fc.assert(isEnough, { seed: 1 });
});
