import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    // The conversion worker is bundled when a test first needs it.
    alias: [{ find: /^\.\/worker-file\.ts$/, replacement: './testing/worker-file.ts' }],
    include: ['{app,electron,shared,scripts}/**/*.test.{ts,tsx}'],
    setupFiles: ['electron/engine/testing/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
