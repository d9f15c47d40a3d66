// npm run test:windows: the built command, on Windows Node under Wine. See docs/building.md.
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: join(import.meta.dirname, '../..'),
  test: {
    include: ['e2e/windows/*.test.ts'],
    globalSetup: ['e2e/windows/provide.ts'],
    setupFiles: ['electron/engine/testing/setup.ts'],
    // The tests share one set of drive letters.
    fileParallelism: false,
    testTimeout: 180_000,
    reporters: ['verbose'],
  },
});
