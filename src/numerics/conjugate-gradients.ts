import { addScaled, dotProduct } from './sparse';
import type { Task } from './task';

/** A symmetric positive semidefinite system that is known by what it does. Both functions overwrite `result`. */
export interface ImplicitSystem {
  multiply(x: Float64Array, result: Float64Array): void;
  /** Multiplies by something near the inverse. Unknowns for which it gives 0 stay 0. */
  precondition(x: Float64Array, result: Float64Array): void;
}

/**
 * Solves a system roughly, by preconditioned conjugate gradients (Hestenes and Stiefel 1952). It serves the steps of a
 * nonlinear fit, where the matrix changes each time and a factor would be used once.
 *
 * @param accuracy the share of the residual that may remain
 */
export function conjugateGradients(
  system: ImplicitSystem,
  right: Float64Array,
  { accuracy, mostSteps }: { readonly accuracy: number; readonly mostSteps: number },
  task: Task,
): Float64Array {
  const [x, direction, image, guess] = [0, 1, 2, 3].map(() => new Float64Array(right.length));
  const residual = right.slice();
  system.precondition(residual, direction);
  let slope = dotProduct(residual, direction);
  const goal = accuracy * accuracy * slope;
  for (let step = 0; step < mostSteps && slope > goal; step++) {
    task.step('Solving', step / mostSteps);
    system.multiply(direction, image);
    const curvature = dotProduct(direction, image);
    if (!(curvature > 0)) break;
    addScaled(x, direction, slope / curvature);
    addScaled(residual, image, -slope / curvature);
    system.precondition(residual, guess);
    const previous = slope;
    slope = dotProduct(residual, guess);
    for (let i = 0; i < x.length; i++) direction[i] = guess[i] + (slope / previous) * direction[i];
  }
  return x;
}
