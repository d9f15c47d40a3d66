import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { SessionDraft } from './build/draft.ts';
import { buildSession } from './build/session.ts';
import { Clock } from './clock.ts';
import { decodeSession } from './decode.ts';

const clockOf = (draft: SessionDraft) => new Clock(decodeSession(buildSession(draft)));
const dropFrame = clockOf({ frameRate: '29.97 drop', startFrame: 107_892 });

it('writes minutes and seconds', () => {
  const times = [0, 47_999, 3_000_000, 172_800_000, -24_000].map((at) =>
    dropFrame.position(at, 'time'),
  );
  expect(times).toEqual(['0:00.000', '0:01.000', '1:02.500', '1:00:00.000', '-0:00.500']);
});

it('skips two labels a minute in drop-frame timecode, but for every tenth', () => {
  expect([1799, 1800, 17_981, 17_982, -1].map((frame) => dropFrame.frameLabel(frame))).toEqual([
    '00:00:59;29',
    '00:01:00;02',
    '00:09:59;29',
    '00:10:00;00',
    '23:59:59;29',
  ]);
  expect(dropFrame.position(0, 'timecode')).toBe('01:00:00;00');
});

it('finds the frame of any drop-frame label', () => {
  fc.assert(
    fc.property(fc.nat(2_000_000), (frame) => {
      const [hours, minutes, seconds, frames] = dropFrame.frameLabel(frame).split(/\D/).map(Number);
      expect(
        dropFrame.frameOfLabel(((hours! * 60 + minutes!) * 60 + seconds!) * 30 + frames!),
      ).toBe(frame);
    }),
  );
});

it('counts bars and beats through changes of meter', () => {
  const clock = clockOf({
    meters: [
      { quarters: 0, bar: 1, numerator: 4, denominator: 4 },
      { quarters: 8, bar: 3, numerator: 6, denominator: 8 },
    ],
  });
  expect(
    [-1, 0, 5.5, 8.5, 11].map((quarters) => clock.position(quarters * 24_000, 'bars')),
  ).toEqual(['0|4|000', '1|1|000', '2|2|480', '3|2|000', '4|1|000']);
});
