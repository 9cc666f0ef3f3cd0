import { type Points, weightedSum } from '../numerics/vector';
import { type Mix, mixOf, mixPoints, tabulate } from './line';
import { type Path, spanAt } from './path';

export const HIGHEST_DEGREE = 25;

/** A B-spline without its positions. Basis function i lives on `knots[i] .. knots[i + degree + 1]`. */
export interface Spline {
  readonly degree: number;
  readonly knots: readonly number[];
  /** The stretch that is the curve. */
  readonly from: number;
  readonly to: number;
  /** Control point i, from the points of the curve. There may be more of them, round a ring or beyond an end. */
  pointOf(index: number): Mix;
}

/** The span that holds x, or at the end of the curve the last one that is not empty. */
function spanOf({ degree, knots }: Spline, x: number): number {
  let span = Math.min(spanAt(knots, x), knots.length - degree - 2);
  while (knots[span] === knots[span + 1]) span--;
  return span;
}

/**
 * The blossom of a span, as weights on the control points from `span - degree` on. With equal arguments this is de
 * Boor's recurrence, and over the knots of a Bézier curve it is de Casteljau's.
 * @param derivatives how many of the last rounds differentiate
 */
function blossomOf({ degree, knots }: Spline, span: number, at: (round: number) => number, derivatives = 0): number[] {
  const weights = Array<number>(degree + 1).fill(0);
  weights[0] = derivatives > degree ? 0 : 1;
  for (let round = 1; round <= degree; round++) {
    const x = at(round);
    const differentiates = round > degree - derivatives;
    for (let k = round - 1; k >= 0; k--) {
      const low = knots[Math.max(span - round + 1 + k, 0)];
      const high = knots[span + 1 + k];
      weights[k + 1] += weights[k] * ((differentiates ? round : x - low) / (high - low));
      weights[k] *= (differentiates ? -round : high - x) / (high - low);
    }
  }
  return weights;
}

export function pathOfSpline(spline: Spline, points: Points): Path {
  const { degree, knots, from, to } = spline;
  const control = mixPoints(points, tabulate(0, knots.length - degree - 2, spline.pointOf));
  const inner = new Set(knots.filter((knot) => knot > from && knot < to));
  return {
    breaks: Float64Array.from([from, ...inner, to], (knot) => (knot - from) / (to - from)),
    at(t) {
      const x = from + t * (to - from);
      const span = spanOf(spline, x);
      const indices = tabulate(span - degree, span, (index) => index);
      const [position, velocity, acceleration] = [0, 1, 2].map((order) => {
        const weights = blossomOf(spline, span, () => x, order).map((weight) => weight * (to - from) ** order);
        return weightedSum(control, indices, weights);
      });
      return { position, velocity, acceleration };
    },
  };
}

/**
 * The control point whose basis function starts at `finer[first]`, for knots that include the spline's own. This is the
 * Oslo algorithm; for one new knot it is Boehm's rule. Unlike the recurrence of
 * Qu 1990, section 3.2, which gives the same points, it never subtracts them and it takes repeated knots.
 */
export function finerPoint(spline: Spline, finer: readonly number[], first: number): Mix {
  // Even before the curve starts, the span of the first knot keeps the weights convex. Missing points get none.
  const span = spanAt(spline.knots, finer[first]);
  const weights = blossomOf(spline, span, (round) => finer[first + round]);
  const missing = Math.max(spline.degree - span, 0);
  return mixOf(span - spline.degree + missing, weights.slice(missing), spline.pointOf);
}

/** An open spline with more knots, less the points that then have no effect on the curve. */
export function insertKnots(spline: Spline, added: readonly number[]): { mixes: Mix[]; knots: number[] } {
  const { degree, from, to } = spline;
  const finer = mergeKnots(spline.knots, added);
  const first = finer.findIndex((knot) => knot > from) - degree - 1;
  const last = finer.findLastIndex((knot) => knot < to);
  return {
    mixes: tabulate(first, last, (index) => finerPoint(spline, finer, index)),
    knots: finer.slice(first, last + degree + 2),
  };
}

export function mergeKnots(knots: readonly number[], added: readonly number[]): number[] {
  return [...knots, ...added].sort((a, b) => a - b);
}

/** One new knot in each span that is not empty, at the ratios in turn. */
export function splitSpans(knots: readonly number[], ratios: readonly number[]): number[] {
  const distinct = [...new Set(knots)];
  return distinct.slice(1).map((end, span) => distinct[span] + ratios[span % ratios.length] * (end - distinct[span]));
}

/** The knot at a parameter of the curve. One within rounding of an old knot is that knot. */
export function knotAt({ knots, from, to }: Spline, t: number): number {
  const x = from + t * (to - from);
  const span = spanAt(knots, x);
  return [knots[span], knots[span + 1]].find((knot) => Math.abs(knot - x) <= 1e-12 * (to - from)) ?? x;
}
