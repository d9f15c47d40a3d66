import { expect, it } from 'vitest';
import { Writer } from '../../../shared/formats/binary/writer.ts';
import { encodeId3Frames, textFrame } from '../../../shared/formats/mpeg/id3.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { mp3Frames } from '../testing/music.ts';
import { wmv } from './testing/asf.ts';
import { oggPages, vorbis } from './testing/containers.ts';
import { levelOf, listen } from './testing/listen.ts';
import { sample } from './testing/samples.ts';
import { describeAudio } from './describe.ts';

const describe = (file: Uint8Array) => describeAudio(bytesSource(file), 'name');

it.each([
  ['flac.m4a', 'flac', 'mp4', 2],
  ['alac.m4a', 'alac', 'mp4', 2],
  ['fragments.m4a', 'alac', 'mp4', 1],
  ['aac.m4a', 'aac', 'mp4', 1],
  ['eac3.m4a', 'other', 'mp4', 1],
  ['aac.aac', 'aac', 'adts', 1],
  ['opus.opus', 'opus', 'ogg', 1],
  ['speex.spx', 'speex', 'ogg', 1],
  ['opus.webm', 'opus', 'matroska', 1],
  ['rf64.wav', 'pcm', 'rf64', 1],
  ['ulaw.wav', 'g711', 'wav', 1],
  ['alaw.wav', 'g711', 'wav', 1],
  ['ulaw.aifc', 'g711', 'aiff', 1],
  ['ulaw.au', 'g711', 'au', 1],
  ['ima.wav', 'adpcm', 'wav', 2],
  ['microsoft.wav', 'adpcm', 'wav', 2],
  ['wavpack.wv', 'wavpack', 'wavpack', 2],
  ['tta.tta', 'tta', 'tta', 1],
  ['alac.caf', 'alac', 'caf', 1],
  ['ac3.ac3', 'ac3', 'ac3', 1],
  ['mp3.avi', 'mp3', 'avi', 1],
] as const)('knows %s, and decodes it to its tone', async (name, codec, container, count) => {
  const { format, tags, durationMs } = await describe(sample(name));
  expect(format).toMatchObject({ codec, container, channels: count });
  // AC-3 has no tags.
  expect(tags.title).toBe(container === 'ac3' ? 'name' : 'Tone');
  const { channels, seconds } = await listen(sample(name));
  // Some encoders add frames of silence that their container cannot mark.
  for (const length of [seconds, durationMs / 1000]) {
    expect(length).toBeGreaterThan(0.23);
    expect(length).toBeLessThan(0.52);
  }
  expect(channels).toHaveLength(count);
  for (const [side, samples] of channels.entries()) {
    const pitch = 440 + side * 220;
    const heard = samples.subarray(container === 'adts' || container === 'avi' ? 4410 : 0);
    expect(levelOf(heard, pitch)).toBeGreaterThan(0.4);
    expect(levelOf(heard, pitch + 110)).toBeLessThan(0.03);
  }
});

it('decodes ADPCM behind an extensible header', async () => {
  const [samples] = (await listen(sample('ima-extensible.wav'))).channels;
  expect(samples![2000]).toBeCloseTo(Math.sin((2 * Math.PI * 440 * 2000) / 44_100) / 2, 1);
});

it.each([
  ['is cut short', sample('flac.m4a').subarray(0, -200)],
  [
    'ends in an ID3v1 tag',
    Buffer.concat([sample('flac.m4a'), Buffer.from('TAGTitle'.padEnd(128))]),
  ],
])('takes an MP4 file that %s', async (_, file) => {
  expect((await describe(file)).tags.title).toBe('Tone');
  expect((await listen(file)).seconds).toBeGreaterThan(0.1);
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

it('says that it cannot decode a codec that FFmpeg does not know', async () => {
  const file = sample('ulaw.wav').fill(0x77, 20, 22);
  await expect(describe(file)).rejects.toMatchObject({ code: 'unsupported' });
});

it('has ASF with a picture converted', async () => {
  expect(await describe(wmv())).toMatchObject({ format: { codec: 'wma' }, needsConversion: true });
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
  ['an archive', Buffer.from('Rar!'), 'unsupported'],
  ['a broken Core Audio file', Buffer.from('caff'), 'damaged'],
  ['a broken transport stream', Buffer.from('G'.padEnd(188).repeat(4)), 'damaged'],
])('does not take the frames in %s for a track', async (_, head, code) => {
  await expect(describe(Buffer.concat([head, mp3Frames()]))).rejects.toMatchObject({ code });
});

it('takes an MP3 that begins like AC-3', async () => {
  const file = Buffer.concat([Buffer.of(0x0b, 0x77), mp3Frames()]);
  expect((await describe(file)).format.codec).toBe('mp3');
});
