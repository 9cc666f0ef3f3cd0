import type { Scheme } from './scheme';

/** Pixar's weight for a triangle's face point under the `smooth` triangle rule. */
const SMOOTH_TRIANGLE_WEIGHT = 0.47;

/**
 * Catmull and Clark 1978, with the vertex rule V' = alpha V + beta mean(E) + gamma mean(F) on the old ring
 * (Cheng 2007, chapter 2). Valence 4 always keeps the standard weights, or the surface would have no B-spline patches.
 */
export function catmullClarkWith(weights: (valence: number) => { beta: number; gamma: number }): Scheme {
  const weightsAt = (n: number): { beta: number; gamma: number } => (n === 4 ? standardWeights(n) : weights(n));
  return {
    sides: 4,
    regularValence: 4,
    linear: false,
    wingWeight(leftSides, rightSides, triangleRule) {
      if (triangleRule !== 'smooth') return 1 / 4;
      const weightOf = (sides: number): number => (sides === 3 ? SMOOTH_TRIANGLE_WEIGHT : 1 / 4);
      return (weightOf(leftSides) + weightOf(rightSides)) / 2;
    },
    vertexWeights(n) {
      // A new face point is (V + E + E + F) / 4, so it brings a share of the edge neighbours with it.
      const { beta, gamma } = weightsAt(n);
      return { edge: (beta - 2 * gamma) / n, face: (4 * gamma) / n };
    },
    limitWeights(n) {
      const { beta, gamma } = weightsAt(n);
      const total = n * (5 + 14 * beta + 16 * gamma);
      return { edge: (12 * beta + 8 * gamma) / total, face: (2 * beta + 8 * gamma) / total };
    },
    mode(angle) {
      const c = Math.cos(angle);
      const eigenvalue = (c + 5 + Math.sqrt((c + 1) * (c + 9))) / 16;
      return { eigenvalue, edge: 16 * eigenvalue - 4, face: 1 };
    },
    sideInfluence: { edge: 1 / 16, face: 1 / 4 },
  };
}

function standardWeights(valence: number): { beta: number; gamma: number } {
  return { beta: 3 / (2 * valence), gamma: 1 / (4 * valence) };
}

export const CATMULL_CLARK: Scheme = catmullClarkWith(standardWeights);
