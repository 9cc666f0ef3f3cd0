import type { Points, Vector } from '../numerics/vector';
import type { Cell, HullVisitor, Jet } from '../surface/surface';

/** A tensor-product Bézier patch of one degree in both directions. Its points come row by row, and a row runs along u. */
export interface BezierGrid {
  readonly degree: number;
  readonly points: Points;
}

const scratch: Float64Array[][] = [];

/** Writes the Bernstein polynomials at t, then their first derivatives, then their second. */
function writeBasis(degree: number, t: number, basis: Float64Array): void {
  const size = degree + 1;
  basis.fill(0);
  basis[0] = 1;
  for (let d = 1; d <= degree; d++) {
    for (let k = d; k >= 0; k--) {
      // The same recurrence, differentiated once and twice.
      const value = k > 0 ? basis[k - 1] : 0;
      const slope = k > 0 ? basis[size + k - 1] : 0;
      const bend = k > 0 ? basis[2 * size + k - 1] : 0;
      basis[2 * size + k] = (1 - t) * basis[2 * size + k] + t * bend + 2 * (slope - basis[size + k]);
      basis[size + k] = (1 - t) * basis[size + k] + t * slope + value - basis[k];
      basis[k] = (1 - t) * basis[k] + t * value;
    }
  }
}

export function evaluateGrid({ degree, points }: BezierGrid, u: number, v: number): Jet<Vector> {
  const size = degree + 1;
  const [inU, inV, sums] = (scratch[degree] ??= [3 * size, 3 * size, 18].map((length) => new Float64Array(length)));
  writeBasis(degree, u, inU);
  writeBasis(degree, v, inV);
  sums.fill(0);
  for (let j = 0; j < size; j++) {
    for (let axis = 0; axis < 3; axis++) {
      let value = 0;
      let slope = 0;
      let bend = 0;
      for (let i = 0, at = 3 * j * size + axis; i < size; i++, at += 3) {
        value += inU[i] * points[at];
        slope += inU[size + i] * points[at];
        bend += inU[2 * size + i] * points[at];
      }
      sums[axis] += inV[j] * value;
      sums[3 + axis] += inV[j] * slope;
      sums[6 + axis] += inV[size + j] * value;
      sums[9 + axis] += inV[j] * bend;
      sums[12 + axis] += inV[size + j] * slope;
      sums[15 + axis] += inV[2 * size + j] * value;
    }
  }
  const entry = (at: number): Vector => [sums[at], sums[at + 1], sums[at + 2]];
  return { position: entry(0), du: entry(3), dv: entry(6), duu: entry(9), duv: entry(12), dvv: entry(15) };
}

/** Cuts the curve whose coefficients are `stride` apart down to `from` .. `to`, by de Casteljau's algorithm. */
function restrict(values: Points, start: number, stride: number, degree: number, from: number, to: number): void {
  const end = start + degree * stride;
  for (let round = 1; round <= degree; round++)
    for (let at = end; at >= start + round * stride; at -= stride)
      values[at] += (1 - to) * (values[at - stride] - values[at]);
  const share = from / to;
  for (let round = 1; round <= degree; round++)
    for (let at = start; at <= end - round * stride; at += stride)
      values[at] += share * (values[at + stride] - values[at]);
}

/** Reports the Bézier points of a part of the patch, moved by `anchor`; see `Surface.enclose`. */
export function encloseGrid({ degree, points }: BezierGrid, anchor: Vector, cell: Cell, visit: HullVisitor): void {
  const part = points.slice();
  const row = 3 * (degree + 1);
  for (let k = 0; k < row; k++) restrict(part, k, row, degree, cell.v, cell.v + cell.size);
  for (let k = 0; k < row; k++)
    restrict(part, Math.floor(k / 3) * row + (k % 3), 3, degree, cell.u, cell.u + cell.size);
  for (let j = 0, at = 0; j <= degree; j++) {
    for (let i = 0; i <= degree; i++, at += 3) {
      const [u, v] = [cell.u + (cell.size * i) / degree, cell.v + (cell.size * j) / degree];
      visit(u, v, anchor[0] + part[at], anchor[1] + part[at + 1], anchor[2] + part[at + 2]);
    }
  }
}
