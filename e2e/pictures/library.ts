import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { mp3 } from '../../electron/engine/testing/music.ts';
import { seededRandom } from '../../shared/formats/testing/mutate.ts';
import { drawCover } from './covers.ts';

const bands = [
  ['Amber Signal', 'Electronic', 'Afterglow', 'Slow Current', 'Night Shift'],
  ['The Bright Hours', 'Pop', 'Paper Moons', 'Weekend Maps'],
  ['Cedar Quartet', 'Jazz', 'Blue Room', 'Late Sets', 'Rain Check'],
  ['Distant Pylons', 'Rock', 'High Tension', 'Open Country'],
  ['Electric Piano', 'Jazz', 'Night Bus', 'Corner Table'],
  ['Fern & Flint', 'Folk', 'Hedgerows', 'The Long Way', 'Winter Kitchen'],
  ['Glass Harbour', 'Ambient', 'Tidelines', 'Fog Signals'],
  ['Hollow Pines', 'Folk', 'North Road', 'Kindling'],
  ['Island Radio', 'Soul', 'Warm Front', 'Long Wave', 'Postcards'],
  ['June Parade', 'Pop', 'Confetti', 'Second Summer'],
  ['Kite Season', 'Rock', 'Updraught', 'Loose Ends'],
  ['Lantern Club', 'Soul', 'After Hours', 'Gold Leaf'],
  ['Music Box', 'Classical', 'First Light', 'Small Dances'],
  ['Neon Orchard', 'Electronic', 'Windfall', 'Pollen Count', 'Grafts'],
  ['Plucked Strings', 'Classical', 'Low Tide', 'Studies'],
  ['Quiet Engines', 'Ambient', 'Idle', 'Escape Velocity'],
] as const;

const firstWords = 'Morning Silver Open Last Quiet Northern Paper Golden Empty Slow Little'.split(
  ' ',
);
const lastWords = 'Train Window Streets Light Harbour Letters Garden Rain Bridge Fields'.split(' ');
const framesPerSecond = 38.28;

/** A library of made-up bands. Its tracks are silent but of real size: 1.3 GB in all. */
export async function makeLibrary(folder: string, page: Page) {
  const random = seededRandom(7);
  let seed = 0;
  for (const [artist, genre, ...albums] of bands) {
    for (const [index, album] of albums.entries()) {
      const path = join(folder, artist, album);
      mkdirSync(path, { recursive: true });
      writeFileSync(join(path, 'cover.jpg'), await drawCover(page, album, artist, seed++));
      const about = { artist, album, genre, year: 1998 + (seed % 9) + 4 * index };
      const trackCount = 8 + random(4);
      for (let trackNumber = 1; trackNumber <= trackCount; trackNumber++) {
        const title = `${firstWords[(seed + trackNumber * 4) % 11]} ${lastWords[random(10)]}`;
        const tags = { ...about, title, trackNumber, rating: [0, 0, 0, 3, 4, 4, 5][random(7)] };
        const frames = Math.round((150 + random(130)) * framesPerSecond);
        const file = mp3({ ...tags, seed: seed * 100 + trackNumber, frames });
        writeFileSync(join(path, `${trackNumber} ${title}.mp3`), file);
      }
    }
  }
}
