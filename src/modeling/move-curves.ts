import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { add, distance, subtract, pointAt, type Points, unit, type Vector, ZERO } from '../numerics/vector';
import { createCurve, type Curve, evaluateCurve, pathOf, pointOnCurve } from '../splines/curve';
import type { Network } from '../splines/network';
import { createNetwork } from '../splines/networks/build';
import type { Motion } from './rotation';

/** For the curve that stands in for arcs of ellipses. */
const POINTS_PER_ARC = 128;

/** A motion round a point that stays. */
export interface Move {
  readonly motion: Motion;
  readonly about?: Vector;
  /** How much it scales along each axis, if it does. */
  readonly factors?: Vector;
}

export function movePoints(points: Points, { motion, about = ZERO }: Move): Points {
  const moved = new Float64Array(points.length);
  for (let i = 0; 3 * i < points.length; i++) moved.set(add(about, motion(subtract(pointAt(points, i), about))), 3 * i);
  return moved;
}

export function moveCurve(curve: Curve, move: Move): Curve {
  const keepsCircles = new Set(move.factors?.map(Math.abs)).size <= 1;
  const source = curve.scheme === 'arcs' && !keepsCircles ? throughArcs(curve) : curve;
  return createCurve(movePoints(source.positions, move), source);
}

/** The junctions are found again, since an uneven scale shifts them along their curves. */
export function moveNetwork({ curves, labels, options }: Network, move: Move, task: Task): Network {
  const moved = curves.map((curve) => ({ curve: moveCurve(curve, move) }));
  const growth = Math.max(...(move.factors ?? [1]).map(Math.abs));
  const scaled = options.tolerance === undefined ? options : { ...options, tolerance: growth * options.tolerance };
  return { ...createNetwork(moved, scaled, task).network, labels };
}

function throughArcs(curve: Curve): Curve {
  const { breaks } = pathOf(curve);
  const headingAt = (t: number): Vector => unit(evaluateCurve(curve, t).velocity) ?? ZERO;
  const points: number[] = [];
  for (let arc = 0; arc + 1 < breaks.length; arc++) {
    const [from, to] = [breaks[arc], breaks[arc + 1]];
    if (distance(headingAt(from - 1e-9), headingAt(from + 1e-9)) > 1e-4) {
      const message = 'Arcs that meet at an angle cannot be scaled unevenly. Make a curve of each arc.';
      throw new InputError('bad-curve', message);
    }
    for (let i = 0; i < POINTS_PER_ARC; i++)
      points.push(...pointOnCurve(curve, from + (i / POINTS_PER_ARC) * (to - from)));
  }
  if (!curve.closed) points.push(...pointOnCurve(curve, 1));
  return { ...curve, scheme: 'through', positions: Float64Array.from(points) };
}
