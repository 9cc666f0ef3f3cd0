import { multiply, type Polynomial, polynomial } from '../numerics/polynomial';
import { addScaled } from '../numerics/sparse';
import type { Domain } from '../surface/surface';
import type { Scheme } from './schemes/scheme';

export function domainOf(scheme: Scheme): Domain {
  return scheme.sides === 4 ? 'quad' : 'triangle';
}

/** The column and the row of each point of a quad's net in its 4 by 4 grid. */
export const NET_COLUMNS = [1, 0, 0, 1, 2, 2, 3, 3, 2, 3, 3, 2, 1, 1, 0, 0];
export const NET_ROWS = [1, 1, 0, 0, 1, 0, 0, 1, 2, 2, 3, 3, 2, 3, 3, 2];

/** The four pieces of the uniform cubic B-spline, times 6, by ascending power. */
export const CUBIC_PIECES = [
  [1, -3, 3, -1],
  [4, 0, -6, 3],
  [1, 3, 3, -3],
  [0, 0, 0, 1],
];

function bicubicBasis(): Polynomial[] {
  return NET_COLUMNS.map((column, k) =>
    multiply(
      polynomial(...CUBIC_PIECES[column].map((c, i) => [c, i, 0] as const)),
      polynomial(...CUBIC_PIECES[NET_ROWS[k]].map((c, j) => [c, 0, j] as const)),
    ).map((c) => c / 36),
  );
}

/**
 * The Bézier points near one corner of a quartic box spline triangle (Loop 1992, chapter 3): the powers of the three
 * barycentric coordinates, the multinomial coefficient, and 24 times the weights on the corner and on its ring.
 */
const BEZIER_POINTS = [
  { powers: [4, 0, 0], multinomial: 1, weights: [12, 2, 2, 2, 2, 2, 2] },
  { powers: [3, 1, 0], multinomial: 4, weights: [12, 4, 3, 1, 0, 1, 3] },
  { powers: [3, 0, 1], multinomial: 4, weights: [12, 3, 4, 3, 1, 0, 1] },
  { powers: [2, 2, 0], multinomial: 6, weights: [8, 8, 4, 0, 0, 0, 4] },
  { powers: [2, 1, 1], multinomial: 12, weights: [10, 6, 6, 1, 0, 0, 1] },
];

function boxSplineBasis(): Polynomial[] {
  const barycentric = [polynomial([1, 0, 0], [-1, 1, 0], [-1, 0, 1]), polynomial([1, 1, 0]), polynomial([1, 0, 1])];
  const basis = Array.from({ length: 12 }, () => polynomial());
  for (let corner = 0; corner < 3; corner++) {
    const points = [0, 4, 8, 1, 2, 3, 5].map((point) => (point + 4 * corner) % 12);
    for (const { powers, multinomial, weights } of BEZIER_POINTS) {
      const factors = powers.flatMap((power, k) => Array<Polynomial>(power).fill(barycentric[(corner + k) % 3]));
      const bernstein = factors.reduce(multiply);
      weights.forEach((weight, k) => addScaled(basis[points[k]], bernstein, multinomial * weight));
    }
  }
  return basis.map((p) => p.map((c) => c / 24));
}

/** The polynomial that each point of a regular net contributes, in the order of `writeRegularNet`. */
export const REGULAR_BASIS: Record<Domain, readonly Polynomial[]> = {
  quad: bicubicBasis(),
  triangle: boxSplineBasis(),
};
