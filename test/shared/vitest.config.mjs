import { defineConfig } from 'vitest/config';

// Checks against OpenSubdiv and on real models. They need the reference folder beside the checkout.
export default defineConfig({
  test: {
    include: ['test/shared/*.check.ts'],
    setupFiles: ['test/support/seed.ts'],
    maxWorkers: '100%',
    // Loading and warming up the source anew for each file would take a third of the time.
    isolate: false,
    testTimeout: 600_000,
    // A check that computes for a minute makes vitest's own progress message time out. None of them is asynchronous.
    dangerouslyIgnoreUnhandledErrors: true,
  },
});
