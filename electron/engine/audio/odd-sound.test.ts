// Files whose sound is not where, or not what, their headers say.
import { describe, expect, it } from 'vitest';
import { encodeId3Frames, textFrame } from '../../../shared/formats/mpeg/id3.ts';
import { findBitstream } from '../../../shared/formats/pcm/bitstream.ts';
import { editApeTag, readApeTag } from '../../../shared/formats/tags/ape.ts';
import { mutations } from '../../../shared/formats/testing/mutate.ts';
import { noTags } from '../../../shared/tags.ts';
import { readAt } from '../storage/byte-source.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { flac } from '../testing/flac.ts';
import { mp3Frames, wav } from '../testing/music.ts';
import { ffmpeg, hasFfmpeg } from '../testing/system-ffmpeg.ts';
import { refuseUnnoticedCode } from './bitstream.ts';
import { cdImageAsWav } from './cd-image.ts';
import { describeAudio } from './describe.ts';
import { checkLength } from './ffmpeg/worker/length-check.ts';
import { leadingTagsOf } from './sniff.ts';
import { converted, levelOf, listen } from './testing/listen.ts';
import { sample } from './testing/samples.ts';

const described = (...parts: Uint8Array[]) =>
  describeAudio(bytesSource(Buffer.concat(parts)), 'name');
const wavOf = (samples: Int16Array) =>
  Buffer.concat([
    wav({ seconds: samples.length / 88_200 }).subarray(0, 44),
    new Uint8Array(samples.buffer),
  ]);

describe('a DTS CD', () => {
  const loop = sample('loop.dts');
  const pitch = (44_100 * 20) / 2048;
  /** Silence, as rips begin with, and two seconds of code. */
  const words = Int16Array.from({ length: 176_400 }, (_, at) =>
    at < 1176 ? 0 : loop.readInt16BE((2 * (at - 1176)) % loop.length),
  );

  it.each([
    ['WAV', wavOf(words)],
    ['WAV with its bytes swapped', wavOf(words.map((word) => (word << 8) | ((word >> 8) & 0xff)))],
    ['FLAC', flac({ seconds: 2, samples: words })],
  ])('kept as %s is never copied, and decodes to its music', async (_, file) => {
    expect(await described(file)).toMatchObject({
      needsConversion: true,
      format: { carries: 'dts' },
    });
    const { channels, seconds } = await listen(file, { start: 66_150 });
    expect(seconds).toBeCloseTo(0.5, 1);
    expect(levelOf(channels[0]!, pitch)).toBeCloseTo(0.5, 1);
  });

  it.each([
    [0x1fff, 0xe800, 2048, 'dts'],
    [0xf872, 0x4e1f, 3072, 'spdif'],
    // A clipped wave whose channels are opposed holds a sync word in every sample.
    [0x7ffe, 0x8001, 2, undefined],
    [0x7ffe, 0x8001, 8192, undefined],
  ])('is told by the words %i %i every %i: %s', (first, second, every, kind) => {
    const samples = Int16Array.from({ length: 8192 }, (_, at) => [first, second][at % every] ?? 0);
    expect(findBitstream(new Uint8Array(samples.buffer))?.kind).toBe(kind);
  });

  it('is found at 48 kHz too', async () => {
    const file = flac({ seconds: 1.8, samples: words, sampleRate: 48_000 });
    expect((await described(file)).format.carries).toBe('dts');
  });

  it('is refused by name if only converting shows it', async () => {
    const file = flac({ seconds: 2, samples: words });
    const format = { ...(await described(file)).format, carries: undefined };
    await expect(converted(file, { format })).rejects.toThrow('surround sound');
  });

  it('is found although its middle is silent', async () => {
    const paused = words.slice().fill(0, 60_000, 120_000);
    expect((await described(wavOf(paused))).format.carries).toBe('dts');
    const file = flac({ seconds: 2, samples: paused });
    const format = { ...(await described(file)).format, carries: undefined };
    const open = () => Promise.resolve(bytesSource(file));
    await expect(refuseUnnoticedCode(open, format, 2)).rejects.toThrow('surround sound');
  });

  it('may have a track of plain sound', async () => {
    const plain = new Int16Array(
      Uint8Array.from(wav({ seed: 240, seconds: 1 }).subarray(44)).buffer,
    );
    const file = wavOf(Int16Array.from([...words, ...plain]));
    const { channels, seconds } = await listen(file, { start: 88_200 });
    expect(seconds).toBeCloseTo(1);
    expect(levelOf(channels[0]!, 440)).toBeCloseTo(8000 / 32_768, 1);
  });

  it('is not seen in noise', async () => {
    const noise = words.map((_, at) => Math.sin(at ** 1.5) * 30_000);
    for (const file of [wavOf(noise), flac({ seconds: 2, samples: noise })]) {
      expect((await described(file)).needsConversion).toBe(false);
    }
  });
});

describe('AAC from a broadcast', async () => {
  const tagged = sample('aac.aac');
  const frames = tagged.subarray((await leadingTagsOf(bytesSource(tagged))).end);
  const long = Buffer.concat([frames, frames, frames, frames]);

  it.each([
    ['inside a frame', long.subarray(101)],
    [
      'behind a tag and zeros',
      Buffer.concat([encodeId3Frames([textFrame('TIT2', 'Show')]), Buffer.alloc(5000), long]),
    ],
    ['in LOAS', sample('loas.aac')],
    [
      'inside a frame of LOAS',
      Buffer.concat([sample('loas.aac').subarray(-60), sample('loas.aac')]),
    ],
  ])('is heard when it starts %s', async (_, file) => {
    const { channels, seconds } = await listen(await converted(file));
    expect(seconds).toBeGreaterThan(0.9);
    expect(levelOf(channels[0]!.subarray(2000, 12_000), 440)).toBeGreaterThan(0.1);
  });
});

it.runIf(hasFfmpeg).each(['ac3', 'dts', 'mpegts'])(
  'hears %s that starts inside a frame',
  async (kind) => {
    const tone = ['-f', 'lavfi', '-i', 'sine=440:d=2', '-strict', '-2'];
    const file = ffmpeg([...tone, '-f', kind, '-']).stdout.subarray(101);
    const { channels } = await listen(await converted(file));
    expect(Math.max(...channels[0]!.subarray(2000, 6000))).toBeGreaterThan(0.05);
  },
);

it.runIf(hasFfmpeg)('hears a broadcast of AAC that starts inside a packet', async () => {
  const { stdout } = ffmpeg([
    '-f',
    'lavfi',
    '-i',
    'sine=440:d=2',
    '-c:a',
    'aac',
    '-f',
    'mpegts',
    '-',
  ]);
  expect((await listen(await converted(stdout.subarray(101)))).seconds).toBeGreaterThan(1);
});

it('lets the time stamps of WMA Lossless run ahead, but not its samples fall short', () => {
  const format = {
    codec: 'wma-lossless',
    container: 'asf',
    sampleRate: 44_100,
    channels: 2,
    bitsPerSample: 16,
    bitrate: 0,
  } as const;
  const check = (decoded: number) => () =>
    checkLength(
      format,
      { errors: [], reachedSeconds: 1.25 },
      { before: 0, decoded, claimed: 1.019 },
    );
  expect(check(1.02)).not.toThrow();
  expect(check(0.85)).toThrow('could be decoded');
});

it('undoes pre-emphasis, which raises 10 kHz by 7.6 dB', async () => {
  const file = wav({ seed: 9800 });
  const { format } = await described(file);
  const { channels } = await listen(
    await converted(file, { format: { ...format, preEmphasis: true }, bitrate: 320 }),
  );
  const level = levelOf(channels[0]!, 10_000) / (8000 / 32_768);
  expect(20 * Math.log10(level)).toBeCloseTo(-7.6, 0);
});

it.each(['little', 'big'])(
  'gives a %s-endian CD image as a WAV file, from any byte on',
  async (order) => {
    const samples = Buffer.from(wav().subarray(44));
    const image = await cdImageAsWav(
      bytesSource(order === 'big' ? Buffer.from(samples).swap16() : samples),
    );
    const whole = Buffer.from(await readAt(image, 0, image.size));
    expect(whole.subarray(-samples.length).equals(samples)).toBe(true);
    expect((await described(whole)).durationMs).toBe(500);
    for (const at of [1, 701, 1001, image.size - 3]) {
      expect(Buffer.from(await readAt(image, at, 77))).toEqual(whole.subarray(at, at + 77));
    }
  },
);

describe('an APE tag', () => {
  const tag = editApeTag(new Uint8Array(), { tags: { ...noTags, title: 'Kept', artist: 'Ash' } });
  const packed = sample('burst.wv');

  it.each([
    ['WavPack that is cut short', packed.subarray(0, packed.length >> 1)],
    ['an MP3', mp3Frames()],
  ])('is read behind %s', async (_, audio) => {
    expect((await described(audio, tag)).tags).toMatchObject({ title: 'Kept', artist: 'Ash' });
  });

  it('survives mutation', () => mutations([tag], readApeTag));
});
