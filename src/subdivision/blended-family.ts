import type { Cage } from '../mesh/cage';
import { chooseScheme } from '../mesh/scheme-options';
import { UNWATCHED } from '../numerics/task';
import type { Family } from './families';
import { baseLevelOf } from './level';
import { PRIMAL } from './primal-family';

function withDelay(cage: Cage, delay: number): Cage {
  return { ...cage, ...chooseScheme(cage.scheme, { ...cage.schemeOptions, delay }) };
}

export const BLENDED_FAMILY: Family = {
  ...PRIMAL,
  /** The result keeps the surface only if it does not take the ordinary steps again, so its options count them off. */
  subdivide(cage, levels, task) {
    const fine = PRIMAL.subdivide(cage, levels, task);
    return withDelay(fine, Math.max(0, (baseLevelOf(cage).rules.delay ?? 0) - levels));
  },
  steadyStep: (cage) => PRIMAL.subdivide(withDelay(cage, 0), 1, UNWATCHED),
};
