import {
  add,
  diagonalOf,
  distance,
  dot,
  gatherPoints,
  pointAt,
  type Points,
  scale,
  subtract,
  type Vector,
} from '../numerics/vector';
import { type Curve, pathOf, pointOnCurve } from './curve';

/** A polyline on a curve. That of a closed curve repeats its first point. */
export interface CurveSamples {
  readonly parameters: Float64Array;
  readonly points: Points;
}

const DEEPEST = 10;

/**
 * A polyline within about `tolerance` of the curve, between two of its parameters.
 * @param tolerance by default 1e-4 of the diagonal of the curve's own points
 */
export function sampleCurve(
  curve: Curve,
  tolerance = 1e-4 * diagonalOf(curve.positions),
  from = 0,
  to = 1,
): CurveSamples {
  const parameters = [from];
  const points = [...pointOnCurve(curve, from)];
  const extend = (start: number, a: Vector, end: number, b: Vector, depth: number): void => {
    const strays = (s: number): boolean =>
      distanceToSegment(pointOnCurve(curve, start + s * (end - start)), a, b) > tolerance;
    if (depth < DEEPEST && [0.5, 0.2, 0.8].some(strays)) {
      const middle = (start + end) / 2;
      const point = pointOnCurve(curve, middle);
      extend(start, a, middle, point, depth + 1);
      extend(middle, point, end, b, depth + 1);
    } else {
      parameters.push(end);
      points.push(...b);
    }
  };
  for (const end of [...breaksBetween(curve, from, to), to]) {
    const start = parameters[parameters.length - 1];
    extend(start, pointOnCurve(curve, start), end, pointOnCurve(curve, end), 0);
  }
  return { parameters: Float64Array.from(parameters), points: Float64Array.from(points) };
}

/** Like `sampleCurve`, but a curve of many points gives no more than its shape needs (Douglas and Peucker 1973). */
export function sampleSparsely(curve: Curve, tolerance: number, from = 0, to = 1): CurveSamples {
  const { parameters, points } = sampleCurve(curve, tolerance / 2, from, to);
  const kept = [0];
  for (const pending = [parameters.length - 1]; pending.length > 0;) {
    const [first, last] = [kept[kept.length - 1], pending[pending.length - 1]];
    const [a, b] = [pointAt(points, first), pointAt(points, last)];
    let [farthest, most] = [-1, tolerance / 2];
    for (let k = first + 1; k < last; k++) {
      const away = distanceToSegment(pointAt(points, k), a, b);
      if (away > most) [farthest, most] = [k, away];
    }
    if (farthest < 0) kept.push(pending.pop()!);
    else pending.push(farthest);
  }
  return { parameters: Float64Array.from(kept, (k) => parameters[k]), points: gatherPoints(points, kept) };
}

/** The breaks strictly between two parameters, which on a closed curve may reach up to 2. */
export function breaksBetween(curve: Curve, from: number, to: number): number[] {
  const once = Array.from(pathOf(curve).breaks.subarray(1));
  return [...once, ...(to > 1 ? once.map((t) => t + 1) : [])].filter((t) => t > from + 1e-12 && t < to - 1e-12);
}

/** How far along the segment from `a` to `b` its nearest point to `point` is, from 0 to 1. */
export function fractionOnSegment(point: Vector, a: Vector, b: Vector): number {
  const along = subtract(b, a);
  return Math.min(Math.max(dot(subtract(point, a), along) / dot(along, along) || 0, 0), 1);
}

export function distanceToSegment(point: Vector, a: Vector, b: Vector): number {
  return distance(point, add(a, scale(subtract(b, a), fractionOnSegment(point, a, b))));
}
