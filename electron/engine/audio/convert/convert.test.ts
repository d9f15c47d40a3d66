import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { bitrates } from '../../../../shared/audio-format.ts';
import { frameHeaderAt } from '../../../../shared/formats/mpeg/header.ts';
import { readInfoFrame } from '../../../../shared/formats/mpeg/info-frame.ts';
import { allowOnlyNamedErrors, mutants } from '../../../../shared/formats/testing/mutate.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { flac, pitchOf } from '../../testing/flac.ts';
import { mp3, wav } from '../../testing/music.ts';
import { corpus, scratch } from '../../testing/scratch.ts';
import { examineAudio } from '../examine.ts';
import { DecoderThread } from '../ffmpeg/thread.ts';
import { vorbis } from '../testing/containers.ts';
import { conversionOf, converted, distance, levelOf, listen } from '../testing/listen.ts';
import { sample } from '../testing/samples.ts';
import { convertToMp3, poolSize, type Conversion } from './convert.ts';

/** Converts, and insists on whole 44.1 kHz Layer III frames under an Info frame that counts them. */
async function run(conversion: Conversion) {
  await convertToMp3(conversion);
  const bytes = readFileSync(conversion.output);
  let [at, frames] = [0, -1];
  for (; at < bytes.length; frames++) {
    const header = frameHeaderAt(bytes, at);
    expect(header).toMatchObject({ layer: 3, sampleRate: 44_100, bitrate: conversion.bitrate });
    at += header!.length;
  }
  const { gaps, ...counts } = readInfoFrame(bytes)!;
  expect([at, counts]).toEqual([bytes.length, { frames, bytes: bytes.length }]);
  const samples = frames * 1152 - gaps!.delay - gaps!.padding;
  return { bytes, samples, seconds: samples / 44_100 };
}

const convert = async (file: Uint8Array, options?: Partial<Conversion>) =>
  run(await conversionOf(file, options));

const song = flac({ seconds: 2 });
const ogg = await vorbis({ seconds: 8 });
const firstHalf = (file: Uint8Array) => file.subarray(0, file.length / 2);
const zeroed = (file: Uint8Array, from: number, to: number) =>
  Buffer.from(file).fill(0, Math.floor(file.length * from), Math.ceil(file.length * to));

describe('the sound', () => {
  it.each([
    [44_100, 16, 192],
    [96_000, 24, 128],
    [8000, 8, 320],
  ] as const)(
    'keeps pitch, side and length from %i Hz, %i bits',
    async (sampleRate, bitsPerSample, bitrate) => {
      const { bytes } = await convert(flac({ seconds: 1, sampleRate, bitsPerSample }), { bitrate });
      const { channels, samples } = await listen(bytes);
      expect(samples).toBe(44_100);
      for (const [side, samples] of channels.entries()) {
        expect(levelOf(samples, pitchOf(side))).toBeCloseTo(0.5, 1);
        expect(levelOf(samples, pitchOf(1 - side))).toBeLessThan(0.01);
      }
    },
  );

  it('has no gap and no shift where two spans meet', async () => {
    const spans = [{ start: 0, end: 1 }, { start: 1, end: 30_001 }, { start: 30_001 }];
    const parts = await Promise.all(
      spans.map(async (span) => listen(await converted(song, { span }))),
    );
    expect(parts.map(({ samples }) => samples)).toEqual([1, 30_000, 58_199]);
    const [whole] = (await listen(song)).channels;
    const middle = parts[2]!.channels[0]!.subarray(2000, 50_000);
    const [early, exact, late] = [32_000, 32_001, 32_002].map((at) =>
      distance(middle, whole!.subarray(at)),
    );
    expect(exact).toBeLessThan(Math.min(early!, late!));
  });

  it('mixes 5.1 down: centre to both sides, surrounds to their own, effects to neither', async () => {
    const { bytes } = await convert(flac({ seconds: 1, channels: 6 }));
    const { channels } = await listen(bytes);
    const gains = channels.map((samples) => {
      const levels = [0, 1, 2, 3, 4, 5].map((channel) => levelOf(samples, pitchOf(channel)));
      return levels.map((level) => Math.round((level / Math.max(...levels)) * 10) / 10);
    });
    expect(gains).toEqual([
      [1, 0, 0.7, 0, 0.7, 0],
      [0, 1, 0.7, 0, 0, 0.7],
    ]);
    expect(levelOf(channels[0]!, pitchOf(0))).toBeCloseTo(0.5 / (1 + Math.SQRT2), 1);
  });

  it.each(bitrates)('comes at %i kbit/s, and stays in one channel', async (bitrate) => {
    const { bytes, samples } = await convert(wav({ channels: 1 }), { bitrate });
    expect([samples, frameHeaderAt(bytes, 0)!.channels]).toEqual([22_050, 1]);
  });

  it('is the same from free-format frames as from ordinary ones', async () => {
    const { bytes } = await convert(flac({ seconds: 1 }), { bitrate: 128 });
    const plain = bytes.subarray(frameHeaderAt(bytes, 0)!.length);
    const free = Buffer.from(plain);
    for (let at = 0; at < plain.length; at += frameHeaderAt(plain, at)!.length)
      free[at + 2]! &= 0x0f;
    const [heard, expected] = [await listen(free), await listen(plain)];
    expect(heard.samples).toBe(expected.samples);
    expect(distance(heard.channels[0]!, expected.channels[0]!)).toBe(0);
  });

  it('comes only from MPEG frames, and only from those in the given ranges', async () => {
    const frames = mp3({ frames: 50, sampleRate: 48_000 });
    const file = Buffer.concat([frames, Buffer.alloc(999, 'x'), frames]);
    expect((await convert(file)).seconds).toBeCloseTo(2.4, 3);
    const ranges = [{ start: frames.length, end: file.length }];
    expect((await convert(file, { ranges })).seconds).toBeCloseTo(1.2, 3);
  });

  it('survives floating-point samples that are no numbers', async () => {
    const file = wav({ seconds: 1 }).fill(0xff, 44, 40_044).fill(0x7f, 40_044, 80_044);
    file.writeUInt16LE(3, 20);
    file.writeUInt32LE((32 << 16) | 8, 32);
    expect((await convert(file)).samples).toBe(22_050);
  });
});

describe('a file that is itself short arrives with what it has', () => {
  it.each<[string, Uint8Array, number]>([
    ['FLAC', firstHalf(song), 2],
    ['WAV', firstHalf(wav({ seconds: 2 })), 2],
    ['Ogg', firstHalf(ogg), 8],
    ['MP4', sample('flac.m4a').subarray(0, -600), 0.25],
    ['WMA', firstHalf(sample('burst.wma')), 5],
    ['Matroska', sample('burst.mka').subarray(0, -600), 5],
  ])('%s', async (_, file, whole) => {
    const { seconds } = await convert(file);
    expect(seconds / whole).toBeGreaterThan(0.3);
    expect(seconds / whole).toBeLessThan(0.95);
  });

  it('but a span behind its end does not', async () => {
    const span = { start: 60_000 };
    await expect(convert(firstHalf(song), { span })).rejects.toThrow('No sound');
  });
});

describe('audio that is lost in decoding is caught', () => {
  const m4b = sample('burst.m4b');
  it.each<[string, Uint8Array]>([
    ['two wrong bytes in FLAC', Buffer.from(song).fill(7, 100_000, 100_002)],
    ['two wrong bytes in FLAC’s first frame', Buffer.from(song).fill(7, 9000, 9002)],
    ['a hole in FLAC', zeroed(song, 0.4, 0.6)],
    ['frames cut out of FLAC', Buffer.concat([firstHalf(song), song.subarray(250_000)])],
    ['zeros at the end of MP4', Buffer.from(m4b).fill(0, m4b.indexOf('mdat') + 150)],
    ['a hole in Ogg', zeroed(ogg, 0.4, 0.7)],
    ['a hole in WMA', zeroed(sample('burst.wma'), 0.3, 0.6)],
  ])('%s', async (_, file) => {
    await expect(convert(file)).rejects.toMatchObject({
      code: 'conversion-failed',
      message: expect.stringMatching(/^Only [\d.]+ of its [\d.]+ seconds/),
    });
  });
});

it('ends in an MP3 or a named error on a mutated file', async () => {
  const free = mp3({ frames: 6 });
  for (let at = 0; at < free.length; at += free.length / 6) free[at + 2] = 0;
  const names = ['aac.m4a', 'opus.opus', 'opus.webm', 'v2.wma', 'sowt.aifc', 'wavpack.wv'];
  const chosen = [...mutants([free, ...names.map(sample)])].filter(({ seed }) => seed % 10 === 0);
  for (const { seed, bytes } of chosen) {
    await converted(bytes).catch((error) => {
      allowOnlyNamedErrors(error, seed);
      expect(error.code, `mutant ${seed}: ${error.message}`).not.toMatch(/unexpected|crashed/);
    });
  }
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
    const long = await conversionOf(wav({ seconds: 10 }));
    // An hour of sound, under a header that leaves its size open.
    writeFileSync(long.path, readFileSync(long.path).fill(0, 40, 44));
    const hour = Array.from({ length: 360 }, () => long.ranges[0]!);
    const jobs = Array.from({ length: poolSize + 2 }, (_, at) => ({
      ...long,
      ranges: hour,
      output: long.output + at,
    }));
    const stop = new AbortController();
    const results = Promise.allSettled(jobs.map((job) => convertToMp3(job, stop.signal)));
    await vi.waitUntil(() => jobs.some(({ output }) => existsSync(output)), { timeout: 60_000 });
    stop.abort();
    expect(await results).toMatchObject(jobs.map(() => ({ reason: { name: 'AbortError' } })));
    expect(jobs.filter(({ output }) => existsSync(output))).toEqual([]);
    expect((await convert(wav())).seconds).toBe(0.5);
  });

  it.each([
    ['throw new Error("Out of luck")', 60_000, 'crashed', 'Out of luck'],
    ['process.exit(3)', 60_000, 'crashed', 'status 3'],
    ['for (;;);', 200, 'conversion-failed', 'stopped making progress'],
  ])('says so when a thread runs `%s`', async (script, stuckMs, code, words) => {
    const file = join(scratch({ 'worker.cjs': script }), 'worker.cjs');
    const thread = new DecoderThread(file, stuckMs);
    await expect(thread.run('probe', bytesSource(wav()), 'wav')).rejects.toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
    expect(thread.isAlive).toBe(false);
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

  it('come with their title and length in the rarer formats too', async () => {
    const folder = join(corpus, 'more-audio');
    const rows = readFileSync(join(folder, 'SOURCES.tsv'), 'utf8').split('\n').slice(1, -1);
    expect(rows).toHaveLength(6);
    for (const [name, , , , seconds, title] of rows.map((row) => row.split('\t'))) {
      const file = readFileSync(join(folder, name!));
      const { tags } = await examineAudio(bytesSource(file), name!);
      if (title) expect(tags.title).toBe(title);
      expect((await convert(file)).seconds, name).toBeCloseTo(Number(seconds), 2);
    }
  });

  it('refuses the one that holds no sound', async () => {
    await expect(convert(read(soundless))).rejects.toThrow('No sound');
  });

  it('tells WMA that is cut short from WMA with a hole', async () => {
    const whole = read('wma-v2.wma');
    expect((await convert(whole.subarray(0, 22_000))).seconds).toBeGreaterThan(1.5);
    const holed = convert(whole.fill(0, 12_000, 22_000));
    await expect(holed.then(({ seconds }) => seconds)).rejects.toThrow('Only');
  });
});
