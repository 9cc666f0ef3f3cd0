import { addScaled, dotProduct, type SparseMatrix, times, transpose } from './sparse';
import type { Task } from './task';

/**
 * The shortest x among those that bring A x closest to b, by conjugate gradients on the normal equations (Hestenes and
 * Stiefel 1952). A may have any shape and rank.
 */
export function shortestLeastSquares(a: SparseMatrix, b: Float64Array, task: Task): Float64Array {
  const transposed = transpose(a);
  const x = new Float64Array(a.columnCount);
  const residual = b.slice();
  let direction = times(transposed, residual);
  let slope = dotProduct(direction, direction);
  const normOfA = a.values.reduce((largest, value) => Math.max(largest, value * value), 0);
  const start = dotProduct(b, b);
  const mostSteps = Math.min(200 + 50 * Math.min(a.rowCount, a.columnCount), 200_000);
  for (let step = 0; step < mostSteps; step++) {
    const left = dotProduct(residual, residual);
    // Going on past either of these would let rounding grow along the null space.
    if (left <= 1e-30 * start || slope <= 1e-26 * normOfA * left) break;
    task.step('Solving', Math.max(step / mostSteps, Math.log10(start / left) / 30));
    const image = times(a, direction);
    const length = slope / dotProduct(image, image);
    addScaled(x, direction, length);
    addScaled(residual, image, -length);
    const gradient = times(transposed, residual);
    const previous = slope;
    slope = dotProduct(gradient, gradient);
    addScaled(gradient, direction, slope / previous);
    direction = gradient;
  }
  return x;
}
