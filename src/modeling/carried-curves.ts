import { type Cage, vertexLabel } from '../mesh/cage';
import { type CageCurve, type CurveSource, edgesOfPath } from '../mesh/cage-curves';
import { traitsOf } from '../mesh/scheme-traits';
import { findEdge, topologyOf } from '../mesh/topology';
import { InputError } from '../numerics/input-error';
import { diagonalOf, distance, magnitudeOf, pointAt, subtract, ZERO } from '../numerics/vector';
import { createCurve, type Curve, pointOnCurve } from '../splines/curve';
import { type Move, movePoints } from './move-curves';

/** For a step that knows nothing of curves. `what` starts the sentence. */
export function assertNoCurves(cage: Cage, what: string): void {
  if (!cage.curves?.length || !traitsOf(cage).curves) return;
  throw new InputError(
    'has-curves',
    `${what} cannot keep the curves of a ${cage.scheme} cage. Change the curves, or choose catmull_clark with with_scheme.`,
  );
}

export function renumberCurves(curves: readonly CageCurve[] = [], renumber: (vertex: number) => number): CageCurve[] {
  return curves.map((curve) => ({ ...curve, vertices: curve.vertices.map(renumber) }));
}

/** Of curves that have come to run along the same edges, the first. */
export function distinctCurves(curves: readonly CageCurve[]): CageCurve[] {
  const seen = new Set<string>();
  return curves.filter((curve) => {
    const edges = edgesOfPath(curve).map(([a, b]) => `${Math.min(a, b)} ${Math.max(a, b)}`);
    const key = edges.sort().join();
    return !seen.has(key) && seen.add(key);
  });
}

/**
 * Those of an edited cage's curves that still run along its edges. Refuses the edit if that loses one that has an effect.
 * @param curves with -1 for a vertex that is gone
 */
export function intactCurves(edited: Cage, curves: readonly CageCurve[]): CageCurve[] {
  const topology = topologyOf(edited);
  const intact = curves.filter((curve) =>
    edgesOfPath(curve).every(([a, b]) => a >= 0 && b >= 0 && findEdge(topology, a, b) >= 0),
  );
  if (intact.length === curves.length || !traitsOf(edited).curves) return intact;
  const broken = curves.find((curve) => !intact.includes(curve)) as CageCurve;
  const vertex = broken.vertices.find((own) => own >= 0);
  const which = vertex === undefined ? 'a curve' : `the curve through vertex ${vertexLabel(edited, vertex)}`;
  throw new InputError(
    'breaks-curve',
    `This would remove edges that carry ${which}. Keep off the curves, or choose catmull_clark with with_scheme.`,
  );
}

/** A curve with its exact source moved, if it has one. */
export function moveCarriedCurve(curve: CageCurve, move: Move): CageCurve {
  return curve.source ? { ...curve, source: moveSource(curve.source, move) } : curve;
}

function moveSource({ curve, intervals, across }: CurveSource, move: Move): CurveSource {
  const [before, after] = [curve as Curve, createCurve(movePoints(curve.positions, move), curve as Curve)];
  // A curve whose shape depends on distances does not follow an uneven scale, and would leave those that it crosses.
  const tolerance = 1e-9 * diagonalOf(after.positions) + 1e-13 * magnitudeOf(after.positions);
  const follows = (t: number): boolean => {
    const moved = movePoints(Float64Array.from(pointOnCurve(before, t)), move);
    return distance(pointAt(moved, 0), pointOnCurve(after, t)) <= tolerance;
  };
  const isEven = new Set(move.factors?.map(Math.abs)).size <= 1;
  if (!isEven && !intervals.every((t, k) => follows(t) && follows((2 * t + intervals[k ^ 1]) / 3))) {
    throw new InputError(
      'breaks-curve',
      `An uneven scale changes the shape of a ${curve.scheme} curve, so the cage cannot keep it. Scale the curves, then loft them.`,
    );
  }
  return {
    curve: after,
    intervals,
    ...(across && { across: across.map((given) => given && subtract(move.motion(given), move.motion(ZERO))) }),
  };
}

/** The curves of a cage whose `vertices`, or all, are moved. An exact curve moves whole or not at all. */
export function movedCurves(cage: Cage, move: Move, vertices?: readonly number[]): CageCurve[] | undefined {
  const chosen = vertices && new Set(vertices);
  return cage.curves?.map((curve) => {
    const moving = curve.vertices.filter((vertex) => chosen?.has(vertex) ?? true);
    if (moving.length === curve.vertices.length) return moveCarriedCurve(curve, move);
    if (moving.length === 0 || !curve.source || cage.scheme !== 'combined') return curve;
    throw new InputError(
      'breaks-curve',
      `Vertex ${vertexLabel(cage, moving[0])} follows an exact curve, so it cannot move by itself. Change the curve.`,
    );
  });
}
