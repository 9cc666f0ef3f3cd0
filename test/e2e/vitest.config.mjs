import { defineConfig } from 'vitest/config';

/** Tests in real VS Code. They take turns, because the software renderer wants every core. */
export function inVsCode(include) {
  return defineConfig({
    test: {
      include: [include],
      globalSetup: ['test/e2e/support/server.mjs'],
      fileParallelism: false,
      testTimeout: 240_000,
      hookTimeout: 120_000,
      expect: { poll: { timeout: 60_000, interval: 100 } },
    },
  });
}

export default inVsCode('test/e2e/*.test.ts');
