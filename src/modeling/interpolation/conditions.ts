import { type Cage, usedPoints, vertexCountOf, vertexLabel } from '../../mesh/cage';
import { incidenceOf } from '../../mesh/incidence';
import { LIMITS } from '../../mesh/limits';
import { topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { fromRows, onEachAxis, rowsOf, type SparseMatrix, type SparseRow } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import {
  cross,
  diagonalOf,
  distance,
  magnitudeOf,
  pointAt,
  type Points,
  scale,
  unit,
  type Vector,
  weightedSum,
} from '../../numerics/vector';
import { baseLevelOf } from '../../subdivision/level';
import { sectorOf } from '../../subdivision/sector';
import { type VertexLimit, vertexLimit } from '../../subdivision/vertex-limit';
import { limitAtVertex, missesOf, type Targets } from '../fit';
import { perpendicularTo } from '../rotation';
import { cornerAfterSteps, type Place, placeLabel, type PlaceWeights, weightsAfterSteps } from './places';

export type NormalCondition = Place & { readonly normal: Vector };
export type VectorCondition = Place & { readonly vector: Vector };

/** What a surface must do besides passing through vertices. Places are those of the cage that was given. */
export interface Requirements {
  /** Points to pass through. One at a vertex replaces that vertex as the target. */
  readonly points?: readonly VectorCondition[];
  /** Outward normals. */
  readonly normals?: readonly NormalCondition[];
  /** The directions of the derivatives by u and by v. */
  readonly uTangents?: readonly VectorCondition[];
  readonly vTangents?: readonly VectorCondition[];
}

/** A normal or a tangent. Its rows fix only a line, so which way it points is checked afterwards. */
interface Direction {
  readonly name: string;
  readonly wanted: Vector;
  /** On x, y and z of all points; each must give 0. */
  readonly rows: readonly SparseRow[];
  reached(positions: Points): Vector;
}

/** Requirements as linear equations on the points of a cage. */
export interface Conditions extends Targets {
  readonly directions: readonly Direction[];
}

/** Errors up to this fraction of the cage's diagonal count as interpolation. */
const TOLERANCE = 1e-9;

/** In radians. */
const ANGLE_TOLERANCE = 1e-6;

export function toleranceOf(cage: Cage): number {
  const points = usedPoints(cage);
  return TOLERANCE * diagonalOf(points) + 1e-14 * magnitudeOf(points);
}

export function assertOnSurface(cage: Cage, vertices: Iterable<number>): void {
  const { faces } = incidenceOf(topologyOf(cage));
  for (const vertex of vertices) {
    if (faces[vertex] === undefined) {
      throw new InputError('no-such-vertex', `There is no vertex ${vertex}; they are 0 to ${vertexCountOf(cage) - 1}.`);
    }
    if (faces[vertex] === 0) {
      const message = `Vertex ${vertexLabel(cage, vertex)} belongs to no face, so no surface can reach it.`;
      throw new InputError('unused-vertex', message);
    }
  }
}

export function verticesAmong(places: readonly Place[]): number[] {
  return places.flatMap((place) => ('vertex' in place ? place.vertex : []));
}

/** Where each of `vertices` must end up: on itself, unless one of `points` is at it. */
export function targetsOf(cage: Cage, vertices: readonly number[], { points = [] }: Requirements): VectorCondition[] {
  const targets = new Map(vertices.map((vertex) => [vertex, pointAt(cage.positions, vertex)]));
  const given = new Set<number>();
  for (const point of points) {
    const name = `The point at ${placeLabel(cage, point)}`;
    if (!point.vector.every((value) => Math.abs(value) <= LIMITS.coordinate)) {
      const range = `±${LIMITS.coordinate.toExponential()}`;
      throw new InputError('bad-coordinate', `${name} must have coordinates within ${range}.`);
    }
    if (!('vertex' in point)) continue;
    if (given.has(point.vertex)) throw new InputError('bad-argument', `${name} is given twice. Remove one.`);
    given.add(point.vertex);
    targets.set(point.vertex, point.vector);
  }
  return [
    ...Array.from(targets, ([vertex, vector]) => ({ vertex, vector })),
    ...points.filter((point) => !('vertex' in point)),
  ];
}

/** A cage, and what some steps of subdivision make of it. */
export interface Refined {
  readonly cage: Cage;
  readonly fine: Cage;
  readonly steps: number;
}

/** @param targets all the points to pass through, as `targetsOf` gives them */
export function conditionsOn(
  { cage, fine, steps }: Refined,
  targets: readonly VectorCondition[],
  { normals = [], uTangents = [], vTangents = [] }: Requirements,
  task: Task,
): Conditions {
  const count = targets.length + normals.length + uTangents.length + vTangents.length;
  let done = 0;
  const weightsAt = (place: Place): PlaceWeights => {
    task.step('Setting up the conditions', done++ / count);
    return 'vertex' in place
      ? weightsOf(limitAtVertex(fine, place.vertex))
      : weightsAfterSteps(cage, place, fine, steps);
  };

  const normalAt = (condition: NormalCondition): Direction => {
    const name = `normal at ${placeLabel(cage, condition)}`;
    const wanted = directionOf(name, condition.normal);
    if ('vertex' in condition && hasSeveralNormals(fine, condition.vertex)) {
      const advice = 'Set it for one side, at the corner of a face, as in [face, 0, 0, normal].';
      const problem = 'cannot be set, because a sharp edge gives the vertex more than one';
      throw new InputError('bad-argument', `The ${name} ${problem}. ${advice}`);
    }
    // At a vertex, du and dv may be parallel, as they are where a single face lies inside a crease.
    const corner = 'vertex' in condition ? undefined : cornerAfterSteps(cage, condition, fine, steps);
    const { vertices, du, dv } =
      corner === undefined ? weightsAt(condition) : weightsOf(vertexLimit(baseLevelOf(fine), corner));
    return {
      name,
      wanted,
      rows: [du, dv].map((mask) => componentRow(vertices, mask, wanted)),
      reached: (positions) => cross(weightedSum(positions, vertices, du), weightedSum(positions, vertices, dv)),
    };
  };

  const tangentAt = (condition: VectorCondition, by: 'u' | 'v'): Direction => {
    const name = `${by} tangent at ${placeLabel(cage, condition)}`;
    if ('vertex' in condition) {
      const advice = 'Give it on one of them, as in [face, 0, 0, direction].';
      throw new InputError('bad-argument', `The ${name} differs from face to face. ${advice}`);
    }
    const wanted = directionOf(name, condition.vector);
    const { vertices, [`d${by}` as const]: mask } = weightsAt(condition);
    const side = perpendicularTo(wanted);
    return {
      name,
      wanted,
      rows: [side, cross(wanted, side)].map((axis) => componentRow(vertices, mask, axis)),
      reached: (positions) => weightedSum(positions, vertices, mask),
    };
  };

  const rows = targets.map(weightsAt).map(({ vertices, position }) => ({ columns: vertices, values: position }));
  return {
    rows: fromRows(rows, vertexCountOf(fine)),
    places: targets,
    targets: Float64Array.from(targets.flatMap(({ vector }) => vector)),
    directions: [
      ...normals.map(normalAt),
      ...uTangents.map((condition) => tangentAt(condition, 'u')),
      ...vTangents.map((condition) => tangentAt(condition, 'v')),
    ],
  };
}

/** All the conditions as equations on flat points: three for each target, then those of the directions. */
export function coupledEquations({ rows, targets, directions }: Conditions): [SparseMatrix, Float64Array] {
  const all = [...rowsOf(onEachAxis(rows)), ...directions.flatMap((direction) => direction.rows)];
  const values = new Float64Array(all.length);
  values.set(targets);
  return [fromRows(all, 3 * rows.columnCount), values];
}

/** Says which condition the surface does not meet, and what to do. */
export function shortfallOf(cage: Cage, conditions: Conditions, positions: Points): string | undefined {
  const { rows, places, targets, directions } = conditions;
  const misses = missesOf(positions, rows, targets);
  const worst = magnitudeOf(misses);
  if (!(worst <= toleranceOf(cage) + 1e-14 * magnitudeOf(targets))) {
    const miss = `misses ${placeLabel(cage, places[Math.max(0, misses.indexOf(worst))])} by ${rounded(worst)}`;
    return `The conditions contradict each other: the surface ${miss}. Remove one of those near it.`;
  }
  for (const { name, wanted, reached } of directions) {
    const direction = unit(reached(positions));
    if (direction && distance(direction, wanted) < ANGLE_TOLERANCE) continue;
    if (direction && distance(direction, scale(wanted, -1)) < ANGLE_TOLERANCE) {
      return `The surface faces away from the ${name}. Choose one nearer to that of the cage.`;
    }
    return `The ${name} contradicts the other conditions there. Remove one of them.`;
  }
  return undefined;
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

export function directionOf(name: string, vector: Vector): Vector {
  const direction = vector.every(Number.isFinite) ? unit(vector) : undefined;
  if (!direction) throw new InputError('bad-argument', `The ${name} has no direction.`);
  return direction;
}

function weightsOf({ vertices, position, along, across }: VertexLimit): PlaceWeights {
  return { vertices, position, du: along, dv: across };
}

function hasSeveralNormals(cage: Cage, vertex: number): boolean {
  const level = baseLevelOf(cage);
  const { offsets, corners } = topologyOf(cage).around;
  return sectorOf(level, corners[offsets[vertex]]).corners.length < level.faceCounts[vertex];
}

/** The row of unit length that gives a mask's component along `axis`, up to a factor. */
function componentRow(vertices: ArrayLike<number>, mask: Float64Array, axis: Vector): SparseRow {
  const size = Math.hypot(...mask) || 1;
  return {
    columns: Array.from(vertices).flatMap((point) => [3 * point, 3 * point + 1, 3 * point + 2]),
    values: Array.from(mask).flatMap((weight) => scale(axis, weight / size)),
  };
}

export function hasDirections({ normals = [], uTangents = [], vTangents = [] }: Requirements): boolean {
  return normals.length + uTangents.length + vTangents.length > 0;
}
