import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/extension/**', 'test/e2e/**', 'test/bench/**'],
    setupFiles: ['test/support/seed.ts'],
    maxWorkers: '100%',
    // Loading and warming up the source anew for each file would take a third of the time.
    isolate: false,
    testTimeout: 120_000,
  },
});
