import { describe, expect, it } from 'vitest';
import { Writer } from '../binary/writer.ts';
import { mutations } from '../testing/mutate.ts';
import { linesOf } from '../text/lines.ts';
import { checkCueSheetSize, decodeCueSheet, maxCueSheetBytes, maxCueTracks } from './decode.ts';
import { decodeCueBlock } from './flac-block.ts';

const sheet = `REM GENRE "Folk Rock"
REM DATE 1999
PERFORMER "The Band"
TITLE "The "Live" Record"
FILE "The Record.wav" WAVE
  TRACK 01 AUDIO
    TITLE "One"
    INDEX 01 00:00:00
  TRACK 02 AUDIO
    TITLE "Two"
    FLAGS DCP
    INDEX 00 01:58:00
    INDEX 01 02:00:15
    INDEX 02 02:30:00
`;
const decode = (text: string) => decodeCueSheet(linesOf(Buffer.from(text)));
const startsIn = (text: string) =>
  decode(text).tracks.map(({ number, file, seconds }) => [number, file, seconds]);

describe('decodeCueSheet', () => {
  it('reads fields, and starts a track at its INDEX 01', () => {
    expect(Object.fromEntries(decode(sheet).fields)).toEqual({
      GENRE: 'Folk Rock',
      DATE: '1999',
      PERFORMER: 'The Band',
      TITLE: 'The "Live" Record',
    });
    expect(startsIn(sheet)).toEqual([
      [1, 'The Record.wav', 0],
      [2, 'The Record.wav', 120.2],
    ]);
  });

  it.each<[string, (text: string) => string]>([
    ['keywords in lower case', (text) => text.replace(/\b[A-Z]{3,}\b/g, (w) => w.toLowerCase())],
    ['tabs', (text) => text.replace(/^ +| (?=\d|")(?!"Live)/gm, '\t')],
    ['no quotes', (text) => text.replace(/ "([^"\n]*)"( WAVE)?$/gm, ' $1$2')],
    ['a lost closing quote', (text) => text.replace('"One"', '"One')],
    ['curly quotes', (text) => text.replace('"One"', '“One”')],
    ['no file type', (text) => text.replace(' WAVE', '')],
    ['short numbers', (text) => text.replace('01 02:00:15', '1 2:0:15')],
    ['milliseconds', (text) => text.replace('02:00:15', '02:00.200')],
    ['bare carriage returns and padding', (text) => `${text.replaceAll('\n', '\r')}\x1a\0\0`],
  ])('reads the same with %s', (_, change) => {
    const titles = (text: string) => decode(text).tracks.map(({ fields }) => fields.get('TITLE'));
    expect(change(sheet)).not.toBe(sheet);
    expect([startsIn(change(sheet)), titles(change(sheet))]).toEqual([
      startsIn(sheet),
      ['One', 'Two'],
    ]);
  });

  it('puts a track whose pregap ends one file into the next', () => {
    const text = sheet.replace('INDEX 01 02:00:15', 'FILE "b.wav" WAVE\nINDEX 01 00:00:00');
    expect(startsIn(text)[1]).toEqual([2, 'b.wav', 0]);
  });

  it('leaves out data tracks, with their fields', () => {
    const text = `${sheet}TRACK 03 MODE1/2352\nTITLE "Data"\nINDEX 01 120:00:00`;
    expect(decode(text)).toEqual({
      ...decode(sheet),
      dataTracks: [{ file: 'The Record.wav', seconds: 7200, hasWholeSectors: true }],
    });
  });

  it('gives no start where the time cannot be read', () => {
    expect(startsIn(sheet.replace('02:00:15', '02:x0:15'))[1]![2]).toBeUndefined();
  });

  it('refuses what is past its limits', () => {
    expect(() => checkCueSheetSize(maxCueSheetBytes + 1)).toThrow('larger than 1.0 MB');
    expect(decode('TRACK 1 AUDIO\n'.repeat(maxCueTracks)).tracks).toHaveLength(maxCueTracks);
    expect(() => decode('TRACK 1 AUDIO\n'.repeat(maxCueTracks + 1))).toThrow('more than 999');
  });

  it('survives mutation', () => {
    mutations([Buffer.from(sheet)], (bytes) => decodeCueSheet(linesOf(bytes)));
  });
});

describe('decodeCueBlock', () => {
  const block = new Writer('big').bytes(new Uint8Array(395)).u8(4);
  for (const [offset, number, flags, points] of [
    [0, 1, 0, [0]],
    [44_100, 2, 0, [0, 588]],
    [88_200, 3, 0x80, [0]],
    [132_300, 170, 0, []],
  ] as const) {
    block.u32(0).u32(offset).u8(number).bytes(new Uint8Array(12)).u8(flags);
    block.bytes(new Uint8Array(13)).u8(points.length);
    for (const [place, point] of points.entries()) {
      block
        .u32(0)
        .u32(point)
        .u8(place + 2 - points.length)
        .bytes(new Uint8Array(3));
    }
  }
  const bytes = block.finish();

  it('gives the audio tracks behind their pregaps, without the lead-out', () => {
    const { tracks } = decodeCueBlock(bytes, 44_100);
    expect(tracks.map(({ seconds }) => Math.round(seconds! * 44_100))).toEqual([0, 44_688]);
  });

  it('survives mutation', () => {
    mutations([bytes], (mutant) => decodeCueBlock(mutant, 44_100));
  });
});
