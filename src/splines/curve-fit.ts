import { axesAcross } from '../numerics/directions';
import { InputError } from '../numerics/input-error';
import { Minimizer } from '../numerics/minimizer';
import { plusSquares } from '../numerics/normal-equations';
import { dotProduct, fromRows, onEachAxis, type SparseRow, times, transpose } from '../numerics/sparse';
import { type Task, UNWATCHED } from '../numerics/task';
import {
  axisOf,
  diagonalOf,
  distance,
  dot,
  fromAxes,
  magnitudeOf,
  pointAt,
  type Points,
  scale,
  subtract,
  translatePoints,
  type Vector,
} from '../numerics/vector';
import { projectOnCurve } from './closest';
import type { Curve } from './curve';
import { breaksOf, evenBreaks, spanAt } from './path';
import { piecewiseLoopWeights } from './schemes/uniform';

export const FEWEST_CONTROL_POINTS = 4;
export const MOST_CONTROL_POINTS = 1000;

/** An error falls when it loses this share. */
const GAIN = 0.01;
const MOST_ROUNDS = 12;

export interface CurveFitOptions {
  readonly tolerance: number;
  readonly closed?: boolean;
  /** The count to start from. */
  readonly fewest?: number;
  readonly most?: number;
  /** Unit directions in which an open curve must leave its first and its last point. */
  readonly tangents?: readonly [Vector, Vector];
}

interface Attempt {
  readonly curve: Curve;
  /** From each sample to the curve. */
  readonly distances: Float64Array;
  readonly maxError: number;
  readonly rms: number;
  /** Whether the samples' nearest points follow each other along the curve. */
  readonly isOrdered: boolean;
}

export interface CurveFit extends Omit<Attempt, 'isOrdered'> {
  readonly stop: 'tolerance' | 'count' | 'order' | 'stalled';
}

/**
 * A `piecewise_loop` curve with few control points near ordered samples (Schweitzer 1996, section 4.3). An open one
 * has the first and the last sample as its ends. Samples of a closed one do not repeat the first.
 */
export function fitCurve(samples: Points, options: CurveFitOptions, task: Task = UNWATCHED): CurveFit {
  if (diagonalOf(samples) === 0) throw new InputError('bad-curve', 'A curve needs at least two different points.');
  if (options.closed && samples.length < 9)
    throw new InputError('bad-curve', 'A closed curve needs at least three points.');
  const most = Math.min(
    options.most ?? Infinity,
    MOST_CONTROL_POINTS,
    Math.max(samples.length / 3, FEWEST_CONTROL_POINTS),
  );
  let count = Math.min(options.fewest ?? FEWEST_CONTROL_POINTS, most);
  let best = fitWithCount(samples, count, options, task);
  let lastGain = count;
  let tooFew = count;
  while (best.maxError > options.tolerance) {
    const isStalled = count > 4 * lastGain + 64;
    if (count === most || isStalled)
      return { ...best, stop: !best.isOrdered ? 'order' : isStalled ? 'stalled' : 'count' };
    tooFew = count;
    count = Math.min(most, count + Math.max(1, count >> 2));
    const next = fitWithCount(samples, count, options, task);
    if (next.rms < (1 - GAIN) * best.rms || next.maxError <= options.tolerance) [best, lastGain] = [next, count];
  }
  // The count grew in strides, so a smaller one may do.
  while (count - tooFew > 1) {
    const middle = (count + tooFew) >> 1;
    const next = fitWithCount(samples, middle, options, task);
    if (next.maxError <= options.tolerance) [best, count] = [next, middle];
    else tooFew = middle;
  }
  return { ...best, stop: 'tolerance' };
}

/** Fits and projects in turn while the error falls and the samples stay in order. */
function fitWithCount(samples: Points, count: number, options: CurveFitOptions, task: Task): Attempt {
  const { closed = false, tolerance } = options;
  let parameters = chordParameters(samples, count, closed);
  let best: Attempt | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const positions = controlPoints(samples, parameters, count, options);
    const curve: Curve = { kind: 'curve', scheme: 'piecewise_loop', positions, closed, sharp: false };
    const distances = new Float64Array(parameters.length);
    parameters = parameters.map((start, sample) => {
      if (sample % 256 === 0) task.step(`Fitting a curve with ${count} points`, round / MOST_ROUNDS);
      const foot = projectOnCurve(curve, pointAt(samples, sample), start);
      distances[sample] = foot.distance;
      return foot.t;
    });
    // Noise swaps close neighbours, which does no harm.
    let reached = -Infinity;
    const isOrdered = parameters.every((t) => t > (reached = Math.max(reached, t)) - 0.1 / count);
    const rms = Math.sqrt(dotProduct(distances, distances) / distances.length);
    const attempt = { curve, distances, maxError: magnitudeOf(distances), rms, isOrdered };
    const falls = !best || rms < (1 - GAIN) * best.rms;
    if (!best || (falls && isOrdered)) best = attempt;
    if (!falls || !isOrdered || attempt.maxError <= tolerance) break;
    // Later rounds gain little, so they cannot close a wide gap.
    if (tolerance > 0 && attempt.maxError > 8 * tolerance && count !== options.most) break;
  }
  return best!;
}

/**
 * Shares of the chord length, as parameters. An open curve rushes from its ends even when its control points are evenly
 * spaced, so the shares go through the inverse of that curve; taken as they are, they leave a ripple at each end.
 */
function chordParameters(samples: Points, count: number, closed: boolean): Float64Array {
  const size = samples.length / 3;
  const chords = Array.from({ length: closed ? size : size - 1 }, (_, i) =>
    distance(pointAt(samples, i), pointAt(samples, (i + 1) % size)),
  );
  const shares = breaksOf(chords).subarray(0, size);
  if (closed) return shares;
  const grid = evenBreaks(8 * (count - 1));
  const reached = grid.map((t) => {
    const { indices, position } = piecewiseLoopWeights(count, false, t);
    return position.reduce((sum, weight, k) => sum + weight * indices[k], 0) / (count - 1);
  });
  return shares.map((share) => {
    const cell = spanAt(reached, share);
    return (cell + (share - reached[cell]) / (reached[cell + 1] - reached[cell])) / (grid.length - 1);
  });
}

function controlPoints(samples: Points, parameters: Float64Array, count: number, options: CurveFitOptions): Points {
  const { closed = false, tangents, tolerance } = options;
  const [first, last] = [pointAt(samples, 0), pointAt(samples, samples.length / 3 - 1)];
  const basis = fromRows(
    Array.from(parameters, (t): SparseRow => {
      const { indices, position } = piecewiseLoopWeights(count, closed, closed ? t - Math.floor(t) : t);
      return { columns: indices, values: position };
    }),
    count,
  );
  // A trace of stiffness holds the control points that few samples or none pull at.
  const bends = Array.from({ length: closed ? count : count - 2 }, (_, i) => ({
    columns: [i, (i + 1) % count, (i + 2) % count],
    values: [1, -2, 1],
  }));
  const stiffness = Math.min(Math.max(tolerance / diagonalOf(samples) / 10, 1e-9), 1e-4);
  const energy = plusSquares(plusSquares(undefined, basis, 1), fromRows(bends, count), stiffness);

  const pulls = transpose(basis);
  const shifted = translatePoints(samples, scale(first, -1));
  const load = fromAxes((axis) => times(pulls, axisOf(shifted, axis)));
  const start = new Float64Array(3 * count);
  start.set(subtract(last, first), 3 * count - 3);
  const legs = (tangents ?? []).flatMap((tangent, end) =>
    axesAcross(tangent).map((across) => ({
      columns: [0, 1, 2].map((axis) => 3 * (end ? count - 2 : 1) + axis),
      values: across,
      target: end * dot(across, subtract(last, first)),
    })),
  );
  const isFree = Uint8Array.from(start, (_, i) => Number(closed || (i >= 3 && i < start.length - 3)));
  const minimizer = new Minimizer(onEachAxis(energy), fromRows(legs, 3 * count), isFree, UNWATCHED);
  const solution = minimizer.solve(
    start,
    Float64Array.from(legs, (leg) => leg.target),
    load,
  );
  const positions = translatePoints(solution, first);
  if (!closed) positions.set(last, 3 * count - 3);
  return positions;
}
