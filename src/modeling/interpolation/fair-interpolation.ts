import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { energyMatrix, energyOf } from '../../analysis/energy';
import { type Cage, faceCountOf, vertexCountOf, vertexLabel, withPositions } from '../../mesh/cage';
import { incidenceOf, piecesOf } from '../../mesh/incidence';
import { topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { Minimizer } from '../../numerics/minimizer';
import { fromRows, onEachAxis, type SparseMatrix, type SparseRow } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import {
  axisOf,
  cross,
  distance,
  fromAxes,
  gatherPoints,
  pointAt,
  type Points,
  scale,
  translatePoints,
  unit,
  type Vector,
  weightedSum,
} from '../../numerics/vector';
import { baseLevelOf } from '../../subdivision/level';
import { sectorOf } from '../../subdivision/sector';
import { descendantOffsets, subdivide } from '../../subdivision/subdivide';
import { type Fit, limitAtVertex, limitRows, measureFit } from '../fit';

export interface NormalCondition {
  readonly vertex: number;
  readonly normal: Vector;
}

export interface FairOptions {
  /** Outward normals that the surface must have at some of the vertices. */
  readonly normals?: readonly NormalCondition[];
  /** The weight of stretching in the energy, 0 by default. */
  readonly membrane?: number;
  /** The weight of bending in the energy, 1 by default. */
  readonly bending?: number;
  /** Faces. Only the points inside them move, and only the vertices inside them are passed through. */
  readonly region?: readonly number[];
}

/** After two steps no two limit masks overlap, so the conditions always have a solution. */
const STEPS = 2;

/** The surface through `chosen` with the least energy (Halstead, Kass and DeRose 1993, section 4). */
export function interpolateFairly(cage: Cage, chosen: readonly number[], options: FairOptions, task: Task): Fit {
  const { membrane = 0, bending = 1, region } = options;
  if (!(membrane >= 0 && bending >= 0 && Number.isFinite(membrane + bending) && membrane + bending > 0)) {
    throw new InputError('bad-argument', 'The weights membrane and bending must not be negative, nor both 0.');
  }
  const fine = subdivide(cage, STEPS, task);
  const isFree = freeVertices(cage, fine, region);
  const vertices = chosen.filter((vertex) => isFree[vertex]);
  const pieces = piecesOf(topologyOf(fine));
  // With nothing to hold it, a piece would shrink to a point.
  const isHeld = new Uint8Array(isFree.length);
  for (const vertex of vertices) isHeld[vertex] = 1;
  for (const piece of pieces) {
    if (piece.every((vertex) => isFree[vertex] && !isHeld[vertex])) for (const vertex of piece) isFree[vertex] = 0;
  }
  const normals = (options.normals ?? []).map((condition) => checkedNormal(fine, condition, isFree));
  const rows = limitRows(fine, vertices);
  const targets = gatherPoints(cage.positions, vertices);
  const total = membrane + bending;
  const energy = energyMatrix(fine, { membrane: membrane / total, bending: bending / total }, task);

  // Solved near the origin, where the coordinates have the most digits to spare.
  const anchor = pointAt(fine.positions, fine.faceVertices[0]);
  const [start, goals] = [fine.positions, targets].map((points) => translatePoints(points, scale(anchor, -1)));
  let solved: Points;
  if (normals.length === 0) {
    const minimizer = new Minimizer(energy, rows, isFree, task);
    solved = fromAxes((axis) => minimizer.solve(axisOf(start, axis), axisOf(goals, axis)));
  } else {
    // A normal ties x, y and z together.
    const conditions = withTangentRows(fine, rows, normals);
    const values = new Float64Array(conditions.rowCount);
    values.set(goals);
    const isFreeAxis = Uint8Array.from(start, (_, i) => isFree[Math.floor(i / 3)]);
    solved = new Minimizer(onEachAxis(energy), conditions, isFreeAxis, task).solve(start, values);
  }
  const positions = fine.positions.map((value, i) => (isFree[Math.floor(i / 3)] ? solved[i] + anchor[i % 3] : value));

  const fit = {
    ...measureFit(withPositions(fine, positions), rows, targets),
    energy: total * energyOf(energy, positions),
  };
  const collapsed = pieces.find((piece) => hasCollapsed(fine, positions, piece));
  if (collapsed) {
    const place = `round vertex ${vertexLabel(cage, collapsed[0])}`;
    return {
      ...fit,
      shortfall: `The piece ${place} has collapsed, since its chosen vertices lie in one plane or line. Choose more.`,
    };
  }
  const missed = normals.find((condition) => !hasNormal(fit.cage, condition));
  if (!missed) return fit;
  const place = `at vertex ${vertexLabel(cage, missed.vertex)}`;
  return {
    ...fit,
    shortfall: `The surface faces away from the normal ${place}. Choose one nearer to where the cage faces.`,
  };
}

/** An open piece may become flat. Anything less, or a flat closed one, is no longer a shape. */
function hasCollapsed(fine: Cage, positions: Points, piece: readonly number[]): boolean {
  const { openEdges } = incidenceOf(topologyOf(fine));
  const [before, after] = [fine.positions, positions].map((points) => spreadsOf(gatherPoints(points, piece)));
  const axis = piece.some((vertex) => openEdges[vertex] > 0) ? 1 : 2;
  return before[axis] > 1e-6 * before[0] && after[axis] < 1e-3 * before[axis];
}

/** The standard deviations along the principal axes, from the largest down. */
function spreadsOf(points: Points): number[] {
  const rows = Matrix.from1DArray(points.length / 3, 3, points).center('column');
  const { realEigenvalues } = new EigenvalueDecomposition(rows.transpose().mmul(rows), { assumeSymmetric: true });
  return realEigenvalues.map((value) => Math.sqrt(Math.max(0, value) / rows.rows)).sort((a, b) => b - a);
}

function freeVertices(cage: Cage, fine: Cage, region: readonly number[] | undefined): Uint8Array {
  const isFree = new Uint8Array(vertexCountOf(fine));
  for (const vertex of fine.faceVertices) isFree[vertex] = 1;
  if (!region) return isFree;
  const inside = new Set(region);
  const children = descendantOffsets(cage, STEPS);
  for (let face = 0; face < faceCountOf(cage); face++) {
    if (inside.has(face)) continue;
    const corners = fine.faceVertices.subarray(fine.faceOffsets[children[face]], fine.faceOffsets[children[face + 1]]);
    for (const vertex of corners) isFree[vertex] = 0;
  }
  return isFree;
}

function checkedNormal(fine: Cage, { vertex, normal }: NormalCondition, isFree: Uint8Array): NormalCondition {
  const refuse = (problem: string): InputError =>
    new InputError('bad-argument', `The normal at vertex ${vertexLabel(fine, vertex)} ${problem}.`);
  const direction = normal.every(Number.isFinite) ? unit(normal) : undefined;
  if (!direction) throw refuse('has no direction');
  if (!isFree[vertex]) throw refuse('is outside the region');
  const level = baseLevelOf(fine);
  const { offsets, corners } = topologyOf(fine).around;
  if (sectorOf(level, corners[offsets[vertex]]).corners.length < level.faceCounts[vertex]) {
    throw refuse('cannot be set, because a sharp edge gives the vertex more than one');
  }
  return { vertex, normal: direction };
}

/** The position rows for all three axes, then two rows for each normal, which make both tangents orthogonal to it. */
function withTangentRows(fine: Cage, positionRows: SparseMatrix, normals: readonly NormalCondition[]): SparseMatrix {
  const { rowCount, columnCount, offsets, columns, values } = onEachAxis(positionRows);
  const rows = Array.from({ length: rowCount }, (_, row): SparseRow => ({
    columns: columns.subarray(offsets[row], offsets[row + 1]),
    values: values.subarray(offsets[row], offsets[row + 1]),
  }));
  for (const { vertex, normal } of normals) {
    const { vertices, along, across } = limitAtVertex(fine, vertex);
    for (const mask of [along, across]) {
      const size = Math.hypot(...mask) || 1;
      rows.push({
        columns: Array.from(vertices).flatMap((point) => [3 * point, 3 * point + 1, 3 * point + 2]),
        values: Array.from(mask).flatMap((weight) => scale(normal, weight / size)),
      });
    }
  }
  return fromRows(rows, columnCount);
}

/** The rows fix only the tangent plane, not which of its sides is outside. */
function hasNormal(cage: Cage, { vertex, normal }: NormalCondition): boolean {
  const { vertices, along, across } = limitAtVertex(cage, vertex);
  const reached = unit(
    cross(weightedSum(cage.positions, vertices, along), weightedSum(cage.positions, vertices, across)),
  );
  return reached !== undefined && distance(reached, normal) < 1e-6;
}
