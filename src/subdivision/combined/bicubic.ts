import type { Vector } from '../../numerics/vector';
import type { Jet } from '../../surface/surface';
import { CUBIC_PIECES } from '../regular-basis';

const alongU = new Float64Array(12);
const alongV = new Float64Array(12);
const sums = new Float64Array(18);

/** Each of the four B-splines with its first and second derivatives. */
function writeBasis(t: number, into: Float64Array): void {
  for (let k = 0; k < 4; k++) {
    const piece = CUBIC_PIECES[k];
    into[3 * k] = (piece[0] + t * (piece[1] + t * (piece[2] + t * piece[3]))) / 6;
    into[3 * k + 1] = (piece[1] + t * (2 * piece[2] + 3 * t * piece[3])) / 6;
    into[3 * k + 2] = piece[2] / 3 + t * piece[3];
  }
}

/** The uniform B-spline patch of four rows of four points, which begin at the number `start`. */
export function bicubicJet(grid: ArrayLike<number>, start: number, u: number, v: number): Jet<Vector> {
  writeBasis(u, alongU);
  writeBasis(v, alongV);
  sums.fill(0);
  for (let axis = 0; axis < 3; axis++) {
    // Relative to a point of the grid, derivatives keep their digits however small it is.
    const anchor = grid[start + 15 + axis];
    for (let row = 0; row < 4; row++) {
      let value = 0;
      let slope = 0;
      let bend = 0;
      for (let column = 0; column < 4; column++) {
        const offset = grid[start + 12 * row + 3 * column + axis] - anchor;
        value += alongU[3 * column] * offset;
        slope += alongU[3 * column + 1] * offset;
        bend += alongU[3 * column + 2] * offset;
      }
      sums[axis] += alongV[3 * row] * value;
      sums[3 + axis] += alongV[3 * row] * slope;
      sums[6 + axis] += alongV[3 * row + 1] * value;
      sums[9 + axis] += alongV[3 * row] * bend;
      sums[12 + axis] += alongV[3 * row + 1] * slope;
      sums[15 + axis] += alongV[3 * row + 2] * value;
    }
    sums[axis] += anchor;
  }
  const entry = (at: number): Vector => [sums[at], sums[at + 1], sums[at + 2]];
  return { position: entry(0), du: entry(3), dv: entry(6), duu: entry(9), duv: entry(12), dvv: entry(15) };
}
