import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, type Locator, type Page } from '@playwright/test';
import { findElectron } from '../../../scripts/electron.ts';
import { provideLibraries, withVirtualDisplay } from '../../../scripts/system.ts';
import { drawCover } from '../../pictures/covers.ts';
import { launch, type Cradle } from '../../support/cradle.ts';
import { median, type Bench, type Result, type Row } from '../bench.ts';
import { crowd, takeHalf } from '../crowd.ts';
import { mp3Library } from '../music.ts';

type Step = () => Promise<unknown>;

const longWait = { timeout: 600_000 };

/** The processor time of the page's thread in the slowest step, with all that the step sets off. */
async function slowestMs(page: Page, steps: Step[]) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busyMs = async () => {
    await page.evaluate(() => new Promise((done) => requestIdleCallback(done)));
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * metrics.find(({ name }) => name === 'TaskDuration')!.value;
  };
  const times = [];
  for (const step of steps) {
    const before = await busyMs();
    await step();
    await page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => setTimeout(done, 50))),
    );
    times.push((await busyMs()) - before);
  }
  await session.detach();
  return Math.max(...times);
}

/** Steps that scroll by a quarter of a window each, as a quick turn of the wheel does. */
function scrollsOf(list: Locator): Step[] {
  const scroll = () => list.evaluate((element) => (element.scrollTop += innerHeight / 4));
  return Array.from({ length: 20 }, () => scroll);
}

/** Types a search for the last track, confirms that it is found, and clears the search. */
async function typingMs({ page }: Cradle, count: number, found: Locator) {
  const query = `track ${count}`;
  await page.getByRole('searchbox').focus();
  const keys = [...query].map((key) => () => page.keyboard.type(key));
  const ms = await slowestMs(page, keys);
  await expect(found).toHaveCount(1);
  await page.getByRole('searchbox').fill('');
  return ms;
}

async function exercise(cradle: Cradle, count: number) {
  const { page } = cradle;
  const options = page.getByRole('listbox').getByRole('option');
  const times: Record<string, number> = {};
  // Sizes come from the engine, which has then finished opening the library.
  await cradle.button('Choose music').click();
  await expect(options.first()).toContainText('kB', longWait);

  await cradle.button('All tracks', cradle.library).click();
  times['A key in the search of tracks'] = await typingMs(cradle, count, cradle.titles);
  times['Scrolling the tracks'] = await slowestMs(page, scrollsOf(cradle.grid));
  await cradle.button('Albums', cradle.library).click();
  times['Scrolling the covers'] = await slowestMs(page, scrollsOf(page.getByRole('listbox')));

  await cradle.button('Choose music').click();
  await expect(options.first()).toContainText('kB', longWait);
  times['A key in the search of the sync page'] = await typingMs(cradle, count, options);
  const ticks = ['Space', 'ArrowDown', 'Space', 'Space', 'ArrowUp', 'Space'];
  const tick = async () => {
    await page.getByRole('listbox').focus();
    return slowestMs(
      page,
      ticks.map((key) => () => cradle.press(key)),
    );
  };
  times['A tick'] = await tick();
  await page.getByLabel('The whole library').check();
  times['A tick against the whole library'] = await tick();
  await page.getByLabel('The whole library').uncheck();
  return times;
}

async function libraryWithCovers({ page }: Cradle, bench: Bench, count: number) {
  const { folder, files } = mp3Library(bench, count);
  const cover = await drawCover(page, 'Album', 'Artist', 1);
  for (const album of new Set(files.map(dirname))) writeFileSync(join(album, 'cover.jpg'), cover);
  return folder;
}

async function firstTracksMs(cradle: Cradle, folder: string) {
  await cradle.willChoose(folder);
  const start = performance.now();
  await cradle.menu('choose-library');
  await cradle.page.waitForFunction(() => document.querySelector('.track'), null, longWait);
  return performance.now() - start;
}

async function firstReading(cradle: Cradle, bench: Bench, count: number) {
  const folder = await libraryWithCovers(cradle, bench, count);
  const start = performance.now();
  const ms = await firstTracksMs(cradle, folder);
  await expect(cradle.library).toContainText(count.toLocaleString('en'), longWait);
  await cradle.page.getByText('Still reading').waitFor({ state: 'hidden', ...longWait });
  return { folder, ms, baselineMs: performance.now() - start };
}

async function peakMbOf({ main }: Cradle) {
  const processes = await main.evaluate(({ app }) => app.getAppMetrics());
  return (processes.find(({ type }) => type === 'Tab')!.memory.peakWorkingSetSize * 1024) / 1e6;
}

/** Once more, with the library in two folders, a card and a full bin. */
async function crowded(bench: Bench, home: string, library: string, count: number) {
  const player = bench.blankPlayer('clip-plus');
  crowd(bench, player, bench.blankPlayer('clip-plus'));
  const otherLibraryFolders = [takeHalf(bench, library)];
  bench.cradle('library', 'list', library, ...otherLibraryFolders, '--quiet');
  writeFileSync(
    join(home, 'window.json'),
    JSON.stringify({ version: 2, library, otherLibraryFolders }),
  );
  const cradle = await launch({ home, paths: [player] });
  try {
    await expect(cradle.library).toContainText(count.toLocaleString('en'), longWait);
    const times = await exercise(cradle, count);
    return { ms: Math.max(...Object.values(times)), peakMb: await peakMbOf(cradle) };
  } finally {
    await cradle.quit();
  }
}

async function measureAt(bench: Bench, count: number): Promise<Result[]> {
  const options = { home: bench.env.CRADLE_HOME!, paths: [bench.blankPlayer('nw-s23')] };
  const first = await launch(options);
  const { folder, ...reading } = await firstReading(first, bench, count).finally(() =>
    first.quit(),
  );
  const rounds: Record<string, number>[] = [];
  const showings: number[] = [];
  let peakMb = 0;
  while (rounds.length < bench.runs) {
    // Without its preferences the window starts with no library, so the start itself is not timed.
    rmSync(join(options.home, 'window.json'));
    const cradle = await launch(options);
    try {
      showings.push(await firstTracksMs(cradle, folder));
      rounds.push(await exercise(cradle, count));
      peakMb = Math.max(peakMb, await peakMbOf(cradle));
    } finally {
      await cradle.quit();
    }
  }
  const once = await crowded(bench, options.home, folder, count);
  const crowding = 'with two folders, a card and a full bin';
  const against = (limitMs: number, work: string, times: number[]): Result => ({
    work: `${work}, ${count} tracks in the window`,
    ms: median(times),
    baseline: 'the limit',
    baselineMs: limitMs,
    atMost: 1,
  });
  return [
    {
      work: `First tracks of a new library of ${count}`,
      baseline: 'all of it',
      ...reading,
      atMost: 0.5,
    },
    against(1000, 'A known library shows', showings),
    ...Object.keys(rounds[0]!).map((work) =>
      against(
        100,
        work,
        rounds.map((round) => round[work]!),
      ),
    ),
    { work: `The page, with ${count} tracks and their covers`, peakMb, atMostMb: 500 },
    against(100, `The slowest of those steps ${crowding}`, [once.ms]),
    { work: `The page ${crowding}`, peakMb: once.peakMb, atMostMb: 500 },
  ];
}

export const scrolling: Row = {
  needs: [],
  async *measure(bench) {
    const { executablePath } = await findElectron();
    provideLibraries(executablePath, { virtualDisplay: true });
    yield* await withVirtualDisplay((env) => {
      process.env = { ...env, CRADLE_ELECTRON: executablePath };
      return measureAt(bench, bench.scaled(50_000, 100));
    });
  },
};
