import { type Points, weightedSum } from '../../numerics/vector';
import type { Line, Step } from '../line';
import { type CurvePoint, type CurveScheme, evenBreaks, type Path } from '../path';
import { mixesByMask } from './masks';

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

function ringWeights(count: number, t: number): CurveWeights {
  const weights = cubicSpan(Math.min(Math.floor(t * count), count - 1), t * count, count);
  return { ...weights, indices: weights.indices.map((index) => (index + count) % count) };
}

/**
 * A crease of a `piecewise_loop` surface between two corners (Schweitzer 1996, section 2.2.1). It is a B-spline from
 * two spans off an end, so a parameter nearer than that is reached by refining. The speed at an end is infinite; the
 * velocity given there has the right direction only.
 */
export const piecewiseLoopWeights: Basis = (count, closed, t) => {
  if (closed) return ringWeights(count, t);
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
    const share = edgeShare(index, spans);
    return at.map((w, k) => (1 - share) * w + share * after[k]);
  });
}

const polylineWeights: Basis = (count, closed, t) => {
  const spans = closed ? count : count - 1;
  const span = Math.min(Math.floor(t * spans), spans - 1);
  const s = t * spans - span;
  return { indices: [span, (span + 1) % count], position: [1 - s, s], velocity: [-spans, spans], acceleration: [0, 0] };
};

/** How far along its edge the new point `index` of an open crease lies. */
function edgeShare(index: number, spans: number): number {
  return (4 + Number(index === 1) - Number(index === 2 * spans - 1)) / 8;
}

function piecewiseLoopStep(line: Line): Step {
  const mixes = mixesByMask([1 / 8, 1 / 2, 3 / 4, 1 / 2, 1 / 8], line);
  const spans = line.count - 1;
  for (const index of line.closed ? [] : [1, 2 * spans - 1]) {
    const share = edgeShare(index, spans);
    mixes[index] = { indices: [index >> 1, (index >> 1) + 1], weights: [1 - share, share] };
  }
  return { mixes, options: {} };
}

export const PIECEWISE_LOOP: CurveScheme = {
  ...schemeOf('A crease of a `piecewise_loop` cage with these control points.', piecewiseLoopWeights),
  hasPolygon: true,
  step: piecewiseLoopStep,
};
export const POLYLINE: CurveScheme = {
  ...schemeOf('Straight lines from point to point.', polylineWeights),
  step: (line) => ({ mixes: mixesByMask([1 / 2, 1, 1 / 2], line), options: {} }),
};
