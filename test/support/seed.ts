import fc from 'fast-check';
import { afterEach } from 'vitest';

// One seed for every property test, so that a failure repeats. SEED picks another.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1978) });

// Synchronous tests that follow each other would starve the runner's own messages, which time out.
afterEach(() => new Promise((resolve) => setImmediate(resolve)));
