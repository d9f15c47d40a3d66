import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { withVirtualDisplay } from '../scripts/system.ts';
import { launch, type Cradle } from './support/cradle.ts';

interface Fixtures {
  /** A packaged app to run instead of the checkout's build: `test.use({ executable })`. */
  executable: string | undefined;
  /** Makes a new folder holding `files`, removed after the test. */
  folder(name: string, files?: Record<string, Uint8Array | string>): string;
  /** Starts the app on this test's own CRADLE_HOME. A second call is a restart. */
  start(...paths: string[]): Promise<Cradle>;
  /** The app, already started. */
  cradle: Cradle;
}

export const test = base.extend<Fixtures, { display: undefined }>({
  // Windows on one display take the keyboard focus from each other, so each worker has its own.
  display: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern
    ({}, use) =>
      withVirtualDisplay((env) => {
        process.env = env;
        return use(undefined);
      }),
    { scope: 'worker', auto: true },
  ],

  executable: [undefined, { option: true }],

  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern
  folder: async ({}, use) => {
    const root = realpathSync.native(mkdtempSync(join(tmpdir(), 'cradle-e2e-')));
    await use((name, files = {}) => {
      mkdirSync(join(root, name), { recursive: true });
      for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(root, name, path)), { recursive: true });
        writeFileSync(join(root, name, path), content);
      }
      return join(root, name);
    });
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  },

  start: async ({ executable, folder }, use) => {
    const started: Cradle[] = [];
    await use(async (...paths) => {
      await started.at(-1)?.quit();
      started.push(await launch({ home: folder('home'), executable, paths }));
      return started.at(-1)!;
    });
    await started.at(-1)?.quit();
    expect(started.flatMap((cradle) => cradle.pageErrors)).toEqual([]);
  },

  cradle: async ({ start }, use) => use(await start()),
});

export { expect, type Cradle };
