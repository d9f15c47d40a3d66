import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { encodeIn } from '../../../../shared/formats/text/testing/encode.ts';
import { noTags, type Tags } from '../../../../shared/tags.ts';
import { scratch } from '../../testing/scratch.ts';
import type { ScannedTrack } from '../scanned.ts';
import { filesOfCueSheet, marksBeside } from './beside.ts';
import { isCueSheetName, readCueSheets } from './cue-sheets.ts';
import { embeddedMarks } from './marks.ts';
import { splitTrack } from './split.ts';

const format = {
  codec: 'flac',
  container: 'flac',
  sampleRate: 44_100,
  channels: 2,
  bitsPerSample: 16,
  bitrate: 800,
} as const;

/** Thirty seconds of FLAC. */
function image(path = 'image.flac', tags: Partial<Tags> = {}): ScannedTrack {
  return {
    location: { path },
    identity: path,
    tags: { ...noTags, title: 'image', ...tags },
    untitled: !tags.title,
    format,
    needsConversion: false,
    durationMs: 30_000,
    bytes: 3_000_000,
  };
}

/** A track every ten seconds. */
function cue(file: string, titles = ['a', 'b', 'c'], first = 1) {
  const tracks = titles.map(
    (title, place) => `TRACK ${first + place} AUDIO\nTITLE "${title}"\nINDEX 01 00:${place}0:00\n`,
  );
  return `FILE "${file}" WAVE\n${tracks.join('')}`;
}

/** What becomes of each of `audio`, in a folder with `sheets`. */
async function split(sheets: Record<string, string | Uint8Array>, audio = ['image.flac']) {
  const folder = scratch(sheets);
  const files = audio.map((name) => ({ path: join(folder, name) }));
  const locations = Object.keys(sheets).map((name) => ({ path: join(folder, name) }));
  const { marks, skipped } = await readCueSheets(locations, files);
  const splits = files.map((file) => splitTrack(image(file.path), marks.get(file) ?? []));
  return {
    parts: splits[0]?.parts ?? [],
    titles: splits.map(({ parts }) => parts?.map(({ tags }) => tags.title).join(' ') ?? 'whole'),
    faults: [...skipped, ...splits.flatMap(({ fault }) => fault ?? [])],
  };
}

describe('a cue sheet beside its image', () => {
  it('gives parts with tags, spans, lengths and shares', async () => {
    const head = `REM GENRE Jazz\nREM DATE 1959-08-17\nREM DISCNUMBER 2/3\nPERFORMER "Band"\nTITLE "Record"
      REM REPLAYGAIN_ALBUM_GAIN -6.50 dB\n`;
    const text =
      head + cue('image.flac').replace('"b"', '"b"\nPERFORMER "Guest"\nINDEX 00 00:08:00');
    const { parts } = await split({ 'x.cue': text });
    expect(parts.map(({ location }) => location.span)).toEqual([
      { start: 0, end: 441_000 },
      { start: 441_000, end: 882_000 },
      { start: 882_000 },
    ]);
    expect(parts[1]).toMatchObject({
      part: 2,
      durationMs: 10_000,
      bytes: 1e6,
      needsConversion: true,
    });
    expect(parts[1]!.tags).toEqual({
      ...{ title: 'b', artist: 'Guest', album: 'Record', albumArtist: 'Band', genre: 'Jazz' },
      ...{
        year: 1959,
        date: '1959-08-17',
        trackNumber: 2,
        discNumber: 2,
        rating: 0,
        albumGain: -6.5,
      },
    });
    expect(new Set(parts.map(({ identity }) => identity)).size).toBe(3);
  });

  it.each([
    ['another extension', 'x.cue', 'image.wav'],
    ['another letter case', 'x.cue', 'IMAGE.FLAC'],
    ['the ripper’s path', 'x.cue', 'C:\\Rips\\New\\image.wav'],
    ['no extension', 'x.cue', 'image'],
    ['a way from another folder', 'Sheets/x.cue', '..\\image.flac'],
    ['a name since changed, like the sheet’s', 'image.cue', 'CDImage.wav'],
    ['a name since changed, and the sheet named after the file', 'image.flac.CUE', 'Range.wav'],
  ])('finds it by %s', async (_, name, file) => {
    expect(isCueSheetName(name)).toBe(true);
    const { titles } = await split({ [name]: cue(file) }, ['image.flac', 'bonus.flac']);
    expect(titles).toEqual(['a b c', 'whole']);
  });

  it('takes a lone file for the image, unless it is another sheet’s', async () => {
    expect((await split({ 'x.cue': cue('y.wav') })).titles).toEqual(['a b c']);
    const discs = { '1.cue': cue('one.wav'), '2.cue': cue('two.wav', ['d', 'e']) };
    expect((await split(discs, ['two.flac'])).titles).toEqual(['d e']);
    expect((await split(discs)).titles).toEqual(['whole']);
  });

  it.each([
    ['windows-1251', 'Группа крови', 'Кукушка', 'image'],
    ['shift_jis', '表の歌', 'ありがとう', 'image'],
    ['gbk', '月亮代表我的心', '甜蜜蜜', 'image'],
    ['windows-1252', 'Café', 'Über', 'image'],
    ['windows-1250', 'Żółw', 'Świt', 'Łąka'],
  ])('reads %s', async (codePage, first, second, name) => {
    const sheet = encodeIn(codePage, cue(`${name}.wav`, [first, second]));
    const { titles } = await split({ 'x.cue': sheet }, [`${name}.flac`]);
    expect(titles).toEqual([`${first} ${second}`]);
  });

  it('prefers of two sheets one that fits, has titles and is in Unicode', async () => {
    const { titles, faults } = await split({
      '1.cue': cue('image.wav', ['', '', '']),
      '2.cue': encodeIn('windows-1252', cue('image.wav', ['é', 'b', 'c'])),
      '3.cue': cue('image.wav', [...'vwxyz']),
      '4.cue': Buffer.from(`\ufeff${cue('image.flac', ['č', 'b', 'c'])}`, 'utf16le'),
    });
    expect([titles, faults]).toEqual([['č b c'], []]);
  });

  it('cuts each of several files, and titles one that holds a single track', async () => {
    const sides = { 'x.cue': cue('A.wav', ['a', 'b']) + cue('B.wav', ['c'], 3) };
    expect((await split(sides, ['A.flac', 'B.flac'])).titles).toEqual(['a b', 'c']);
    const [only] = (await split(sides, ['B.flac'])).parts;
    expect([only!.location.span, only!.tags.trackNumber]).toEqual([undefined, 3]);
  });

  it('takes the disc from the image’s name', async () => {
    const { parts } = await split({ 'x.cue': cue('Live (CD2).wav') }, ['Live (CD2).ape']);
    expect(parts[0]!.tags.discNumber).toBe(2);
  });

  it.each([
    ['is for the image that is gone', cue('image.wav')],
    ['is for an image that was named like one of them', cue('1.wav', [...'abcd'])],
    ['is empty', ''],
    ['is no sheet', '\0\x01 junk'],
  ])('leaves split tracks alone if it %s', async (_, text) => {
    const result = await split({ 'x.cue': text }, ['1.flac', '2.flac', '3.flac', '4.flac']);
    expect(result).toEqual({ parts: [], titles: Array(4).fill('whole'), faults: [] });
  });

  it.each([
    [cue('image.wav', [...'abcd']), 'Track 4 of this cue sheet starts at 0:30, but the audio ends'],
    [cue('image.wav').replace('00:20', '00:05'), 'Track 3 of this cue sheet starts before'],
    [cue('image.wav').replace('00:10:00', 'soon'), 'Track 2 of this cue sheet has no INDEX 01'],
    ['REM\n'.repeat(250_001), 'larger than'],
  ])('keeps the image whole, and says why, if it is wrong (%#)', async (text, message) => {
    const { titles, faults } = await split({ 'x.cue': text });
    expect(titles).toEqual(['whole']);
    expect(faults).toMatchObject([
      { message: expect.stringContaining(message), path: expect.stringMatching(/x\.cue$/) },
    ]);
  });

  it('is named if it bears the image’s name and holds nothing', async () => {
    expect((await split({ 'image.cue': '' })).faults).toMatchObject([{ code: 'damaged' }]);
  });

  it('is found for an image given by itself, and finds the image when it is given', async () => {
    const folder = scratch({
      'x.cue': cue('image.wav'),
      'y.cue': cue('gone.wav'),
      'image.flac': '',
      'b.flac': '',
    });
    const path = join(folder, 'image.flac');
    expect([...(await marksBeside([path, join(folder, 'b.flac')])).marks.keys()]).toEqual([path]);
    const files = await filesOfCueSheet(join(folder, 'x.cue'));
    expect(files.map((file) => file.path)).toEqual([path]);
    await expect(filesOfCueSheet(join(folder, 'y.cue'))).rejects.toThrow('gone.wav');
  });
});

describe('what a file says of itself', () => {
  const chaptersAt = (...times: number[]) =>
    embeddedMarks({ format, chapters: times.map((startMs) => ({ title: '', startMs })) });

  it('cuts by an embedded sheet, but not a track that was split with the sheet still in it', () => {
    const marks = embeddedMarks({ format, chapters: [], cueSheet: cue('x.wav', ['a', 'b']) });
    expect(splitTrack(image(), marks).parts).toHaveLength(2);
    expect(splitTrack(image('2.flac', { title: 'b', trackNumber: 2 }), marks)).toEqual({});
    expect(splitTrack({ ...image(), durationMs: 10_000 }, marks)).toEqual({
      doubt: expect.objectContaining({ path: 'image.flac' }),
    });
  });

  it('does not trade a numbered track’s title for marks that have none', () => {
    const marks = embeddedMarks({ format, chapters: [], cueSheet: cue('x.wav', ['', '']) });
    expect(splitTrack(image('x', { title: 'Record' }), marks).parts).toHaveLength(2);
    expect(splitTrack(image('x', { title: 'Song', trackNumber: 2 }), marks)).toEqual({});
  });

  it('makes no track of a chapter that lies in an MP3’s padding', () => {
    const mp3 = { ...image(), format: { ...format, container: 'mpeg' as const }, durationMs: 2124 };
    expect(splitTrack(mp3, chaptersAt(0, 1000, 2000)).parts).toHaveLength(2);
  });

  it('makes a book the album of its chapters', () => {
    const book = image('x.m4b', { title: 'Emma', artist: 'Austen', titleSort: 'E', trackGain: -3 });
    const { parts } = splitTrack(book, chaptersAt(20_000, 500));
    expect(parts![1]!.tags).toEqual({
      ...noTags,
      ...{ title: 'Chapter 2', album: 'Emma', artist: 'Austen', albumArtist: 'Austen' },
      ...{ trackNumber: 2, albumGain: -3 },
    });
  });

  it('leaves whole a single chapter, and an episode of a podcast', () => {
    expect(splitTrack(image(), chaptersAt(0))).toEqual({});
    expect(splitTrack(image(), chaptersAt(0, 0, 30_000))).toEqual({});
    expect(splitTrack(image(), chaptersAt(0, 9000), 'podcast')).toEqual({});
  });

  it('gives parts that join up to the file and are not empty, whatever the chapters', () => {
    const times = fc.array(fc.integer({ min: -100, max: 400 }).map((time) => time * 97.3));
    fc.assert(
      fc.property(times, (starts) => {
        const { parts = [] } = splitTrack(image(), chaptersAt(...starts));
        const spans = parts.map(({ location }) => location.span!);
        if (spans.length === 0) return;
        expect([...spans.map(({ start }) => start), undefined]).toEqual([
          0,
          ...spans.map(({ end }) => end),
        ]);
        expect(parts.reduce((sum, { durationMs }) => sum + durationMs, 0)).toBe(30_000);
        expect(Math.min(...parts.map(({ durationMs }) => durationMs))).toBeGreaterThan(98);
      }),
    );
  });
});
