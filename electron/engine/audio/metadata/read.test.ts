import { describe, expect, it } from 'vitest';
import { flac } from '../../testing/flac.ts';
import { bytesSource } from '../../storage/in-memory.ts';
import { asfAttribute, asfObject, wmaWith } from '../convert/testing/asf.ts';
import { aiff, box, oggPages, vorbis, words } from '../convert/testing/containers.ts';
import { sample } from '../convert/testing/samples.ts';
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
    const esds = box('esds', words(0), Uint8Array.of(3, 21, 0, 1, 0, 4, 13, 0x6b), words(0, 0, 0));
    const stbl = box('stbl', box('stsd', words(0, 1), box('mp4a', new Uint8Array(28), esds)));
    const trak = box(
      'trak',
      box('tkhd', words(0, 0, 0, 1), new Uint8Array(68)),
      box('mdia', box('minf', stbl)),
    );
    const { format } = await read(box('ftyp', 'M4A ', words(0)), box('moov', trak));
    expect(format).toMatchObject({ codec: 'mp3', container: 'mp4' });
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
