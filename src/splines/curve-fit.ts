import { axesAcross } from '../numerics/directions';
import { InputError } from '../numerics/input-error';
import { Minimizer } from '../numerics/minimizer';
import { alongDirection, plusSquares } from '../numerics/normal-equations';
import { dotProduct, fromRows, onEachAxis, type SparseRow, times, transpose } from '../numerics/sparse';
import { type Task, UNWATCHED } from '../numerics/task';
import {
  diagonalOf,
  distance,
  dot,
  gatherPoints,
  magnitudeOf,
  pointAt,
  type Points,
  scale,
  subtract,
  translatePoints,
  unit,
  type Vector,
  weightedSum,
} from '../numerics/vector';
import { projectOnCurve } from './closest';
import type { Curve } from './curve';
import { breaksOf, evenBreaks } from './path';
import { piecewiseLoopWeights } from './schemes/uniform';

export const FEWEST_CONTROL_POINTS = 4;
export const MOST_CONTROL_POINTS = 1000;

/** An error falls when it loses this share. */
const GAIN = 0.01;
const MOST_ROUNDS = 8;
/** What a miss along the curve counts, against one across it. */
const SLIDING = 0.02;
const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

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
  // With a control point for each sample, only even parameters are sure to leave none of them idle.
  const isFull = 3 * count === samples.length;
  let parameters = isFull
    ? evenBreaks(closed ? count : count - 1).subarray(0, count)
    : chordParameters(samples, closed);
  let best: Attempt | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const positions = controlPoints(samples, parameters, count, options, best?.curve);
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
    // Later rounds gain too little to close a wide gap.
    if (round > 0 && attempt.maxError > 8 * tolerance && count !== options.most) break;
  }
  return best!;
}

function chordParameters(samples: Points, closed: boolean): Float64Array {
  const size = samples.length / 3;
  const chords = Array.from({ length: closed ? size : size - 1 }, (_, i) =>
    distance(pointAt(samples, i), pointAt(samples, (i + 1) % size)),
  );
  return breaksOf(chords).subarray(0, size);
}

/** @param previous the last fit. A miss along its tangent counts for little, since the next projection undoes that. */
function controlPoints(
  samples: Points,
  parameters: Float64Array,
  count: number,
  options: CurveFitOptions,
  previous?: Curve,
): Points {
  const { closed = false, tangents = [], tolerance } = options;
  const [first, last] = [pointAt(samples, 0), pointAt(samples, samples.length / 3 - 1)];
  const rows: SparseRow[] = [];
  const targets: number[] = [];
  parameters.forEach((t, sample) => {
    const { indices, position, velocity } = piecewiseLoopWeights(count, closed, closed ? t - Math.floor(t) : t);
    const tangent = previous && unit(weightedSum(previous.positions, indices, velocity));
    for (const direction of tangent ? [...axesAcross(tangent), scale(tangent, SLIDING)] : AXES) {
      rows.push(alongDirection({ columns: indices, values: position }, direction));
      targets.push(dot(direction, subtract(pointAt(samples, sample), first)));
    }
  });
  // A trace of stiffness holds the control points that few samples or none pull at.
  const bends = Array.from({ length: closed ? count : count - 2 }, (_, i) => ({
    columns: [i, (i + 1) % count, (i + 2) % count],
    values: [1, -2, 1],
  }));
  const stiffness = Math.min(Math.max(tolerance / diagonalOf(samples) / 10, 1e-9), 1e-4);
  const basis = fromRows(rows, 3 * count);
  const energy = plusSquares(plusSquares(undefined, basis, 1), onEachAxis(fromRows(bends, count)), stiffness);

  const picks = Array.from({ length: count }, (_, point) =>
    Math.round((point * (parameters.length - 1)) / (count - 1)),
  );
  const start = translatePoints(gatherPoints(samples, picks), scale(first, -1));
  const isFree = Uint8Array.from(start, (_, i) => Number(closed || (i >= 3 && i < start.length - 3)));
  const legs = tangents.flatMap((tangent, end) => {
    const leg = { columns: end ? [count - 2, count - 1] : [1, 0], values: [1, -1] };
    return axesAcross(tangent).map((across) => alongDirection(leg, across));
  });
  const minimizer = new Minimizer(energy, fromRows(legs, 3 * count), isFree, UNWATCHED);
  const load = times(transpose(basis), Float64Array.from(targets));
  const positions = translatePoints(minimizer.solve(start, new Float64Array(legs.length), load), first);
  if (!closed) positions.set(last, 3 * count - 3);
  return positions;
}
