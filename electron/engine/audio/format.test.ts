import { expect, it } from 'vitest';
import { Writer } from '../../../shared/formats/binary/writer.ts';
import { encodeId3Frames, textFrame } from '../../../shared/formats/mpeg/id3.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { mp3Frames } from '../testing/music.ts';
import { wmv } from './convert/testing/asf.ts';
import { oggPages, vorbis } from './convert/testing/containers.ts';
import { listen } from './convert/testing/listen.ts';
import { sample } from './convert/testing/samples.ts';
import { describeAudio } from './describe.ts';

const describe = (file: Uint8Array) => describeAudio(bytesSource(file), 'name');

/** The root mean square of what `samples` hold beside the tone that ffmpeg was given. */
function errorFrom(samples: number[], pitch: number) {
  const squares = samples
    .slice(0, 2000)
    .map((value, at) => (value - Math.sin((2 * Math.PI * pitch * at) / 8000) / 2) ** 2);
  return Math.sqrt(squares.reduce((sum, square) => sum + square) / 2000);
}

it.each([
  ['flac.m4a', 'flac', 'mp4', 2, 0.0001],
  ['rf64.wav', 'pcm', 'rf64', 1, 0.0001],
  ['ulaw.wav', 'g711', 'wav', 1, 0.01],
  ['alaw.wav', 'g711', 'wav', 1, 0.01],
  ['ulaw.aifc', 'g711', 'aiff', 1, 0.01],
  ['ima.wav', 'adpcm', 'wav', 2, 0.04],
  ['microsoft.wav', 'adpcm', 'wav', 2, 0.04],
] as const)(
  'knows %s, and decodes it to its tone',
  async (name, codec, container, channelCount, mostError) => {
    const { format, tags, durationMs } = await describe(sample(name));
    expect(format).toMatchObject({ codec, container, sampleRate: 8000, channels: channelCount });
    expect(tags.title).toBe('Tone');
    const { channels, seconds } = await listen(sample(name), container, durationMs);
    expect(seconds).toBeCloseTo(0.25, 1);
    expect(channels).toHaveLength(channelCount);
    for (const [side, samples] of channels.entries()) {
      expect(errorFrom(samples, 440 + side * 220)).toBeLessThan(mostError);
    }
  },
);

it.each([
  ['is cut short', sample('flac.m4a').subarray(0, -200)],
  [
    'ends in an ID3v1 tag',
    Buffer.concat([sample('flac.m4a'), Buffer.from('TAGTitle'.padEnd(128))]),
  ],
])('takes an MP4 file that %s', async (_, file) => {
  const { tags, durationMs } = await describe(file);
  expect(tags.title).toBe('Tone');
  expect((await listen(file, 'mp4', durationMs)).seconds).toBeGreaterThan(0.1);
});

it('knows WMA without its list of codecs, which is optional', async () => {
  const file = sample('v2.wma');
  const codecList = file.indexOf(Buffer.from('4052d1861d31d011', 'hex'));
  expect((await describe(file.fill(1, codecList, codecList + 8))).format.codec).toBe('wma');
});

it('knows AIFF-C that calls its samples linear PCM', async () => {
  const file = sample('sowt.aifc');
  const common = file.indexOf('COMM');
  const name = '\x0bLinear PCM,';
  const named = Buffer.concat([
    file.subarray(0, common + 4),
    new Writer('big').u32(22 + name.length).finish(),
    file.subarray(common + 8, common + 30),
    Buffer.from(name),
    file.subarray(file.indexOf('SSND')),
  ]);
  expect((await describe(named)).format.codec).toBe('pcm');
});

it('names the codec of an MP4 file that it cannot decode', async () => {
  await expect(describe(sample('eac3.m4a'))).rejects.toMatchObject({
    code: 'unsupported',
    message: 'Its audio is ec-3, which Cradle cannot read.',
  });
});

it('decodes only the sound of ASF with a picture', async () => {
  expect(await describe(wmv())).toMatchObject({ format: { codec: 'wma' }, needsConversion: true });
  expect(await listen(wmv(), 'asf')).toEqual(await listen(sample('v2.wma'), 'asf'));
});

it('knows Vorbis that has a picture behind it', async () => {
  const sound = await vorbis({});
  const second = sound.indexOf('OggS', 4);
  const theora = oggPages(Buffer.from('\x80theora'.padEnd(42, '\x01'), 'latin1'), {
    isFirst: true,
  });
  const file = Buffer.concat([sound.subarray(0, second), theora, sound.subarray(second)]);
  expect(await describe(file)).toMatchObject({
    format: { codec: 'vorbis' },
    needsConversion: true,
  });
});

it.each([
  ['Tone', false],
  ['Only here', true],
])('tells whether a copy would lose the title %s in front of WMA', async (title, isLost) => {
  const file = Buffer.concat([encodeId3Frames([textFrame('TIT2', title)]), sample('v2.wma')]);
  expect(await describe(file)).toMatchObject({ tags: { title }, needsConversion: isLost });
});

it.each([
  ['a Core Audio file', Buffer.from('caff')],
  ['an MPEG transport stream', Buffer.from('G'.padEnd(188).repeat(4))],
])('names %s, whatever it holds', async (name, head) => {
  await expect(describe(Buffer.concat([head, mp3Frames()]))).rejects.toThrow(`It is ${name},`);
});
