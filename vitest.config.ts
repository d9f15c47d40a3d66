import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type TestProjectConfiguration } from 'vitest/config';
import { simulatedSystem } from './electron/engine/testing/systems/plugin.ts';

const engine = join(import.meta.dirname, 'electron/engine');

/** The job tests that write to a real folder. Those on a volume in memory would gain nothing. */
const jobTests = readdirSync(join(engine, 'jobs'))
  .filter((name) => name.endsWith('.test.ts') && !/corpus|long-files/.test(name))
  .filter((name) => !readFileSync(join(engine, 'jobs', name), 'utf8').includes('mockedDisk'))
  .map((name) => `electron/engine/jobs/${name}`);

function onSimulated(name: string, platform: 'darwin' | 'win32'): TestProjectConfiguration {
  const include = [...jobTests, `electron/**/*.${name}.test.ts`];
  return { extends: true, plugins: [simulatedSystem(platform)], test: { name, include } };
}

export default defineConfig({
  test: {
    // A worker is bundled when a test first needs it.
    alias: [
      { find: /^(\.\.\/)+worker-file\.ts$/, replacement: join(engine, 'testing/worker-file.ts') },
    ],
    setupFiles: ['electron/engine/testing/setup.ts'],
    // The default leaves one core idle, which on a small machine is half of them.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'native',
          include: ['{app,electron,shared,scripts}/**/*.test.{ts,tsx}'],
          exclude: ['**/*.{macos,windows}.test.ts'],
        },
      },
      // The simulations are made of Linux's behaviour. The other two systems are the real thing.
      ...(process.platform === 'linux'
        ? [onSimulated('macos', 'darwin'), onSimulated('windows', 'win32')]
        : []),
    ],
  },
});
