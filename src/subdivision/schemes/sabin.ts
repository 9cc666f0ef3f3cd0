import { CATMULL_CLARK } from './catmull-clark';
import type { RingWeights, Scheme, Weighting } from './scheme';

interface SabinWeights {
  /** W: what a vertex of this valence counts in the face points and edge points round it. */
  readonly weight: number;
  /** g: how much of its offset from the new face points the vertex keeps, over the new edge points. */
  readonly lift: number;
}

const known: SabinWeights[] = [];
known[4] = { weight: 1, lift: 1 / 4 };

/** For a valence from 3 up. They make the eigenvalues of cups and saddles the square of the tangents', 1 / x^2. */
export function sabinWeights(valence: number): SabinWeights {
  if (known[valence]) return known[valence];
  const k = Math.cos(Math.PI / valence);
  // The root above 1 of x^3 + (4k^2 - 3) x - 2k. The cubic is convex there, so Newton's method falls to it from 2.
  let x = 2;
  for (let step = 0; step < 12; step++) x = (2 * x ** 3 + 2 * k) / (3 * x * x + 4 * k * k - 3);
  return (known[valence] = { weight: x * x + 2 * k * x - 3, lift: (k * x + 2 * k * k - 1) / (x * x * (k * x + 1)) });
}

const WEIGHTING: Weighting = {
  kind: 'weighting',
  sides: 4,
  applies: () => true,
  weights: sabinWeights,
  limitWeights(n): RingWeights {
    // With e and f the mean offsets of the ring from the vertex, a step gives the face points the offset
    // (2e + f) / total, moves the vertex by moveE e + moveF f, and keeps the limit's offset p e + q f where it is.
    const { weight, lift } = sabinWeights(n);
    const total = weight + 3;
    const face = 1 / total;
    const moveF = face * (2 / total - lift);
    const moveE = 1 / total + 2 * moveF;
    // (p, q) (I - step) = (moveE, moveF), where step takes (e, f) to the next level.
    const [ee, ef] = [1 - 2 * lift * face, -lift * face];
    const [fe, ff] = [moveE - 2 * face, 1 + moveF - face];
    const scale = n * (ee * ff - ef * fe);
    return { edge: (moveE * ff - moveF * fe) / scale, face: (moveF * ee - moveE * ef) / scale };
  },
  tangentMode(n) {
    // On the waves of the edges and faces a step is [[1 + h^2 / total, h / total], [h, 1]] / total, h = 2 cos(pi / n).
    const total = sabinWeights(n).weight + 3;
    const half = (2 * Math.cos(Math.PI / n) ** 2) / total;
    const gain = half + Math.sqrt(half * (half + 2));
    return { eigenvalue: (1 + gain) / total, edge: total * gain, face: 1 };
  },
};

/** Sabin 1991, as Levin 1999 gives it in section 2. Vertices on sharp features keep Catmull and Clark's rules. */
export const SABIN: Scheme = {
  ...CATMULL_CLARK,
  wingWeight: () => 1 / 4,
  tuning: WEIGHTING,
  // From valence 7 on, the vertex rule has negative weights. In the limit mask they add up to less than 1/8.
  overshoot: 1 / 2,
};
