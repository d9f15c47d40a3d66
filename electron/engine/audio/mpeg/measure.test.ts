import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { encodeInfoFrame } from '../../../../shared/formats/mpeg/info-frame.ts';
import { mp3, mp3Frames } from '../../testing/music.ts';
import { corpus } from '../../testing/scratch.ts';
import { describeAudio } from '../describe.ts';
import { examineAudio } from '../examine.ts';
import { counting } from '../testing/counting.ts';

const varying = Buffer.concat(
  [32, 320, 128, 32].map((bitrate) => mp3Frames({ frames: 2500, bitrate })),
);
const info = encodeInfoFrame({ header: varying, frames: 10_000, bytes: varying.length });

it.each([
  ['one bit rate', [mp3({ title: 'Long', frames: 10_000, bitrate: 320 })], 320, true],
  ['a Xing frame that its size bears out', [info, varying], 128, true],
  ['a varying bit rate and no Xing frame', [varying], 128, false],
])('measures a file with %s', async (_, parts, bitrate, isGlanced) => {
  const file = counting(...parts, Buffer.from('TAG'.padEnd(128)));
  const { durationMs, format } = await describeAudio(file, 'name');
  expect(Math.abs(durationMs - 261_224)).toBeLessThan(30);
  expect(format.bitrate).toBe(bitrate);
  expect(file.bytesRead < 100_000).toBe(isGlanced);
});

it('does not believe the Xing frame of a file that was cut or added to', async () => {
  const [half, double] = [
    varying.subarray(0, 2500 * (104 + 1044)),
    Buffer.concat([varying, varying]),
  ];
  const describe = (sound: Uint8Array) => describeAudio(counting(info, sound), 'name');
  expect(await describe(half)).toMatchObject({ durationMs: 130_638, isCutShort: true });
  expect(await describe(double)).toMatchObject({ durationMs: 522_475, isCutShort: false });
});

async function expectNotShort(...parts: Uint8Array[]) {
  const exact = await examineAudio(counting(...parts), 'name').catch(() => undefined);
  if (!exact) return;
  const { format, durationMs } = await describeAudio(counting(...parts), 'name');
  expect({ ...format, bitrate: 0 }).toEqual({ ...exact.format, bitrate: 0 });
  expect(durationMs).toBeGreaterThanOrEqual(exact.durationMs);
  expect(durationMs).toBeLessThan(exact.durationMs * 1.02 + 200);
}

it('never promises another format or less time than counting finds', async () => {
  const run = fc.record({
    frames: fc.constantFrom(3, 30, 45, 400),
    bitrate: fc.constantFrom(64, 320),
    sampleRate: fc.constantFrom(44100, 44100, 48000),
  });
  const piece = fc.oneof(
    { weight: 1, arbitrary: fc.uint8Array({ max: 0xfe, maxLength: 3000 }) },
    { weight: 4, arbitrary: run.map(mp3Frames) },
  );
  const pieces = fc.array(piece, { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(pieces, (parts) => expectNotShort(...parts)),
    { seed: 7, numRuns: 200 },
  );
});

it.skipIf(!corpus)('holds to that for files that other programs wrote', async () => {
  const folder = join(corpus, 'audio');
  for (const name of readdirSync(folder).filter((name) => /\.mp[23]$/.test(name))) {
    await expectNotShort(readFileSync(join(folder, name)));
  }
});
