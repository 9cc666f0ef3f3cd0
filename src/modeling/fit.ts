import { type Deviation, deviationAtSites } from '../analysis/deviation';
import type { Cage } from '../mesh/cage';
import { formatCount } from '../mesh/limits';
import { traitsOf } from '../mesh/scheme-traits';
import { topologyOf } from '../mesh/topology';
import { areaVectorOf } from '../numerics/directions';
import { InputError } from '../numerics/input-error';
import { fromRows, type SparseMatrix, times } from '../numerics/sparse';
import { axisOf, distance, dot, fromAxes, pointAt, type Points } from '../numerics/vector';
import { baseLevelOf } from '../subdivision/level';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { ShapeSurface } from '../subdivision/shape-surface';
import { type VertexLimit, vertexLimit } from '../subdivision/vertex-limit';
import type { Place } from './interpolation/places';
import { pointsOfFace } from './regions';

/** A fitted cage, and how far its limit surface is from what was asked. */
export interface Fit {
  readonly cage: Cage;
  readonly maxError: number;
  readonly rmsError: number;
  /** The fairness energy, for methods that minimise one. */
  readonly energy?: number;
  /** Says what was missed and what to do, if the fit did not meet its conditions. */
  readonly shortfall?: string;
  /** Doubts about a result that does meet them. */
  readonly warnings?: readonly Warning[];
}

export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** A fit whose errors can be shown on its surface. */
export interface MeasuredFit extends Fit {
  readonly deviation: Deviation;
}

/** The limit at a vertex that belongs to some face. */
export function limitAtVertex(cage: Cage, vertex: number): VertexLimit {
  // The levels of any other family have the weights of a scheme that only splits faces alike.
  if (!(limitSurfaceOf(cage) instanceof ShapeSurface)) {
    const problem = traitsOf(cage).interpolating
      ? `Under ${cage.scheme} the surface passes through its vertices already, and takes no other conditions.`
      : `Under ${cage.scheme} the surface cannot be held at its vertices.`;
    throw new InputError('wrong-scheme', `${problem} Choose catmull_clark or loop with with_scheme.`);
  }
  const { offsets, corners } = topologyOf(cage).around;
  return vertexLimit(baseLevelOf(cage), corners[offsets[vertex]]);
}

/** A row for each of `vertices` that gives its limit point from the cage's points. */
export function limitRows(cage: Cage, vertices: readonly number[]): SparseMatrix {
  const limits = vertices.map((vertex) => limitAtVertex(cage, vertex));
  return fromRows(
    limits.map((limit) => ({ columns: limit.vertices, values: limit.position })),
    cage.positions.length / 3,
  );
}

/** The points that `rows` make of `positions`. */
export function pointsBy(rows: SparseMatrix, positions: Points): Points {
  return fromAxes((axis) => times(rows, axisOf(positions, axis)));
}

/** How far from each target the point is that its row gives. */
export function missesOf(positions: Points, rows: SparseMatrix, targets: Points): Float64Array {
  const reached = pointsBy(rows, positions);
  return new Float64Array(rows.rowCount).map((_, row) => distance(pointAt(reached, row), pointAt(targets, row)));
}

/** Points to pass through, each with the row that gives the surface at its place. */
export interface Targets {
  readonly rows: SparseMatrix;
  readonly places: readonly Place[];
  readonly targets: Points;
}

export function measureFit(cage: Cage, { rows, places, targets }: Targets): MeasuredFit {
  const [one, several] = places.every((place) => 'vertex' in place) ? ['vertex', 'vertices'] : ['point', 'points'];
  const from = `the ${formatCount(rows.rowCount)} ${rows.rowCount === 1 ? one : several}`;
  const deviation = deviationAtSites(from, targets, missesOf(cage.positions, rows, targets));
  return { cage, maxError: deviation.max, rmsError: deviation.rms, deviation };
}

/** True when a face of the cage has come to face the other way. */
export function hasTurnedOver(before: Cage, after: Cage, face: number): boolean {
  return dot(areaVectorOf(pointsOfFace(before, face)), areaVectorOf(pointsOfFace(after, face))) < 0;
}
