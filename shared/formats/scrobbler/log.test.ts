import { expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import { decodeScrobblerLog, encodeScrobblerLog } from './log.ts';

const row = {
  time: 1740816000,
  listened: true,
  title: 'Jóga',
  artist: 'Björk',
  album: 'Homogenic',
  trackNumber: 2,
  durationMs: 305_000,
};
const bytes = (text: string) => new TextEncoder().encode(text);

it('writes the header and the eight columns, and reads them back', () => {
  const rows = [row, { ...row, listened: false, album: '', trackNumber: 0 }];
  const text = encodeScrobblerLog(rows, '1.0');
  expect(text).toBe(
    '#AUDIOSCROBBLER/1.1\n#TZ/UTC\n#CLIENT/Cradle 1.0\n' +
      'Björk\tHomogenic\tJóga\t2\t305\tL\t1740816000\t\n' +
      'Björk\t\tJóga\t\t305\tS\t1740816000\t\n',
  );
  expect(decodeScrobblerLog(bytes(text))).toMatchObject({ isUtc: true, notesEnds: false, rows });
});

it('keeps tags from being read as columns, quotes or comments', () => {
  const odd = { ...row, artist: '#1 Dads', album: '"Heroes" 12"', title: '"a\tb\nc' };
  const [, , , line] = encodeScrobblerLog([odd], '1.0').split('\n');
  expect(line!.split('\t').slice(0, 3)).toEqual([' #1 Dads', '“Heroes” 12"', '“a b c']);
});

const ofPlugin = bytes(
  '#AUDIOSCROBBLER/1.1\n#TZ/UNKNOWN\n#CLIENT/Rockbox sansafuze\n#ARTIST\t#ALBUM\t#TITLE\n' +
    '<UNTAGGED>\t\tx\t-1\t20\tL\t1740816000\t\nNo\tclock\there\t1\t20\tL\t0\t\nhalf a li',
);

it('reads what Rockbox’s plugin writes', () => {
  expect(decodeScrobblerLog(ofPlugin)).toMatchObject({
    isUtc: false,
    notesEnds: true,
    rows: [{ artist: '', title: 'x', trackNumber: 0, durationMs: 20_000 }],
  });
});

it('writes one line for each row that it reads from a mutant', () => {
  mutations([ofPlugin, bytes(encodeScrobblerLog([row, row], '1'))], (mutant) => {
    const { rows } = decodeScrobblerLog(mutant);
    expect(decodeScrobblerLog(bytes(encodeScrobblerLog(rows, '1'))).rows).toHaveLength(rows.length);
  });
});
