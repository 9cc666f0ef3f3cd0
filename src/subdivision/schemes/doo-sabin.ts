import { CATMULL_CLARK } from './catmull-clark';
import type { CutRule, Scheme } from './scheme';

/** Doo and Sabin 1978. The first harmonic of a face halves at each step, and all the others fall to a quarter. */
export const DOO_SABIN_RULE: CutRule = { own: 1 / 4, harmonic: 1 / 4 };

/** Its levels are those of Catmull and Clark, with the points on their faces. Only the split is taken from there. */
export const DOO_SABIN: Scheme = { ...CATMULL_CLARK, dual: DOO_SABIN_RULE };

/** The new point at a corner of a face, as weights on the corner's own vertex, on the next one, and so on. */
export function cutWeights({ own, harmonic }: CutRule, sides: number): Float64Array {
  return Float64Array.from(
    { length: sides },
    (_, k) => (k === 0 ? own : 0) + (1 - own + 2 * harmonic * Math.cos((2 * Math.PI * k) / sides)) / sides,
  );
}
