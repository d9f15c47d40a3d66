import { describe, expect, it } from 'vitest';
import { encodeId3Frames } from '../../../../shared/formats/mpeg/id3.ts';
import { mp3Frames } from '../../testing/music.ts';
import { flac } from '../../testing/flac.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { asfAttribute, asfObject, wmaWith } from '../testing/asf.ts';
import { aiff, box, oggPages, vorbis, words } from '../testing/containers.ts';
import { counting } from '../testing/counting.ts';
import { sample } from '../testing/samples.ts';
import { describeAudio } from '../describe.ts';

const read = (...parts: Uint8Array[]) => describeAudio(bytesSource(Buffer.concat(parts)), 'name');

describe('WMA', () => {
  it.each([
    ['POPULARIMETER', 'a@b.c|196|0', { rating: 4 }],
    ['POPULARIMETER', 'a@b.c|1|0', { rating: 1 }],
    ['POPULARIMETER', 'a@b.c', { rating: 0 }],
    ['date', '1999-03-04', { year: 1999 }],
  ])('gives up its %s of %s', async (name, value, tags) => {
    expect((await read(wmaWith(asfAttribute(name, value)))).tags).toMatchObject(tags);
  });

  it('is taken with chapters that its header does not count', async () => {
    const chapters = asfObject('01cd87f451a9cf118ee600c00c205365', new Uint8Array(24));
    expect((await read(wmaWith(chapters, { isCounted: false }))).tags.title).toBe('Tone');
  });
});

describe('MP4', () => {
  const item = (type: string, kind: number, value: Uint8Array | string) =>
    box(type, box('data', words(kind, 0), value));

  function tagged(...boxes: Uint8Array[]) {
    const file = sample('flac.m4a');
    const tracks = file.subarray(file.indexOf('moov') + 4, file.indexOf('udta') - 4);
    const moov = box('moov', tracks, box('udta', box('meta', words(0), ...boxes)));
    return read(file.subarray(0, file.indexOf('moov') - 4), moov);
  }

  it.each([7, 256, 300])('keeps the track number %i', async (number) => {
    const { tags } = await tagged(box('ilst', item('trkn', 0, words(number, 400 << 16))));
    expect(tags.trackNumber).toBe(number);
  });

  it('is not called AAC when it holds MP3', async () => {
    const file = sample('aac.m4a');
    const objectType = file.indexOf(0x40, file.indexOf('esds'));
    const { format } = await read(file.fill(0x6b, objectType, objectType + 1));
    expect(format).toMatchObject({ codec: 'mp3', container: 'mp4' });
  });

  it.each([
    ['fits its length', '000007C0', 0x7c0],
    ['is another file’s', '00000100', undefined],
  ])('judges iTunes’s gapless tag when it %s', async (_, length, samples) => {
    const name = [box('mean', words(0), 'com.apple.iTunes'), box('name', words(0), 'iTunSMPB')];
    const data = box('data', words(1, 0), ` 00000000 00000000 00000010 ${length}`);
    const { format } = await tagged(box('ilst', box('----', ...name, data)));
    expect(format.samples).toBe(samples);
  });

  it('tells HE-AAC from plain AAC', async () => {
    const file = sample('aac.m4a');
    expect((await read(file)).format.highEfficiency).toBeUndefined();
    file[file.indexOf('56e500', file.indexOf('esds'), 'hex') + 2] = 0x98;
    expect((await read(file)).format.highEfficiency).toBe(true);
  });

  it('gives up tags that are listed by key', async () => {
    const keys = box('keys', words(0, 2), box('mdta', 'track'), box('mdta', 'TITLE'));
    const ilst = box('ilst', item('\0\0\0\x01', 1, '3/12'), item('\0\0\0\x02', 1, 'Keyed'));
    expect((await tagged(keys, ilst)).tags).toMatchObject({ title: 'Keyed', trackNumber: 3 });
  });
});

describe('Ogg', () => {
  it.each([1, 100_000])(
    'gives up the tags of FLAC, with a genre of %i letters',
    async (letters) => {
      const native = Buffer.from(flac({ seconds: 0, genre: 'x'.repeat(letters), title: 'In Ogg' }));
      const first = Buffer.concat([Buffer.from('\x7fFLAC\x01\0\0\x02'), native.subarray(0, 42)]);
      // The comments are not the last block.
      const comments = native.subarray(42).fill(4, 0, 1);
      const { tags } = await read(oggPages(first, { isFirst: true }), oggPages(comments));
      expect(tags.title).toBe('In Ogg');
    },
  );

  it('is measured from a few excerpts when it is long, unless it is a chain', async () => {
    const long = await vorbis({ seconds: 1 });
    const serial = long.readUInt32LE(14);
    const pages = Array.from({ length: 400 }, (_, at) => {
      const page = Buffer.from(oggPages(new Uint8Array(20_000), { serial }));
      page.writeUInt32LE(100 + at, 18);
      page.writeBigInt64LE(BigInt(44_100 * (at + 2)), 6);
      return page;
    });
    const source = counting(long, ...pages);
    expect((await describeAudio(source, 'name')).durationMs).toBe(401_000);
    expect(source.bytesRead).toBeLessThan(source.size / 4);
    expect((await read(long, ...pages, long, ...pages)).durationMs).toBe(802_000);
  });

  it('is as long as all the links of its chain', async () => {
    const links = [await vorbis({ seconds: 1 }), await vorbis({ seconds: 2, serial: 2 })];
    expect(await read(...links)).toMatchObject({ durationMs: 3000, needsConversion: true });
    expect(await read(links[0]!)).toMatchObject({ durationMs: 1000, needsConversion: false });
  });
});

describe('AIFF', () => {
  const plain = aiff(1).subarray(0, -80_008);

  it('keeps the letters of its name chunk', async () => {
    const name = Buffer.from('Café 日\0');
    const chunk = [Buffer.from('NAME'), words(name.length), name];
    const { tags } = await read(plain.subarray(0, 12), ...chunk, plain.subarray(12));
    expect(tags.title).toBe('Café 日');
  });

  it('is taken with the size of its samples left open', async () => {
    const size = plain.indexOf('SSND') + 4;
    expect((await read(Buffer.from(plain).fill(0, size, size + 4))).format.codec).toBe('pcm');
  });
});

it.each(['m4b', 'mka', 'mp3', 'opus'])('lists the chapters of %s, with its tags', async (kind) => {
  const { chapters, tags } = await read(sample(`burst.${kind}`));
  expect(tags).toMatchObject({ title: 'Burst', albumArtist: 'Band', trackNumber: 3 });
  expect(chapters.map(({ title }) => title)).toEqual(['One', kind === 'm4b' ? 'Two' : '', 'Three']);
  // ffmpeg 5.1 rounds the seconds of Ogg's chapters up.
  const starts = kind === 'opus' ? [0, 2500, 4500] : [0, 1500, 3500];
  expect(chapters.map(({ startMs }) => startMs)).toEqual(starts);
});

it('hands on a cue sheet from a tag, and FLAC’s own block', async () => {
  const sheet = encodeId3Frames([{ id: 'TXXX', body: Buffer.from('\0CueSheet\0TRACK 01') }]);
  expect((await read(sheet, mp3Frames())).cueSheet).toBe('TRACK 01');
  const plain = flac({ seconds: 0.1 });
  const file = await read(plain.subarray(0, 42), Buffer.of(5, 0, 0, 2, 7, 8), plain.subarray(42));
  expect([...file.cueBlock!]).toEqual([7, 8]);
  expect(file.format.maxBlockSize).toBe(4096);
});

it.each(['burst.opus', 'aac.aac', 'burst.mp3'])('notices that %s is cut short', async (name) => {
  const file = sample(name);
  expect((await read(file)).isCutShort).toBe(false);
  expect((await read(file, Buffer.from('TAG'.padEnd(128)))).isCutShort).toBe(false);
  expect((await read(file.subarray(0, -Math.floor(file.length / 8)))).isCutShort).toBe(true);
});
