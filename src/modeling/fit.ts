import type { Cage } from '../mesh/cage';
import { topologyOf } from '../mesh/topology';
import { fromRows, type SparseMatrix, times } from '../numerics/sparse';
import { axisOf, distance, fromAxes, pointAt, type Points } from '../numerics/vector';
import { baseLevelOf } from '../subdivision/level';
import { type VertexLimit, vertexLimit } from '../subdivision/vertex-limit';

/** A fitted cage, and how far its limit surface is from what was asked. */
export interface Fit {
  readonly cage: Cage;
  readonly maxError: number;
  readonly rmsError: number;
  /** The fairness energy, for methods that minimise one. */
  readonly energy?: number;
  /** Says what was missed and what to do, if the fit did not meet its conditions. */
  readonly shortfall?: string;
}

/** The limit at a vertex that belongs to some face. */
export function limitAtVertex(cage: Cage, vertex: number): VertexLimit {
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

export function measureFit(cage: Cage, rows: SparseMatrix, targets: Points): Fit {
  const reached = fromAxes((axis) => times(rows, axisOf(cage.positions, axis)));
  let maxError = 0;
  let squares = 0;
  for (let row = 0; row < rows.rowCount; row++) {
    const error = distance(pointAt(reached, row), pointAt(targets, row));
    maxError = Math.max(maxError, error);
    squares += error * error;
  }
  return { cage, maxError, rmsError: Math.sqrt(squares / Math.max(1, rows.rowCount)) };
}
