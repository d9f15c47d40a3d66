import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { encodeId3Frames, textFrame, type Id3Frame } from '../../../shared/formats/mpeg/id3.ts';
import { readTags } from '../../../shared/formats/tags/read.ts';
import { artistsOf, genresOf, pickTags, withoutSoundCheck } from '../../../shared/tags.ts';
import { bytesSource } from '../storage/in-memory.ts';
import { mp3Frames } from '../testing/music.ts';
import { tagsOfFile } from '../testing/tagged.ts';
import { sample } from './testing/samples.ts';
import { describeAudio } from './describe.ts';
import { embeddedLyrics } from './lyrics.ts';

const tag = (...entries: string[]) =>
  entries.map((entry) => ({ key: entry.split('=')[0]!, value: entry.split('=')[1] }));
const read = (...entries: string[]) => readTags([tag(...entries)]).tags;
const frame = (id: string, text: string) => ({ id, body: Buffer.from(text, 'latin1') });
const mp3With = (frames: Id3Frame[], version: 3 | 4 = 3) =>
  Buffer.concat([encodeId3Frames(frames, 0, version), mp3Frames()]);

describe('several artists or genres on one track', () => {
  it.each([
    [
      ['ARTIST=Ash', 'ARTIST=Elm', 'ARTIST=ELM'],
      ['Ash', 'Elm'],
    ],
    [['TPE1=Ash\0Elm'], ['Ash', 'Elm']],
    [['ARTIST=Ash; Elm'], ['Ash', 'Elm']],
    [['TPE1=Ash / Elm'], ['Ash', 'Elm']],
    [
      ['ARTIST=Ash & Elm', 'ARTISTS=Ash', 'ARTISTS=Elm'],
      ['Ash', 'Elm'],
    ],
    [['ARTIST=AC/DC'], ['AC/DC']],
    [['ARTIST=Ash, Elm & Oak'], ['Ash, Elm & Oak']],
    [[], []],
  ])('are found in %j', (entries, artists) => expect(artistsOf(read(...entries))).toEqual(artists));

  it.each(['(17)(13)', '17\x0013', 'Rock\0Pop', '(17)Pop', 'Rock;Pop', '(17)(13)Rock'])(
    'are found in the ID3 genre %j',
    async (text) => {
      const tags = await tagsOfFile(mp3With([frame('TCON', `\0${text}`)]));
      expect(genresOf(tags)).toEqual(['Rock', 'Pop']);
    },
  );

  it('leave the tags that a player stores as they were', () => {
    const tags = read('ARTIST=Ash', 'ARTIST=Elm', 'GENRE=Rock', 'GENRE=Pop', 'LYRICS=la');
    expect(pickTags(tags)).toEqual(read('ARTIST=Ash, Elm', 'GENRE=Rock'));
  });
});

describe('Sound Check', () => {
  const words =
    ' 00000FA0 000003E8 00000000 00000000 00000000 00000000 00004000 00002000 0000000A 0000000A';

  it.each(['COMM:iTunNORM', '----:com.apple.iTunes:iTunNORM', 'ITUNNORM'])(
    'is read in %s',
    (key) => {
      const tags = read(`${key}=${words}`);
      expect(tags).toMatchObject({ trackGain: -6.02, trackPeak: 0.5 });
      expect(withoutSoundCheck(tags)).toEqual(read());
    },
  );

  it('gives way to ReplayGain, and says nothing when it is blank', () => {
    const gain = 'REPLAYGAIN_TRACK_GAIN=-1 dB';
    expect(read(`ITUNNORM=${words}`, gain)).toEqual(read(gain));
    expect(read(`ITUNNORM=${' 00000000'.repeat(10)}`)).toEqual(read());
  });
});

describe('lyrics', () => {
  const timed = (text: string, ms: number) =>
    `${text}\0\0\0${String.fromCharCode(ms >> 8, ms & 255)}`;

  it.each([
    [frame('USLT', '\0engWords\0One\r\nTwo'), 'One\nTwo'],
    [
      frame('SYLT', `\0eng\x02\x01\0${timed('One', 1500)}${timed('Two', 61_000)}`),
      '[00:01.50]One\n[01:01.00]Two',
    ],
    [
      frame('SYLT', `\0eng\x02\x01\0${timed('O', 0)}${timed('ne', 9)}${timed('\nTwo', 1000)}`),
      '[00:00.00]One\n[00:01.00]Two',
    ],
  ])('are read from ID3 frame %#', async (lyrics, text) => {
    const file = mp3With([lyrics]);
    expect(await embeddedLyrics(bytesSource(file))).toBe(text);
    expect((await describeAudio(bytesSource(file), '')).lyrics).toBeDefined();
  });

  it.each(['LYRICS', 'UNSYNCED LYRICS', '©lyr', 'WM/Lyrics'])('are read from %s', (key) => {
    expect(readTags([tag(`${key}=One\nTwo`)]).lyrics).toBe('One\nTwo');
  });
});

describe('a compressed ID3 frame', () => {
  const packed = (id: string, flags: number, text: string) => ({
    id,
    flags,
    body: Buffer.concat([Buffer.alloc(4), deflateSync(text)]),
  });

  it.each([
    [3, 0x80],
    [4, 0x09],
  ] as const)('is read in version %i', async (version, flags) => {
    const frames = [packed('TIT2', flags, '\0Song'), packed('TCON', flags, '\0(17)')];
    expect(await tagsOfFile(mp3With(frames, version))).toMatchObject({
      title: 'Song',
      genre: 'Rock',
    });
  });

  it('costs only itself when it is broken or huge', async () => {
    const broken = { ...frame('TCON', 'not zlib data'), flags: 0x80 };
    const frames = [broken, packed('TALB', 0x80, 'a'.repeat(1 << 20)), textFrame('TIT2', 'Song')];
    expect(await tagsOfFile(mp3With(frames))).toMatchObject({
      title: 'Song',
      album: '',
      genre: '',
    });
  });
});

it('reads the chapters of an OverDrive book', async () => {
  const marker = (name: string, time: string) =>
    `<Marker><Name>${name}</Name><Time>${time}</Time></Marker>`;
  const xml = `<Markers>${marker('Salt &amp; Sea', '0:00.000')}${marker('Two', '75:01.500')}${marker('Three', '1:20:00.000')}</Markers>`;
  const file = mp3With([frame('TXXX', `\0OverDrive MediaMarkers\0${xml}`)]);
  expect((await describeAudio(bytesSource(file), '')).chapters).toEqual([
    { title: 'Salt & Sea', startMs: 0 },
    { title: 'Two', startMs: 4_501_500 },
    { title: 'Three', startMs: 4_800_000 },
  ]);
});

describe('the checksum of a cover', () => {
  const pictureOf = async (file: Uint8Array) =>
    (await describeAudio(bytesSource(file), '')).picture;

  it.each([
    [2, 'PIC', 50_000],
    [3, 'APIC', 500],
    [4, 'APIC', 50_000],
  ] as const)('changes with it in ID3v2.%i', async (version, id, bytes) => {
    const withCover = (length: number) =>
      pictureOf(
        Buffer.concat([encodeId3Frames([frame(id, 'x'.repeat(length))], 0, version), mp3Frames()]),
      );
    const [first, again, other] = await Promise.all([bytes, bytes, bytes + 1].map(withCover));
    expect(first).toBe(again);
    expect(first).not.toBe(other);
  });

  it('is there only for a file that has one', async () => {
    expect(await pictureOf(sample('cover.flac'))).toBeDefined();
    expect(await pictureOf(sample('aac.m4a'))).toBeUndefined();
  });
});
