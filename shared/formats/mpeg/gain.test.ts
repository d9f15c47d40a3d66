import { expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import { shiftFrames } from './gain.ts';
import { frameHeaderAt } from './header.ts';

/** The start of a frame that LAME wrote: MPEG-2, mono, with a checksum. */
function frame(start = 'FFF244C486ED0010E0B6A049493800') {
  const head = Buffer.from(start, 'hex');
  return Buffer.concat([head], frameHeaderAt(head, 0)!.length);
}

it('changes the gain and the checksum of whole frames only', () => {
  const bytes = Buffer.concat([frame(), frame().subarray(0, 40)]);
  expect(shiftFrames(bytes, -4)).toBe(frame().length);
  const shifted = frame('FFF244C48E6D0010E0B69049493800');
  expect(bytes).toEqual(Buffer.concat([shifted, frame().subarray(0, 40)]));
});

it('leaves a wrong checksum wrong, and a silent granule silent', () => {
  const damaged = frame('FFF244C486EE0010E0B6A049493800');
  shiftFrames(damaged, -4);
  expect(damaged.readUint16BE(4)).toBe(0x8e6e);
  const silent = frame('FFFB9000');
  shiftFrames(silent, 4);
  expect(silent).toEqual(frame('FFFB9000'));
});

it('stays within a mutant', () => {
  mutations([Buffer.concat([frame(), frame('FFFA1400'), frame('FFE214C0')])], (mutant) => {
    expect(shiftFrames(mutant, 3)).toBeLessThanOrEqual(mutant.length);
  });
});
