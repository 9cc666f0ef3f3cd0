import { POWERS, TERMS } from '../numerics/polynomial';
import type { Vector } from '../numerics/vector';
import { sampleGrid } from './cell';
import type { Cell, Domain, HullVisitor } from './surface';

/** A Bézier point: where it stands in the domain, and its weights on the coefficients. */
interface BezierPoint {
  readonly s: number;
  readonly t: number;
  readonly terms: Int32Array;
  readonly weights: Float64Array;
}

function falling(n: number, count: number): number {
  return count === 0 ? 1 : n * falling(n - 1, count - 1);
}

function bezierPoints(domain: Domain, degree: number): BezierPoint[] {
  return sampleGrid(domain, degree).map(([s, t]) => {
    const [a, b] = [Math.round(s * degree), Math.round(t * degree)];
    const terms = new Int32Array(TERMS)
      .map((_, term) => term)
      .filter((term) => term % POWERS <= a && term < POWERS * (b + 1));
    const weights = Float64Array.from(terms, (term) => {
      const [i, j] = [term % POWERS, Math.floor(term / POWERS)];
      const divisor = domain === 'quad' ? falling(degree, i) * falling(degree, j) : falling(degree, i + j);
      return (falling(a, i) * falling(b, j)) / divisor;
    });
    return { s, t, terms, weights };
  });
}

const BEZIER_POINTS = {
  quad: bezierPoints('quad', 3),
  triangle: bezierPoints('triangle', 4),
  biquartic: bezierPoints('quad', 4),
};

const restricted = new Float64Array(3 * TERMS);

/** Substitutes start + size x for x in the polynomial whose coefficients are `stride` apart. */
function substitute(at: number, stride: number, degree: number, start: number, size: number): void {
  for (let pass = 0; pass < degree; pass++) {
    for (let k = degree - 1; k >= pass; k--) restricted[at + k * stride] += start * restricted[at + (k + 1) * stride];
  }
  for (let k = 1, factor = size; k <= degree; k++, factor *= size) restricted[at + k * stride] *= factor;
}

/**
 * Reports the Bézier points of a part of a bicubic quad, a quartic triangle or a biquartic quad.
 *
 * @param coefficients the polynomials for x, y and z, relative to `anchor`, over the cell `covered`
 */
export function visitBezierPoints(
  kind: Domain | 'biquartic',
  coefficients: Float64Array,
  anchor: Vector,
  covered: Cell,
  part: Cell,
  visit: HullVisitor,
): void {
  restricted.set(coefficients);
  const degree = kind === 'quad' ? 3 : 4;
  const size = part.size / covered.size;
  for (let at = 0; at < 3 * TERMS && size !== 1; at += TERMS) {
    for (let k = 0; k <= degree; k++) substitute(at + k * POWERS, 1, degree, (part.u - covered.u) / covered.size, size);
    for (let k = 0; k <= degree; k++) substitute(at + k, POWERS, degree, (part.v - covered.v) / covered.size, size);
  }
  for (const { s, t, terms, weights } of BEZIER_POINTS[kind]) {
    let x = anchor[0];
    let y = anchor[1];
    let z = anchor[2];
    for (let k = 0; k < terms.length; k++) {
      x += weights[k] * restricted[terms[k]];
      y += weights[k] * restricted[TERMS + terms[k]];
      z += weights[k] * restricted[2 * TERMS + terms[k]];
    }
    visit(part.u + part.size * s, part.v + part.size * t, x, y, z);
  }
}
