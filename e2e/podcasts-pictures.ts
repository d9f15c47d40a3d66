// The picture of the manual's podcasts page: a scene for pictures/index.ts.
import { dirname, join } from 'node:path';
import { mkdirSync, writeFileSync } from 'node:fs';
import { mp3 } from '../electron/engine/testing/music.ts';
import { expect, review, take } from './pictures/take.ts';
import type { Cradle } from './support/cradle.ts';

const shows = {
  'Field Notes': ['Owls at Dusk', 'The Tide Pool', 'A Year in a Hedge', 'Moss', 'Swifts Return'],
  'Slow Science': ['Why Ice Floats', 'The Weight of Air', 'Counting Stars'],
  'The Kitchen Hour': ['Bread', 'Three Soups', 'Preserving', 'Apples'],
};

export async function takePodcasts(cradle: Cradle) {
  const { page } = cradle;
  const folder = join(cradle.home, '..', 'Spoken');
  let seed = 0;
  const write = (path: string, tags: object) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    const frames = 9000 + 1700 * (++seed % 5);
    writeFileSync(join(folder, path), mp3({ seed, frames, bitrate: 32, ...tags }));
  };
  for (const [show, titles] of Object.entries(shows)) {
    titles.forEach((title, week) =>
      write(`Podcasts/${show}/2026-03-${10 + 4 * week}.mp3`, { title }),
    );
  }
  for (const trackNumber of [1, 2, 3]) {
    const tags = { title: `Chapter ${trackNumber}`, album: 'The Lighthouse', trackNumber };
    write(`Audiobooks/The Lighthouse/${trackNumber}.mp3`, tags);
  }

  await cradle.resize(1200, 620);
  await cradle.button('Try a demo player').click();
  await cradle.button('Open Demo').click();
  await expect(cradle.row('Dawn')).toBeVisible();
  await cradle.openLibrary(folder);
  await cradle.button('Podcasts and books').click();
  await page.getByLabel(/ gets/).selectOption('the newest 2 episodes of each show');
  for (const title of ['Owls at Dusk', 'The Tide Pool']) {
    await cradle.option(title).getByTitle('Mark as heard').click();
    await expect(cradle.option(title)).toContainText('Heard');
  }
  await cradle.button(/^Sync .*…/).click();
  await cradle.button('Sync', cradle.dialog).click();
  await expect(cradle.option('Moss').getByLabel(/^On /)).toBeVisible();
  await cradle.button('Dismiss').click();
  await take(cradle, 'podcasts');
  await page.getByRole('tab', { name: 'Audiobooks' }).click();
  await review(cradle, 'books');
}
