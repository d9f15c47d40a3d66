import { join } from 'node:path';
import { expect as defaultExpect } from '@playwright/test';
import { root } from '../../scripts/paths.ts';
import type { Cradle } from '../support/cradle.ts';

export const expect = defaultExpect.configure({ timeout: 120_000 });

/**
 * Saves the window as docs/images/`name`.png. Where CRADLE_REVIEW names a folder, that also gets
 * the same screen in light and dark, at 800 and 1600 pixels.
 */
export async function take(cradle: Cradle, name: string, colorScheme: 'light' | 'dark' = 'light') {
  await save(cradle, join(root, 'docs', 'images', `${name}.png`), colorScheme);
  await review(cradle, name);
}

export async function review(cradle: Cradle, name: string) {
  const folder = process.env.CRADLE_REVIEW;
  if (!folder) return;
  const [width, height] = await cradle.page.evaluate(() => [innerWidth, innerHeight] as const);
  for (const size of [
    [800, 600],
    [1600, 950],
  ] as const) {
    await cradle.resize(size[0], size[1]);
    for (const scheme of ['light', 'dark'] as const) {
      await save(cradle, join(folder, `${name}-${size[0]}-${scheme}.png`), scheme);
    }
  }
  await cradle.resize(width, height);
}

async function save({ page }: Cradle, path: string, colorScheme: 'light' | 'dark') {
  await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
  await page.mouse.move(700, 4);
  await page.waitForFunction(() =>
    [...document.images].every(
      (image) => image.complete || image.getBoundingClientRect().top > innerHeight,
    ),
  );
  await page.screenshot({ path });
}
