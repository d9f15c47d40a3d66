import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { frameHeaderAt } from '../../../../shared/formats/mpeg/header.ts';
import { bitrates } from '../../../../shared/audio-format.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { flac, pitchOf } from '../../testing/flac.ts';
import { mp3, wav } from '../../testing/music.ts';
import { corpus, scratch } from '../../testing/scratch.ts';
import { examineAudio } from '../examine.ts';
import { Converter } from './converter.ts';
import { convertToMp3, poolSize, type Conversion } from './pool.ts';
import { levelOf, listen } from './testing/listen.ts';

async function conversionOf(file: Uint8Array, bitrate = 192): Promise<Conversion> {
  const folder = scratch({ source: file });
  const { ranges, format, durationMs } = await examineAudio(bytesSource(file), 'source');
  const [path, output] = [join(folder, 'source'), join(folder, 'output')];
  return { path, ranges, format, durationMs, output, bitrate };
}

/** Converts, and insists on whole 44.1 kHz Layer III frames of the chosen rate and nothing else. */
async function run(conversion: Conversion) {
  await convertToMp3(conversion);
  const bytes = readFileSync(conversion.output);
  let [at, frames] = [0, 0];
  for (; at < bytes.length; frames++) {
    const header = frameHeaderAt(bytes, at);
    expect(header).toMatchObject({ layer: 3, sampleRate: 44_100, bitrate: conversion.bitrate });
    at += header!.length;
  }
  expect(at).toBe(bytes.length);
  return { bytes, seconds: (frames * 1152) / 44_100 };
}

const convert = async (file: Uint8Array, bitrate?: number) =>
  run(await conversionOf(file, bitrate));

describe('the sound', () => {
  it.each([
    [44_100, 16, 192],
    [96_000, 24, 128],
    [8000, 8, 320],
  ] as const)(
    'keeps pitch, side and length from %i Hz, %i bits',
    async (sampleRate, bitsPerSample, bitrate) => {
      const { bytes, seconds } = await convert(
        flac({ seconds: 2, sampleRate, bitsPerSample }),
        bitrate,
      );
      const { channels } = await listen(bytes, 'mpeg');
      expect(seconds).toBeGreaterThanOrEqual(2);
      expect(seconds).toBeLessThan(2.08);
      for (const [side, samples] of channels.entries()) {
        expect(levelOf(samples, pitchOf(side))).toBeCloseTo(0.5, 1);
        expect(levelOf(samples, pitchOf(1 - side))).toBeLessThan(0.01);
      }
    },
  );

  it('mixes 5.1 down: centre to both sides, surrounds to their own, effects to neither', async () => {
    const { bytes } = await convert(flac({ seconds: 1, channels: 6 }));
    const gains = (await listen(bytes, 'mpeg')).channels.map((samples) => {
      const levels = [0, 1, 2, 3, 4, 5].map((channel) => levelOf(samples, pitchOf(channel)));
      return levels.map((level) => Math.round((level / Math.max(...levels)) * 10) / 10);
    });
    expect(gains).toEqual([
      [1, 0, 0.7, 0, 0.7, 0],
      [0, 1, 0.7, 0, 0, 0.7],
    ]);
  });

  it.each(bitrates)('comes at %i kbit/s, also from one channel', async (bitrate) => {
    expect((await convert(wav({ channels: 1 }), bitrate)).seconds).toBeCloseTo(0.53, 1);
  });

  it('is the same from free-format frames as from ordinary ones', async () => {
    const { bytes } = await convert(flac({ seconds: 1 }), 128);
    const free = Buffer.from(bytes);
    for (let at = 0; at < bytes.length; at += frameHeaderAt(bytes, at)!.length)
      free[at + 2]! &= 0x0f;
    expect((await listen(free, 'mpeg')).channels).toEqual((await listen(bytes, 'mpeg')).channels);
  });

  it('comes only from the given ranges', async () => {
    const frames = mp3({ frames: 50, sampleRate: 48_000 });
    const conversion = await conversionOf(Buffer.concat([frames, Buffer.alloc(999, 'x'), frames]));
    expect(conversion.ranges).toHaveLength(2);
    expect((await run(conversion)).seconds).toBeCloseTo(2.43, 1);
  });

  it('survives floating-point samples that are no numbers', async () => {
    const file = wav({ seconds: 1 }).fill(0xff, 44, 40_044).fill(0x7f, 40_044, 80_044);
    file.writeUInt16LE(3, 20);
    file.writeUInt32LE((32 << 16) | 8, 32);
    expect((await convert(file)).seconds).toBeCloseTo(0.53, 1);
  });
});

describe('the pool', () => {
  it('queues what it has no thread for, and carries on after failures', async () => {
    const file = flac({ seconds: 0.5 });
    const jobs = await Promise.all(Array.from({ length: poolSize * 3 }, () => conversionOf(file)));
    const [missing, damaged] = [
      jobs[0]!,
      await conversionOf(Buffer.from(file).fill(1, 9000, 9002)),
    ];
    rmSync(missing.path);
    const results = await Promise.allSettled([damaged, ...jobs].map(run));
    expect(results.filter(({ status }) => status === 'rejected')).toMatchObject([
      { reason: { code: 'conversion-failed', path: damaged.path } },
      { reason: { code: 'not-found', path: missing.path } },
    ]);
    expect(existsSync(damaged.output)).toBe(false);
  });

  it('stops running and waiting conversions on abort, and leaves no output', async () => {
    const long = await conversionOf(mp3({ frames: 100 }));
    const hours = Array.from({ length: 20_000 }, () => long.ranges[0]!);
    const jobs = Array.from({ length: poolSize + 2 }, (_, at) => ({
      ...long,
      ranges: hours,
      output: long.output + at,
    }));
    const stop = new AbortController();
    const results = Promise.allSettled(jobs.map((job) => convertToMp3(job, stop.signal)));
    await vi.waitUntil(() => existsSync(jobs[0]!.output), { timeout: 60_000 });
    stop.abort();
    expect(await results).toMatchObject(jobs.map(() => ({ reason: { name: 'AbortError' } })));
    expect(jobs.filter(({ output }) => existsSync(output))).toEqual([]);
    expect((await run(long)).seconds).toBeGreaterThan(2.6);
  });

  it.each([
    ['throw new Error("Out of luck")', 60_000, 'crashed', 'Out of luck'],
    ['process.exit(3)', 60_000, 'crashed', 'status 3'],
    ['for (;;);', 200, 'conversion-failed', 'stopped making progress'],
  ])('names the file when a thread runs `%s`', async (script, stuckMs, code, words) => {
    const conversion = await conversionOf(wav());
    const converter = new Converter(join(scratch({ 'worker.cjs': script }), 'worker.cjs'), stuckMs);
    await expect(converter.convert(conversion)).rejects.toMatchObject({
      code,
      path: conversion.path,
      message: expect.stringContaining(words),
    });
    expect(converter.isAlive).toBe(false);
  });
});

describe.skipIf(!corpus)('files that other programs wrote', () => {
  const read = (name: string) => readFileSync(join(corpus, 'audio', name));
  const expected: Record<string, { decodedSeconds: number | null }> = corpus
    ? JSON.parse(read('expected.json').toString())
    : {};
  // ffmpeg, which measured the others, cannot read these.
  const otherSeconds: Record<string, number> = { 'free-format.mp3': 1.776, 'wma-full.wma': 1.021 };
  const soundless = 'id3v22-itunes10.mp3';

  it.each(Object.keys(expected).filter((name) => name !== soundless))(
    '%s has its length',
    async (name) => {
      const { seconds } = await convert(read(name));
      expect(
        Math.abs(seconds - (expected[name]!.decodedSeconds ?? otherSeconds[name]!)),
      ).toBeLessThan(0.1);
    },
  );

  it('refuses the one that holds no sound', async () => {
    await expect(convert(read(soundless))).rejects.toThrow('No sound');
  });

  it('tells WMA that is cut short from WMA with a hole', async () => {
    const whole = read('wma-v2.wma');
    expect((await convert(whole.subarray(0, 22_000))).seconds).toBeGreaterThan(1.5);
    await expect(convert(whole.fill(0, 12_000, 22_000))).rejects.toThrow('Only');
  });
});
