import type { SchemeOptions } from '../../mesh/cage';
import { type VertexRule, vertexRuleAt } from '../../mesh/schemes/catmull-clark';
import type { Scheme } from './scheme';

/** Pixar's weight for a triangle's face point under the `smooth` triangle rule. */
const SMOOTH_TRIANGLE_WEIGHT = 0.47;

/** Catmull and Clark 1978, with any vertex rule that is the standard one at valence 4. */
export function catmullClarkWith(weightsAt: (valence: number) => VertexRule): Scheme {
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

export const CATMULL_CLARK: Scheme = catmullClarkWith((valence) => vertexRuleAt(valence, {}));

export interface Eigenvalue {
  /** How often the mode swings round the vertex. Unless it is 0 or half the valence, the eigenvalue counts twice. */
  readonly frequency: number;
  readonly real: number;
  readonly imaginary: number;
}

/** What the points beyond the ring add to the spectrum, whatever the valence and the weights. */
export const OUTER_EIGENVALUES: readonly number[] = [1 / 8, 1 / 16, 1 / 32, 1 / 64];

/** The spectrum of a vertex's ring in closed form (Cheng 2007, chapter 2): by frequency, and the larger first. */
export function catmullClarkSpectrum(valence: number, options: SchemeOptions): Eigenvalue[] {
  const { beta, gamma } = vertexRuleAt(valence, options);
  const alpha = 1 - beta - gamma;
  const roots = (frequency: number, middle: number, square: number): Eigenvalue[] =>
    [1, -1].map((sign) => ({
      frequency,
      real: middle + sign * Math.sqrt(Math.max(0, square)),
      imaginary: square < 0 ? sign * Math.sqrt(-square) : 0,
    }));
  const spectrum = roots(0, (4 * alpha - 1) / 8, (16 * alpha * alpha - 8 * alpha + 8 * beta - 3) / 64);
  for (let frequency = 1; 2 * frequency <= valence; frequency++) {
    const c = Math.cos((2 * Math.PI * frequency) / valence);
    spectrum.push(...roots(frequency, (c + 5) / 16, ((c + 1) * (c + 9)) / 256));
  }
  return [{ frequency: 0, real: 1, imaginary: 0 }, ...spectrum];
}
