import type { Scheme } from './scheme';

/** Loop 1987, with the vertex rule V' = alpha V + (1 - alpha) mean(P). */
export function loopWith(alpha: (valence: number) => number): Scheme {
  return {
    sides: 3,
    regularValence: 6,
    linear: false,
    wingWeight: () => 1 / 8,
    vertexWeights: (n) => ({ edge: (1 - alpha(n)) / n, face: 0 }),
    limitWeights: (n) => ({ edge: (1 - 3 / (11 - 8 * alpha(n))) / n, face: 0 }),
    mode: (angle) => ({ eigenvalue: eigenvalueAt(angle), edge: 1, face: 0 }),
    sideInfluence: { edge: 1 / 8, face: 0 },
  };
}

/** The same weight at every valence but 6, where any other than 5/8 would leave the surface no polynomial patches. */
export function loopWithFixed(alpha: number): Scheme {
  // Outside 0..1, the vertex leaves the hull of its ring: in the first step, or on its way to the limit.
  const beyond = Math.max(0, -alpha, 3 / (11 - 8 * alpha) - 1);
  return { ...loopWith((n) => (n === 6 ? 5 / 8 : alpha)), overshoot: 2 * beyond };
}

function eigenvalueAt(angle: number): number {
  return 3 / 8 + Math.cos(angle) / 4;
}

export const LOOP: Scheme = loopWith((n) => (n === 6 ? 5 / 8 : 3 / 8 + eigenvalueAt((2 * Math.PI) / n) ** 2));
