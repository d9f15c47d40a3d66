import { expect, it } from 'vitest';
import { readAt } from '../storage/byte-source.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { flac } from '../testing/flac.ts';
import { wav } from '../testing/music.ts';
import { playableOf } from './playable.ts';
import { counting } from './testing/counting.ts';
import { levelOf, listen } from './testing/listen.ts';
import { sample } from './testing/samples.ts';

it('gives a file that Chromium plays as it is', async () => {
  const file = flac({ seconds: 0.1 });
  const playable = await playableOf(bytesSource(file));
  expect(playable.mimeType).toBe('audio/flac');
  expect(await readAt(playable, 0, Infinity)).toEqual(file);
});

it('gives any other as a WAV file', async () => {
  const playable = await playableOf(bytesSource(sample('tta.tta')));
  const { channels, seconds } = await listen(await readAt(playable, 0, Infinity));
  expect([playable.mimeType, channels.length, seconds]).toEqual(['audio/wav', 2, 0.25]);
  expect(levelOf(channels[1]!, 440)).toBeCloseTo(0.5, 2);
});

it('decodes only around what is read of a span, and joins its blocks', async () => {
  const file = wav({ seconds: 150 });
  const source = counting(file);
  const span = { start: 50 * 44_100 + 7, end: 140 * 44_100 };
  const playable = await playableOf(source, span);
  expect(playable.size).toBe(44 + (span.end - span.start) * 4);
  const position = 44 + 40 * 44_100 * 4 - 1001;
  const heard = Buffer.from(await readAt(playable, position, 3000));
  expect(heard.equals(file.subarray(position + span.start * 4).subarray(0, 3000))).toBe(true);
  expect(source.bytesRead).toBeLessThan(file.length / 2);
  await playable.close();
});
