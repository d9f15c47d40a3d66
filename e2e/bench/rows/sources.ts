import { zipSync } from 'fflate';
import { mp3 } from '../../../electron/engine/testing/music.ts';
import { writeFiles } from '../../../electron/engine/testing/scratch.ts';
import { median, type Bench, type Row } from '../bench.ts';
import { freshSmallPlayer, timeFirstPlan } from './large.ts';

const numbers = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

/** The files of one album of ten tracks. */
const makers: Record<string, (seed: number) => Record<string, Uint8Array | string>> = {
  'cue sheets': (seed) => ({
    [`${seed}/image.mp3`]: mp3({ seed, frames: 400, bitrate: 32 }),
    [`${seed}/image.cue`]: [
      `TITLE "Album ${seed}"\nFILE "image.mp3" MP3`,
      ...numbers.map((n) => `TRACK ${n} AUDIO\nTITLE "Track ${n}"\nINDEX 01 00:0${n - 1}:00`),
    ].join('\n'),
  }),
  zips: (seed) => {
    const track = (n: number) =>
      mp3({ seed: 10 * seed + n, title: `Track ${n}`, album: `Album ${seed}` });
    return {
      [`${seed}.zip`]: zipSync(Object.fromEntries(numbers.map((n) => [`${n}.mp3`, track(n)]))),
    };
  },
};

function libraryOf(bench: Bench, albums: number, make: (typeof makers)[string]) {
  const folder = bench.folder();
  for (let seed = 1; seed <= albums; seed++) writeFiles(folder, make(seed));
  return folder;
}

export const sources: Row = {
  needs: [],
  *measure(bench) {
    const albums = bench.scaled(500);
    const time = (library: string) =>
      median(Array.from({ length: bench.runs }, () => timeFirstPlan(bench, library)));
    for (const [name, make] of Object.entries(makers)) {
      const [small, large] = [libraryOf(bench, albums, make), libraryOf(bench, 10 * albums, make)];
      const work = `First plan of ${100 * albums} tracks in ${name}`;
      yield {
        work,
        ms: time(large),
        baseline: 'a tenth of them',
        baselineMs: time(small),
        atMost: 12,
      };
      const peakMb = bench.peakMb('sync', freshSmallPlayer(bench), large, '--dry-run');
      yield { work, peakMb, atMostMb: 500 };
    }
  },
};
