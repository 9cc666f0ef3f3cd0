import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** The new point nearer to the first of three, under the uniform quartic B-spline. */
export const QUARTIC_MASK = [5 / 16, 10 / 16, 1 / 16];

type Complex = readonly [real: number, imaginary: number];

/**
 * One step of the two rings of points round a face, for the wave whose phase advances by `angle` from corner to corner
 * (Qu 1990, equation 5.11). It acts on the corner, on the real and the imaginary part of its outer neighbour on the
 * clockwise side, and on the point diagonally behind it. The other neighbour is the conjugate, so the matrix is real.
 *
 * @param factor what the pseudo-points keep of that wave
 */
export function frequencyBlock(angle: number, factor: number): Matrix {
  const turned = ([x, y]: Complex, by: number): Complex => [
    x * Math.cos(by) - y * Math.sin(by),
    x * Math.sin(by) + y * Math.cos(by),
  ];
  const [near, far] = [QUARTIC_MASK, QUARTIC_MASK.toReversed()];
  const columns = Matrix.eye(4)
    .to2DArray()
    .map(([corner, x, y, behind]) => {
      // prettier-ignore
      const stencil: Complex[] = [
        [factor * corner, 0],       turned([corner, 0], -angle), turned([x, -y], -angle),
        turned([corner, 0], angle), [corner, 0],                 [x, y],
        turned([x, y], angle),      [x, -y],                     [behind, 0],
      ];
      const child = (rows: number[], places: number[], part: number): number =>
        stencil.reduce((sum, point, at) => sum + rows[Math.floor(at / 3)] * places[at % 3] * point[part], 0);
      return [child(near, near, 0), child(near, far, 0), child(near, far, 1), child(far, far, 0)];
    });
  return new Matrix(columns).transpose();
}

export function spectralRadius(block: Matrix): number {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(block);
  return Math.max(...realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])));
}

/** What pseudo-points keep of a wave, if they weigh the corner j places further on by `weights[j]`. */
export function factorOf(weights: Float64Array, angle: number): number {
  return weights.reduce((sum, weight, j) => sum + weight * Math.cos(j * angle), 0);
}
