import { expect, it } from 'vitest';
import { mutations } from '../testing/mutate.ts';
import { decodeBookmarks } from './bookmarks.ts';
import { decodePlayLog } from './play-log.ts';

const bytes = (...lines: string[]) => new TextEncoder().encode(lines.join('\n'));

const log = bytes(
  '# Started Ver. 4.0 / Time 250301-080000',
  '1740816200:199800:200000:/<microSD0>/Music/Señal/12:34 Live.mp3',
  '1740816300:\0\0\0\0',
  '17408:4000:200000:/Music/b.mp3\r',
  '1740816400:90',
);

const bookmarks = bytes(
  '>3;2;48000;0;61000;0;0;10000;10000;/Podcasts/A; B/;one; two.mp3',
  '>0;0;0;0;5000;0;0;/Playlists/Mix.m3u8;/<microSD1>/Music/c.mp3',
  '4;900;0;0;7000;0;0;/;old.mp3',
  '>0;0;0;0;soon;0;0;/;d.mp3',
);

it('reads the whole lines of a play log', () => {
  expect(decodePlayLog(log)).toEqual([
    {
      time: 1740816200,
      positionMs: 199_800,
      durationMs: 200_000,
      path: '/<microSD0>/Music/Señal/12:34 Live.mp3',
    },
    { time: 17408, positionMs: 4000, durationMs: 200_000, path: '/Music/b.mp3' },
  ]);
});

it('reads bookmarks of folders and of playlists, in the old form and the new', () => {
  expect(decodeBookmarks(bookmarks)).toEqual([
    { path: '/Podcasts/A; B/one; two.mp3', positionMs: 61_000 },
    { path: '/<microSD1>/Music/c.mp3', positionMs: 5000 },
    { path: '/old.mp3', positionMs: 7000 },
  ]);
});

it('gives only whole numbers and paths for mutants', () => {
  mutations([log, bookmarks], (mutant) => {
    for (const { path, positionMs } of [...decodePlayLog(mutant), ...decodeBookmarks(mutant)]) {
      expect(path && Number.isSafeInteger(positionMs)).toBe(true);
    }
  });
});
