import { expect, type Page } from '@playwright/test';
import { findElectron } from '../../../scripts/electron.ts';
import { provideLibraries, withVirtualDisplay } from '../../../scripts/system.ts';
import { launch } from '../../support/cradle.ts';
import { median, type Bench, type Row } from '../bench.ts';
import { mp3Library } from '../music.ts';

const frames = 120;

/** The time that the page's thread spends on `work`. Time on the clock would only show 60 Hz. */
async function busyMs(page: Page, work: () => Promise<unknown>) {
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const seconds = async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'TaskDuration')!.value;
  };
  const before = await seconds();
  await work();
  const after = await seconds();
  await session.detach();
  return (after - before) * 1000;
}

async function exercise(page: Page, count: number) {
  const grid = page.getByRole('grid');
  const search = page.getByRole('searchbox');
  const firstTitle = page.locator('[role=gridcell][data-column=title]').first();
  const sortByTitle = page.getByRole('button', { name: 'Title', exact: true });
  await search.fill('');
  await expect(grid).toHaveAttribute('aria-rowcount', String(count + 1), { timeout: 120_000 });

  const scrollMs = await busyMs(page, () =>
    grid.evaluate(async (element, frames) => {
      for (let frame = 1; frame <= frames; frame++) {
        element.scrollTop = (frame * 300) % element.scrollHeight;
        await new Promise(requestAnimationFrame);
      }
      element.scrollTop = 0;
    }, frames),
  );
  await sortByTitle.click();
  await expect(firstTitle).toHaveText('Track 1');
  const sort = await busyMs(page, async () => {
    await sortByTitle.click();
    await expect(firstTitle).toHaveText(`Track ${count}`);
  });
  // Typed without a pause. A dropped key would leave other text, and other rows.
  const query = `Track ${count - 1}`;
  const typing = await busyMs(page, async () => {
    await search.pressSequentially(query);
    await expect(search).toHaveValue(query);
    await expect(firstTitle).toHaveText(query);
  });
  return { 'Scrolling, per frame': scrollMs / frames, Sorting: sort, 'Typing a search': typing };
}

async function roundsAt(bench: Bench, count: number) {
  const player = bench.blankPlayer('nw-s23');
  bench.cradle('add', player, mp3Library(bench, count).folder);
  const cradle = await launch({ home: bench.folder(), paths: [player] });
  try {
    const rounds: Record<string, number>[] = [];
    while (rounds.length < bench.runs) rounds.push(await exercise(cradle.page, count));
    return rounds;
  } finally {
    await cradle.quit();
  }
}

export const scrolling: Row = {
  needs: [],
  async *measure(bench) {
    const count = bench.scaled(2000, 100);
    const { executablePath } = await findElectron();
    provideLibraries(executablePath, { virtualDisplay: true });
    const { small, large } = await withVirtualDisplay(async (env) => {
      process.env = { ...env, CRADLE_ELECTRON: executablePath };
      return { small: await roundsAt(bench, count), large: await roundsAt(bench, count * 10) };
    });
    for (const work of Object.keys(small[0]!)) {
      yield {
        work: `${work}, ${count * 10} tracks in the window`,
        ms: median(large.map((round) => round[work]!)),
        baseline: `at ${count}`,
        baselineMs: median(small.map((round) => round[work]!)),
        atMost: work.startsWith('Scrolling') ? 2 : 12,
      };
    }
  },
};
