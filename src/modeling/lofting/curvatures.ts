import type { Cage } from '../../mesh/cage';
import { fanOf, nextCorner, previousCorner, topologyOf } from '../../mesh/topology';
import { axesAcross } from '../../numerics/directions';
import {
  add,
  cross,
  dot,
  length,
  pointAt,
  type Points,
  subtract,
  unit,
  type Vector,
  weightedSum,
  ZERO,
} from '../../numerics/vector';
import { curveWeightsAt } from '../../subdivision/lofted/curves';

/** The terms of a quadric through the origin: x, y, and three of second order. */
const TERMS = 5;

/** The other vertices of the faces round a vertex. */
export interface Surroundings {
  readonly vertex: number;
  /** Along its edges, in order. */
  readonly ring: readonly number[];
  /** Those and the ones across its faces. */
  readonly all: readonly number[];
}

/** How a cage bends at a vertex. */
export interface Bend {
  readonly normal: Vector;
  readonly area: number;
  /** The sum of the principal curvatures. */
  readonly curvature: number;
  /** How that changes as each of `all` rises above the vertex. */
  readonly weights: readonly number[];
}

/** For an inner vertex. */
export function surroundingsOf(cage: Cage, vertex: number): Surroundings {
  const topology = topologyOf(cage);
  const { around, cornerVertex } = topology;
  const fan = fanOf(topology, around.corners[around.offsets[vertex]]);
  const all = fan.flatMap((corner) => {
    const others: number[] = [];
    const last = previousCorner(topology, corner);
    for (let at = nextCorner(topology, corner); at !== last; at = nextCorner(topology, at))
      others.push(cornerVertex[at]);
    return others;
  });
  return { vertex, ring: fan.map((corner) => cornerVertex[nextCorner(topology, corner)]), all };
}

/**
 * Gives the limit of each vertex of a `lofted` cage that keeps its curves. How far a cage stands off its surface depends
 * on the size of its faces, so its own curvature would mislead.
 */
export function limitFinder(
  cage: Cage,
  inner: readonly Surroundings[],
  networkPoints: Points,
): (positions: Points) => Points {
  const onCurves = new Map<number, Vector>();
  cage.curves!.forEach(({ vertices }, path) =>
    vertices.forEach((vertex, k) => {
      const { indices, weights } = curveWeightsAt(cage, path, k);
      onCurves.set(vertex, weightedSum(networkPoints, indices, weights));
    }),
  );
  const masks = inner
    .filter(({ vertex }) => !onCurves.has(vertex))
    .map(({ vertex, ring, all }) => {
      const weights = [ring.length ** 2, ...all.map((other) => (ring.includes(other) ? 4 : 1))];
      const total = weights.reduce((sum, weight) => sum + weight);
      return { indices: [vertex, ...all], weights: weights.map((weight) => weight / total) };
    });
  return (positions) => {
    const limits = new Float64Array(positions.length);
    for (const [vertex, point] of onCurves) limits.set(point, 3 * vertex);
    for (const { indices, weights } of masks) limits.set(weightedSum(positions, indices, weights), 3 * indices[0]);
    return limits;
  };
}

/**
 * From the quadric that is nearest to the surroundings. They are laid in the tangent plane at their true distances, which
 * makes it exact on a sphere. Undefined where they fix no quadric.
 */
export function bendAt(positions: Points, { vertex, ring, all }: Surroundings): Bend | undefined {
  const origin = pointAt(positions, vertex);
  const spokeTo = (other: number): Vector => subtract(pointAt(positions, other), origin);
  const spokes = ring.map(spokeTo);
  const facing = spokes.reduce((sum, spoke, k) => add(sum, cross(spoke, spokes[(k + 1) % spokes.length])), ZERO);
  const normal = unit(facing);
  if (!normal) return undefined;
  const area = length(facing) / 4;
  const size = Math.sqrt(area);
  const [first, second] = axesAcross(normal);
  const matrix = new Float64Array(TERMS * TERMS);
  const equations = all.map((other) => {
    const spoke = spokeTo(other);
    const [a, b, reach] = [dot(spoke, first), dot(spoke, second), length(spoke) / size];
    const stretch = reach / Math.sqrt(a * a + b * b);
    const [x, y] = [a * stretch, b * stretch];
    // Near points count for more, and all alike as measures of curvature.
    const weight = 1 / (reach * reach * reach * reach);
    const terms = [x, y, (x * x) / 2, (y * y) / 2, x * y];
    for (let i = 0; i < TERMS; i++)
      for (let j = 0; j < TERMS; j++) matrix[TERMS * i + j] += weight * terms[i] * terms[j];
    return { terms, weight, height: dot(spoke, normal) };
  });
  const trace = solveSymmetric(matrix, [0, 0, 1, 1, 0]);
  if (!trace) return undefined;
  const weights = equations.map(
    ({ terms, weight }) => (weight / area) * terms.reduce((sum, term, i) => sum + term * trace[i], 0),
  );
  const curvature = equations.reduce((sum, { height }, k) => sum + weights[k] * height, 0);
  return Number.isFinite(curvature) ? { normal, area, curvature, weights } : undefined;
}

/** Elimination in place, since there is a system for every vertex in every round. Undefined unless it is definite. */
function solveSymmetric(matrix: Float64Array, right: number[]): number[] | undefined {
  for (let k = 0; k < TERMS; k++) {
    const pivot = matrix[TERMS * k + k];
    if (!(pivot > 1e-9)) return undefined;
    for (let i = 0; i < TERMS; i++) {
      if (i === k) continue;
      const factor = matrix[TERMS * i + k] / pivot;
      for (let j = k; j < TERMS; j++) matrix[TERMS * i + j] -= factor * matrix[TERMS * k + j];
      right[i] -= factor * right[k];
    }
  }
  return right.map((value, k) => value / matrix[TERMS * k + k]);
}
