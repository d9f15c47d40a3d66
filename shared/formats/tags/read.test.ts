import { describe, expect, it } from 'vitest';
import { noTags } from '../../tags.ts';
import { readTags } from './read.ts';

const tagOf = (values: Record<string, unknown>) =>
  Object.entries(values).map(([key, value]) => ({ key, value }));
const read = (...tags: Record<string, unknown>[]) => readTags(tags.map(tagOf)).tags;

describe('the spellings that taggers use', () => {
  it.each([
    ['RATING', ['1', '2', '3', '4', '5']],
    ['RATING', ['20', '40', '60', '80', '100']],
    ['Rating', ['2/10', '4/10', '6', '8', '10']],
    ['track:RATING', ['1.0', '1.5', '3.0', '3,5', '5']],
    ['TXXX:rating', ['*', '**', '★★★☆☆', '4/5', '255']],
    ['RATING:someone@example.org', ['0.2', '0.4', '0.6', '0.8', '1.0']],
    ['----:com.apple.iTunes:FMPS_Rating', ['0.2', '0.4', '0.6', '0.8', '1']],
    ['RATING WMP', ['1', '2', '3', '4', '5']],
    ['rate', ['20', '40', '60', '80', '100']],
    ['WM/SharedUserRating', [1, 25, 50, 75, 99]],
    ['POPM', [1, 64, 128, 196, 255].map((rating) => ({ rating }))],
    ['POPULARIMETER', [1, 64, 128, 196, 255].map((byte) => `owner|${byte}|0`)],
  ])('give one to five stars in %s', (key, values) => {
    expect(values.map((value) => read({ [key]: value }).rating)).toEqual([1, 2, 3, 4, 5]);
  });

  it.each([{ RATING: '0' }, { RATING: '-1' }, { RATING: 'PG' }, { rtng: 1 }, { POPM: {} }])(
    'give no stars for %o',
    (tag) => expect(read(tag)).toEqual(noTags),
  );

  it.each([
    'ALBUMARTIST',
    'Album Artist',
    'album_artist',
    'TXXX:ALBUM ARTIST',
    'WM/AlbumArtist',
    'album:ARTIST',
    'aART',
    'TP2',
  ])('give the album artist in %s', (key) =>
    expect(read({ [key]: 'Band' })).toEqual({ ...noTags, albumArtist: 'Band' }),
  );

  it.each([
    [{ Year: '1994' }, undefined],
    [{ DATE: '1994-03-05T10:00:00Z' }, '1994-03-05'],
    [{ ICRD: '19940305' }, '1994-03-05'],
    [{ 'recorded date': '1994/03' }, '1994-03'],
    [{ 'album:DATE_RELEASED': '1994-00-00' }, undefined],
    [{ TYER: '1994', TDAT: '0503' }, '1994-03-05'],
    [{ TDRC: '1994', TDRL: '1994-03-05' }, '1994-03-05'],
    [{ TDRL: '2011-01-01', TDRC: '1994' }, undefined],
    [{ DATE: '05.03.1994' }, undefined],
    [{ DATE: '05031994' }, undefined],
    [{ DATE: 'unknown', YEAR: '℗ 1994' }, undefined],
    [{ ORIGINALYEAR: '1994' }, undefined],
  ])('give the year in %o', (tag, date) => {
    expect(read(tag)).toEqual({ ...noTags, year: 1994, date });
  });

  it.each([
    ['07/12', 7, undefined],
    ['B2', 2, 2],
    ['a-1', 1, 1],
    ['C', 1, 3],
    ['Track 4', 4, undefined],
    ['none', 0, undefined],
  ])('give the place of track %s', (text, trackNumber, side) => {
    expect(read({ TRACKNUMBER: text })).toEqual({ ...noTags, trackNumber, side });
  });

  it('give sort names, flags and gains', () => {
    const tag = { 'artist-sort': 'Bees, The', soal: 'Hive', TCMP: '1', stik: 2 };
    const gains = { 'TXXX:replaygain_track_gain': '-8,10 dB', R128_ALBUM_GAIN: '-2560' };
    expect(read({ ...tag, ...gains })).toEqual({
      ...noTags,
      artistSort: 'Bees, The',
      albumSort: 'Hive',
      albumArtist: 'Various Artists',
      spokenWord: 'audiobook',
      trackGain: -8.1,
      albumGain: -5,
    });
    expect(read({ PCST: 1 }).spokenWord).toBe('podcast');
  });
});

describe('several values', () => {
  it('are taken from the first tag that has them', () => {
    const tags = read(
      { TIT2: 'New', TALB: '', TPE1: 'Ash\0Elm' },
      { title: 'Old', album: 'One', artist: 'Oak' },
    );
    expect(tags).toEqual({
      ...noTags,
      title: 'New',
      album: 'One',
      artist: 'Ash, Elm',
      artists: ['Ash', 'Elm'],
    });
  });

  it('give no comment that a program keeps for itself', () => {
    expect(read({ 'COMM:iTunNORM': '0000044E', 'COMM:ID3v1 Comment': 'Live' }).comment).toBe(
      'Live',
    );
  });
});
