import { inverse, Matrix } from 'ml-matrix';
import type { Task } from '../numerics/task';
import { add, diagonalOf, distance, subtract, type Vector, weightedSum } from '../numerics/vector';
import { binomial } from './bernstein';
import { createCurve, type Curve, endsWhereItStarts } from './curve';
import type { TraceOptions } from './from-function';

const DEGREE = 7;
const FIRST_PIECES = 16;
const MOST_PIECES = 1_400;
const NARROWEST = 2 ** -36;
/** Of the diagonal. It is under the 1e-9 that is promised, since the error is only sampled. */
const GOAL = 4e-10;
/** Slower than this share of its mean speed, a function has stopped, and its t gives no tangent. */
const SLOWEST = 1e-3;

const INDICES = Array.from({ length: DEGREE + 1 }, (_, k) => k);
const chebyshev = (k: number): number => (1 - Math.cos((Math.PI * k) / DEGREE)) / 2;
const NODES = INDICES.map(chebyshev);
/** Half way between the nodes, where the error of interpolation peaks. */
const PROBES = INDICES.slice(1).map((k) => chebyshev(k - 1 / 2));

function bernsteinAt(x: number): number[] {
  return INDICES.map((k) => binomial(DEGREE, k) * x ** k * (1 - x) ** (DEGREE - k));
}

const FROM_VALUES = inverse(new Matrix(NODES.map(bernsteinAt))).to2DArray();
const AT_PROBES = PROBES.map(bernsteinAt);

/**
 * A curve whose point at each parameter is the function's, to 1e-9 of the diagonal, with `from` to `to` as 0 to 1.
 * It is a chain of polynomials through the function's values at Chebyshev nodes, so a kink costs only a few more.
 * Undefined for a function that stops, jumps, is infinitely fast somewhere, or needs too many pieces.
 */
export function followFunction(
  at: (t: number) => Vector,
  { from, to, closed: wanted, sharp }: Omit<TraceOptions, 'tolerance'>,
  task: Task,
): { curve: Curve; maxError: number } | undefined {
  const known = new Map<number, Vector>();
  const valueAt = (s: number): Vector => known.get(s) ?? known.set(s, at(from + s * (to - from))).get(s)!;
  const valuesOn = (start: number, width: number, shares: number[]): Vector[] =>
    shares.map((share) => valueAt(start + share * width));

  const pending = Array.from({ length: FIRST_PIECES }, (_, k) => [k / FIRST_PIECES, 1 / FIRST_PIECES]);
  const outline = Float64Array.from(pending.flatMap(([start, width]) => valuesOn(start, width, NODES).flat()));
  const size = diagonalOf(outline);
  const closed = wanted ?? endsWhereItStarts(outline);
  if (size === 0 || (closed && !endsWhereItStarts(outline))) return undefined;

  const points: Vector[] = [];
  const joints: number[] = [];
  let maxError = closed ? distance(valueAt(0), valueAt(1)) : 0;
  pending.reverse();
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const [start, width] = piece;
    task.step('Following the function', start);
    if (width < NARROWEST || joints.length >= MOST_PIECES) return undefined;
    const values = valuesOn(start, width, NODES);
    const offsets = Float64Array.from(values.flatMap((value) => subtract(value, values[0])));
    const control = FROM_VALUES.map((row) => weightedSum(offsets, INDICES, row));
    const flat = Float64Array.from(control.flat());
    const errors = valuesOn(start, width, PROBES).map((value, k) =>
      distance(subtract(value, values[0]), weightedSum(flat, INDICES, AT_PROBES[k])),
    );
    if (Math.max(...errors) > GOAL * size) {
      pending.push([start + width / 2, width / 2], [start, width / 2]);
      continue;
    }
    const slowest = Math.min(...control.slice(1).map((point, k) => distance(point, control[k])));
    if ((DEGREE * slowest) / width < SLOWEST * size) return undefined;
    maxError = Math.max(maxError, ...errors);
    points.push(values[0], ...control.slice(1, -1).map((offset) => add(values[0], offset)));
    joints.push(start);
  }

  // The knots of a ring start in the middle of the first joint's.
  const ends = closed ? (DEGREE + 1) / 2 : DEGREE + 1;
  const repeated = (knot: number, times: number): number[] => Array<number>(times).fill(knot);
  const knots = [...repeated(0, ends), ...joints.slice(1).flatMap((t) => repeated(t, DEGREE)), ...repeated(1, ends)];
  const positions = Float64Array.from([...points, valueAt(closed ? 0 : 1)].flat());
  const schemeOptions = { degree: DEGREE, knots };
  return { curve: createCurve(positions, { scheme: 'bspline', schemeOptions, closed, sharp }), maxError };
}
