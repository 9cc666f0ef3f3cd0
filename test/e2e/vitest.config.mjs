import { defineConfig } from 'vitest/config';

// Tests in real VS Code.
export default defineConfig({
  test: {
    // The car is not in the repository.
    include: ['test/e2e/*.test.ts', ...(process.env.CAGE_CAR ? ['test/e2e/car/*.test.ts'] : [])],
    globalSetup: ['test/e2e/support/server.mjs'],
    // One process, so that the tests can pass a window on. The software renderer wants every core anyway.
    isolate: false,
    poolOptions: { forks: { singleFork: true } },
    // VS Code has races of its own when keys come faster than from a hand. The report marks a test that was repeated.
    retry: 1,
    testTimeout: 180_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 45_000, interval: 100 } },
  },
});
