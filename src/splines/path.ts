import type { Points, Vector } from '../numerics/vector';
import type { CurveOption, CurveSchemeOptions, Cuts, Line, Step } from './line';

/** A point of a curve, with its derivatives by the parameter. */
export interface CurvePoint {
  readonly position: Vector;
  readonly velocity: Vector;
  /** Zero for the limit of a mask or of corner cutting, which need not have one. */
  readonly acceleration: Vector;
}

/** A curve made ready for evaluation. */
export interface Path {
  /** Ascending from 0 to 1. Between two of them the curve is one simple piece. */
  readonly breaks: Float64Array;
  /** @param t from 0 to 1 */
  at(t: number): CurvePoint;
}

export interface CurveScheme {
  /** One line. */
  readonly description: string;
  readonly options?: readonly CurveOption[];
  /** True when the points steer the curve from beside it, so that their polygon is worth drawing. */
  readonly hasPolygon?: boolean;
  /** True when `step` can cut elsewhere than in the middle of every span. */
  readonly hasKnots?: boolean;
  /** Throws `InputError` for points that the scheme cannot use. The options have their defaults filled in. */
  pathOf(points: Points, closed: boolean, options: CurveSchemeOptions): Path;
  readonly step?: (line: Line, cuts: Cuts) => Step;
}

/** The last i with `breaks[i] <= t`, but never that of the last break. */
export function spanAt(breaks: ArrayLike<number>, t: number): number {
  let low = 0;
  for (let high = breaks.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (breaks[middle] <= t) low = middle;
    else high = middle;
  }
  return low;
}

/** Breaks for spans of the given lengths. */
export function breaksOf(lengths: readonly number[]): Float64Array {
  const sums = new Float64Array(lengths.length + 1);
  lengths.forEach((length, span) => (sums[span + 1] = sums[span] + length));
  return sums.map((sum) => sum / sums[lengths.length]);
}

export function evenBreaks(spans: number): Float64Array {
  return Float64Array.from({ length: spans + 1 }, (_, index) => index / spans);
}
