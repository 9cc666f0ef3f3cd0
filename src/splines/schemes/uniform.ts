import { type Points, weightedSum } from '../../numerics/vector';
import { type CurvePoint, type CurveScheme, evenBreaks, type Path } from '../path';

/** A curve's point and its derivatives as weights on the control points `indices`, which may repeat. */
export interface CurveWeights extends Record<keyof CurvePoint, number[]> {
  readonly indices: number[];
}

type Basis = (count: number, closed: boolean, t: number) => CurveWeights;

function schemeOf(description: string, basis: Basis): CurveScheme {
  const pathOf = (points: Points, closed: boolean): Path => ({
    breaks: evenBreaks(points.length / 3 - (closed ? 0 : 1)),
    at(t): CurvePoint {
      const { indices, position, velocity, acceleration } = basis(points.length / 3, closed, t);
      return {
        position: weightedSum(points, indices, position),
        velocity: weightedSum(points, indices, velocity),
        acceleration: weightedSum(points, indices, acceleration),
      };
    },
  });
  return { description, pathOf };
}

/** The uniform cubic B-spline at `x`, counted in spans, of which `rate` make the whole curve. */
function cubicSpan(span: number, x: number, rate: number): CurveWeights {
  const s = x - span;
  const r = 1 - s;
  return {
    indices: [span - 1, span, span + 1, span + 2],
    position: [(r * r * r) / 6, 2 / 3 - s * s * (1 - s / 2), 2 / 3 - r * r * (1 - r / 2), (s * s * s) / 6],
    velocity: [(-r * r) / 2, s * (1.5 * s - 2), r * (2 - 1.5 * r), (s * s) / 2].map((w) => w * rate),
    acceleration: [r, 3 * s - 2, 3 * r - 2, s].map((w) => w * rate * rate),
  };
}

/** Rewrites weights on points that are themselves `rows` of weights on `indices`. */
function substituted(weights: CurveWeights, rows: number[][], indices: number[]): CurveWeights {
  const through = (outer: number[]): number[] =>
    indices.map((_, column) => outer.reduce((sum, weight, k) => sum + weight * rows[k][column], 0));
  return {
    indices,
    position: through(weights.position),
    velocity: through(weights.velocity),
    acceleration: through(weights.acceleration),
  };
}

const bsplineWeights: Basis = (count, closed, t) => {
  const spans = closed ? count : count - 1;
  const weights = cubicSpan(Math.min(Math.floor(t * spans), spans - 1), t * spans, spans);
  if (closed) return { ...weights, indices: weights.indices.map((index) => (index + count) % count) };
  // Beyond an end lies the reflection of its neighbour, which makes the curve reach that end.
  const rows = [
    weights.indices[0] < 0 ? [0, 2, -1, 0] : [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 0],
    weights.indices[3] > spans ? [0, -1, 2, 0] : [0, 0, 0, 1],
  ];
  const indices = weights.indices.map((index) => Math.min(Math.max(index, 0), spans));
  return substituted(weights, rows, indices);
};

/**
 * A crease of a `piecewise_loop` surface between two corners (Schweitzer 1996, section 2.2.1). It is a B-spline from
 * two spans off an end, so a parameter nearer than that is reached by refining. The speed at an end is infinite; the
 * velocity given there has the right direction only.
 */
export const piecewiseLoopWeights: Basis = (count, closed, t) => {
  if (closed) return bsplineWeights(count, closed, t);
  let spans = count - 1;
  if (t > 0.5) {
    const mirrored = piecewiseLoopWeights(count, closed, 1 - t);
    const indices = mirrored.indices.map((index) => spans - index);
    return { ...mirrored, indices, velocity: mirrored.velocity.map((w) => -w) };
  }
  if (t < 1e-30) return { indices: [0, 1], position: [1, 0], velocity: [-spans, spans], acceleration: [0, 0] };
  const isRegular = (): boolean => t * spans >= 2 && Math.floor(t * spans) + 3 <= spans;
  if (isRegular()) return cubicSpan(Math.floor(t * spans), t * spans, spans);

  const indices = [0, 1, 2, 3, 4].slice(0, count);
  let rows = indices.map((row) => indices.map((column): number => (row === column ? 1 : 0)));
  for (; !isRegular(); spans *= 2) rows = refinedStart(rows, spans);
  const span = Math.floor(t * spans);
  return substituted(cubicSpan(span, t * spans, spans), rows.slice(span - 1), indices);
};

/** The first eight points after one step, from the first five before it. */
function refinedStart(rows: number[][], spans: number): number[][] {
  return Array.from({ length: Math.min(8, 2 * spans + 1) }, (_, index) => {
    const [before, at, after] = [rows[(index >> 1) - 1], rows[index >> 1], rows[(index >> 1) + 1]];
    if (index === 0 || index === 2 * spans) return at;
    if (index % 2 === 0) return at.map((w, k) => (before[k] + 6 * w + after[k]) / 8);
    const share = (4 + Number(index === 1) - Number(index === 2 * spans - 1)) / 8;
    return at.map((w, k) => (1 - share) * w + share * after[k]);
  });
}

const polylineWeights: Basis = (count, closed, t) => {
  const spans = closed ? count : count - 1;
  const span = Math.min(Math.floor(t * spans), spans - 1);
  const s = t * spans - span;
  return { indices: [span, (span + 1) % count], position: [1 - s, s], velocity: [-spans, spans], acceleration: [0, 0] };
};

export const BSPLINE = schemeOf(
  'A cubic B-spline with these control points, like a Catmull-Clark crease.',
  bsplineWeights,
);
export const PIECEWISE_LOOP = schemeOf(
  'A crease of a `piecewise_loop` cage with these control points.',
  piecewiseLoopWeights,
);
export const POLYLINE = schemeOf('Straight lines from point to point.', polylineWeights);
