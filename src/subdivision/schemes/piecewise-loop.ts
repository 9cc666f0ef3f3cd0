import { LOOP, loopWith } from './loop';
import type { Scheme } from './scheme';

/** Schweitzer 1996, section 3.1, after Hoppe and others 1994. */
export const PIECEWISE_LOOP: Scheme = {
  ...LOOP,
  piecewise: {
    extraordinaryEnd: 3 / 8,
    // The vertex closes in on its ring's centre exactly as fast as the ring shrinks, so the tip keeps its angle.
    cone: loopWith((n) => 1 - (1 - Math.cos((2 * Math.PI) / n)) / 4),
  },
};
