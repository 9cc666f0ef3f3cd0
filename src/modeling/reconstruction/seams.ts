import type { Cage } from '../../mesh/cage';
import { findEdge, nextCorner, previousCorner, topologyOf } from '../../mesh/topology';
import { angleBetween } from '../../numerics/directions';
import { alongDirection } from '../../numerics/normal-equations';
import type { SparseRow } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import { add, distance, dot, length, cross, pointAt, unit, weightedSum } from '../../numerics/vector';
import { type LimitSurface, limitSurfaceOf } from '../../subdivision/limit-surface';
import { DOMAIN_CORNERS } from '../../surface/surface';
import type { ControlMesh } from './control-mesh';
import type { Layout } from './layout';

/** An edge of the cage that is tagged sharp so that it follows a curve, although the surface should be smooth there. */
export interface SeamEdge {
  /** The corner that starts the edge, in the face to its left. */
  readonly corner: number;
  /** How many edges lie between it and the nearest junction. */
  readonly depth: number;
  /** That junction's vertex. */
  readonly node: number;
  /** False for the crease that halves a wide corner. */
  readonly isOnCurve: boolean;
}

export function seamsOf({ cage, chains, halvings }: ControlMesh, { strands }: Layout): SeamEdge[] {
  const topology = topologyOf(cage);
  const cornerOf = (a: number, b: number): number => topology.edgeCorner[findEdge(topology, a, b)];
  const onCurves = chains.flatMap((chain, strand) => {
    if (!strands[strand].isSmooth) return [];
    return chain.slice(1).map((vertex, k) => {
      const rest = chain.length - 2 - k;
      const depth = strands[strand].start < 0 ? Infinity : Math.min(k, rest);
      return {
        corner: cornerOf(chain[k], vertex),
        depth,
        node: k <= rest ? chain[0] : chain[chain.length - 1],
        isOnCurve: true,
      };
    });
  });
  return [
    ...onCurves,
    ...halvings.map(({ node, dart }) => ({ corner: cornerOf(node, dart), depth: 0, node, isOnCurve: false })),
  ];
}

/**
 * The edge's two triangles make a parallelogram when this is zero. The crease rules then agree with the smooth ones
 * (Schweitzer 1996, section 4.9).
 */
export function parallelogramRow(cage: Cage, { corner }: SeamEdge): SparseRow {
  const topology = topologyOf(cage);
  const other = topology.twin[corner];
  const corners = [previousCorner(topology, corner), previousCorner(topology, other), corner, other];
  return { columns: corners.map((at) => topology.cornerVertex[at]), values: [1, 1, -1, -1] };
}

/** The same point of an edge in the faces on its two sides. */
function placesOn(cage: Cage, corner: number, share: number): { patch: number; side: number; u: number; v: number }[] {
  return [corner, topologyOf(cage).twin[corner]].map((at, isTwin) => {
    const [from, to] = [at, at + 1].map((k) => DOMAIN_CORNERS.triangle[k % 3]);
    const s = isTwin ? 1 - share : share;
    return {
      patch: Math.floor(at / 3),
      side: at % 3,
      u: from[0] + s * (to[0] - from[0]),
      v: from[1] + s * (to[1] - from[1]),
    };
  });
}

const PULLED_SHARES = [0.1, 0.3, 0.5, 0.7, 0.9];

/**
 * Rows that give the angle between the two sides at places along an edge, to first order about the cage's present
 * shape, times the edge's length. Beside a junction no linear condition makes that zero, so it is made small.
 */
export function jumpRows(surface: LimitSurface, { corner }: SeamEdge): SparseRow[] {
  const { cage } = surface;
  const topology = topologyOf(cage);
  const [a, b] = [corner, nextCorner(topology, corner)].map((at) => pointAt(cage.positions, topology.cornerVertex[at]));
  return PULLED_SHARES.flatMap((share) => {
    const sides = placesOn(cage, corner, share).map(({ patch, side, u, v }) => {
      const { vertices, du, dv } = surface.weightsAt(patch, u, v);
      const towards = (step: number): Float64Array => {
        const [from, to] = [side, side + step].map((k) => DOMAIN_CORNERS.triangle[k % 3]);
        return du.map((weight, k) => weight * (to[0] - from[0]) + dv[k] * (to[1] - from[1]));
      };
      const [along, inward] = [1, 2].map((step) => weightedSum(cage.positions, vertices, towards(step)));
      const normal = cross(along, inward);
      return { vertices, weights: towards(2), normal, reach: length(normal) / length(along) };
    });
    const [left, right] = sides.map(({ normal }) => unit(normal));
    if (!left || !right || dot(left, right) <= 0) return [];
    const columns = sides.flatMap(({ vertices }) => [...vertices]);
    const span = Math.min(distance(a, b), sides[0].reach, sides[1].reach);
    const values = sides.flatMap(({ weights, reach }) => [...weights].map((weight) => (weight * span) / reach));
    return [alongDirection({ columns, values }, unit(add(left, right))!)];
  });
}

const MEASURED_SHARES = { near: [0.01, 0.1, 0.2, 0.4, 0.6, 0.8, 0.9, 0.99], far: [0.1, 0.6] };

/** The largest angles between the normals on the two sides, within two spans of a junction and beyond. */
export function measureJumps(
  cage: Cage,
  seams: readonly SeamEdge[],
  split: number,
  task: Task,
): { near: number; far: number } {
  const surface = limitSurfaceOf(cage);
  const jumps = { near: 0, far: 0 };
  seams.forEach(({ corner, depth }, index) => {
    task.step('Measuring', index / seams.length);
    const zone = depth < 2 * split ? 'near' : 'far';
    for (const share of MEASURED_SHARES[depth < 2 ? 'near' : 'far']) {
      const [left, right] = placesOn(cage, corner, share).map(
        ({ patch, u, v }) => surface.evaluate(patch, u, v).normal,
      );
      jumps[zone] = Math.max(jumps[zone], angleBetween(left, right));
    }
  });
  return jumps;
}
