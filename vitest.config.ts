import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{app,electron,shared,scripts}/**/*.test.{ts,tsx}'],
    setupFiles: ['electron/engine/testing/setup.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
