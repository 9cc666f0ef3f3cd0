import { pointAt } from '../../../src/numerics/vector';
import { createCurve, pointOnCurve } from '../../../src/splines/curve';
import { expectNear } from '../../support/geometry';

export const times = (count, at) => Array.from({ length: count }, (_, i) => at(i));
export const pointsOf = ({ positions }) => times(positions.length / 3, (i) => pointAt(positions, i));
export const helix = (count) => times(count, (i) => [i, Math.sin(i), Math.cos(2 * i)]);

export const curveOf = (points, scheme, schemeOptions = {}, closed = false) =>
  createCurve(Float64Array.from(points.flat()), { scheme, schemeOptions, closed });

export const combine = (points, weights) =>
  [0, 1, 2].map((axis) => weights.reduce((sum, weight, k) => sum + (weight && weight * points[k][axis]), 0));

export function expectSameCurve(actual, expected, tolerance, samples = 23) {
  for (let k = 0; k <= samples; k++) {
    expectNear(pointOnCurve(actual, k / samples), pointOnCurve(expected, k / samples), tolerance);
  }
}

/** The textbook's algorithm, on points. */
export function deBoor(points, knots, degree, x) {
  let span = degree;
  while (span < points.length - 1 && knots[span + 1] <= x) span++;
  const d = points.slice(span - degree, span + 1);
  for (let round = 1; round <= degree; round++) {
    for (let j = degree; j >= round; j--) {
      const low = knots[j + span - degree];
      const share = (x - low) / (knots[j + 1 + span - round] - low);
      d[j] = combine([d[j - 1], d[j]], [1 - share, share]);
    }
  }
  return d[degree];
}

export const choose = (n, k) => (k < 0 || k > n ? 0 : k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

export const bernstein = (points, t) =>
  combine(
    points,
    points.map((_, k) => choose(points.length - 1, k) * t ** k * (1 - t) ** (points.length - 1 - k)),
  );
