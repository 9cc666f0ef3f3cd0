import type { Stencils } from './stencils';

/** Appends the sum of `weights[i]` times `points[i]`, and returns the number of that point. */
export function appendSum(stencils: Stencils, points: ArrayLike<number>, weights: ArrayLike<number>): number {
  stencils.reserve(1, points.length);
  for (let i = 0; i < points.length; i++) if (weights[i] !== 0) stencils.add(points[i], weights[i]);
  return stencils.endRow();
}

/** Appends the mirror image of one point in another. */
export function appendMirror(stencils: Stencils, point: number, about: number): number {
  return stencils.parallelogram(about, about, point);
}
