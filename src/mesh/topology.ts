import { HEAP, type Memory, withScratch } from '../numerics/memory';
import { type Cage, sameTopology, vertexCountOf } from './cage';

/**
 * Connectivity in flat arrays. A corner is a vertex of one face, and stands also for the half-edge that leaves it.
 *
 *            o <---------- o
 *            |             ^
 *   previous |    face     | next
 *            v             |
 *     vertex o ----------> o
 *                 corner
 *            o <---------- o
 *                  twin
 */
export interface Topology {
  readonly vertexCount: number;
  readonly faceCount: number;
  readonly edgeCount: number;
  /** The number of sides if all faces have the same, otherwise 0. */
  readonly faceSize: number;
  readonly faceOffsets: Int32Array;
  readonly cornerVertex: Int32Array;
  readonly cornerFace: Int32Array;
  readonly cornerEdge: Int32Array;
  /** The opposite half-edge, or -1 at a boundary or non-manifold edge. */
  readonly twin: Int32Array;
  /** The start and the end of each edge. */
  readonly edgeVertices: Int32Array;
}

export const INTERIOR_EDGE = 0;
export const BOUNDARY_EDGE = 1;
/** More than two faces, two that run the same way, twice in one face, or from a vertex to itself. */
export const NON_MANIFOLD_EDGE = 2;

/** The topology of a cage, which may be irregular in ways that refinement never adds to. */
export interface CageTopology extends Topology {
  readonly edgeKind: Uint8Array;
  readonly edgeFaceCounts: Int32Array;
  /** The first corner on each edge. It runs from the edge's start to its end. */
  readonly edgeCorner: Int32Array;
  readonly around: CornersAround;
}

/** The corners at vertex v are `corners[offsets[v] .. offsets[v + 1])`, in ascending order. */
export interface CornersAround {
  readonly offsets: Int32Array;
  readonly corners: Int32Array;
}

export function nextCorner(topology: Topology, corner: number): number {
  if (topology.faceSize === 4) return (corner & ~3) | ((corner + 1) & 3);
  if (topology.faceSize === 3) return corner % 3 === 2 ? corner - 2 : corner + 1;
  const face = topology.cornerFace[corner];
  return corner + 1 < topology.faceOffsets[face + 1] ? corner + 1 : topology.faceOffsets[face];
}

export function previousCorner(topology: Topology, corner: number): number {
  if (topology.faceSize === 4) return (corner & ~3) | ((corner + 3) & 3);
  if (topology.faceSize === 3) return corner % 3 === 0 ? corner + 2 : corner - 1;
  const face = topology.cornerFace[corner];
  return corner > topology.faceOffsets[face] ? corner - 1 : topology.faceOffsets[face + 1] - 1;
}

/** The next corner counter-clockwise round the same vertex, or -1. */
export function turnLeft(topology: Topology, corner: number): number {
  return topology.twin[previousCorner(topology, corner)];
}

/** The next corner clockwise round the same vertex, or -1. */
export function turnRight(topology: Topology, corner: number): number {
  const twin = topology.twin[corner];
  return twin < 0 ? -1 : nextCorner(topology, twin);
}

export function sidesOf(topology: Topology, face: number): number {
  return topology.faceOffsets[face + 1] - topology.faceOffsets[face];
}

/** 0 if the corner is at the start of its edge, 1 if at the end. */
export function endOfEdge(topology: Topology, corner: number): number {
  return topology.edgeVertices[2 * topology.cornerEdge[corner]] === topology.cornerVertex[corner] ? 0 : 1;
}

/** The corners that can be reached by turning round a vertex, counter-clockwise; from `corner` if they close up. */
export function fanOf(topology: Topology, corner: number): number[] {
  let first = corner;
  for (let right = turnRight(topology, first); right >= 0; right = turnRight(topology, first)) {
    first = right;
    if (first === corner) break;
  }
  const fan = [first];
  for (let left = turnLeft(topology, first); left >= 0 && left !== first; left = turnLeft(topology, left)) {
    fan.push(left);
  }
  return fan;
}

/** Groups the items 0, 1, ... by their keys, with a counting sort. */
export function groupBy(keys: Int32Array, keyCount: number, memory: Memory = HEAP): CornersAround {
  const offsets = memory.ints(keyCount + 2);
  for (let item = 0; item < keys.length; item++) offsets[keys[item] + 2]++;
  for (let key = 0; key < keyCount; key++) offsets[key + 2] += offsets[key + 1];
  const corners = memory.ints(keys.length);
  for (let item = 0; item < keys.length; item++) corners[offsets[keys[item] + 1]++] = item;
  return { offsets: offsets.subarray(0, keyCount + 1), corners };
}

export function cornersAround(topology: Topology): CornersAround {
  return groupBy(topology.cornerVertex, topology.vertexCount);
}

/** For each corner, the first corner between the same two vertices. Linear in the size, whatever the valences. */
function firstCornersOnEdges(from: Int32Array, to: Int32Array, vertexCount: number, memory: Memory): Int32Array {
  const lower = memory.ints(from.length);
  for (let corner = 0; corner < from.length; corner++) lower[corner] = Math.min(from[corner], to[corner]);
  const { corners } = groupBy(lower, vertexCount, memory);
  const first = memory.ints(from.length);
  const reachedBy = memory.ints(vertexCount).fill(-1);
  for (let i = 0; i < corners.length; i++) {
    const corner = corners[i];
    const upper = Math.max(from[corner], to[corner]);
    if (reachedBy[upper] < 0 || lower[reachedBy[upper]] !== lower[corner]) reachedBy[upper] = corner;
    first[corner] = reachedBy[upper];
  }
  return first;
}

/** Finds the edges of a face list, and judges them manifold or not as OpenSubdiv does. */
export function connect(faceOffsets: Int32Array, cornerVertex: Int32Array, vertexCount: number): CageTopology {
  return withScratch((scratch) => connectWith(faceOffsets, cornerVertex, vertexCount, scratch));
}

function connectWith(
  faceOffsets: Int32Array,
  cornerVertex: Int32Array,
  vertexCount: number,
  scratch: Memory,
): CageTopology {
  const faceCount = faceOffsets.length - 1;
  const cornerCount = cornerVertex.length;
  const cornerFace = new Int32Array(cornerCount);
  const target = scratch.ints(cornerCount);
  let faceSize = faceCount > 0 ? faceOffsets[1] : 0;
  for (let face = 0; face < faceCount; face++) {
    const start = faceOffsets[face];
    const end = faceOffsets[face + 1];
    if (end - start !== faceSize) faceSize = 0;
    for (let corner = start; corner < end; corner++) {
      cornerFace[corner] = face;
      target[corner] = cornerVertex[corner + 1 < end ? corner + 1 : start];
    }
  }

  const first = firstCornersOnEdges(cornerVertex, target, vertexCount, scratch);
  const cornerEdge = new Int32Array(cornerCount);
  const edgeCorner = scratch.ints(cornerCount);
  const lastCorner = scratch.ints(cornerCount);
  const edgeFaceCounts = scratch.ints(cornerCount);
  const edgeKind = scratch.bytes(cornerCount);
  let edgeCount = 0;
  for (let corner = 0; corner < cornerCount; corner++) {
    let edge = cornerEdge[first[corner]];
    const isLoop = cornerVertex[corner] === target[corner];
    const isRepeat = first[corner] < corner && cornerFace[lastCorner[edge]] === cornerFace[corner];
    if (first[corner] === corner || isLoop || isRepeat) {
      if (isRepeat) edgeKind[edge] = NON_MANIFOLD_EDGE;
      edge = edgeCount++;
      edgeCorner[edge] = corner;
      edgeKind[edge] = isLoop || isRepeat ? NON_MANIFOLD_EDGE : BOUNDARY_EDGE;
    } else {
      const isOpposite = cornerVertex[corner] !== cornerVertex[edgeCorner[edge]];
      edgeKind[edge] = edgeKind[edge] === BOUNDARY_EDGE && isOpposite ? INTERIOR_EDGE : NON_MANIFOLD_EDGE;
    }
    cornerEdge[corner] = edge;
    lastCorner[edge] = corner;
    edgeFaceCounts[edge]++;
  }

  const twin = new Int32Array(cornerCount).fill(-1);
  const edgeVertices = new Int32Array(2 * edgeCount);
  for (let edge = 0; edge < edgeCount; edge++) {
    edgeVertices[2 * edge] = cornerVertex[edgeCorner[edge]];
    edgeVertices[2 * edge + 1] = target[edgeCorner[edge]];
    if (edgeKind[edge] !== INTERIOR_EDGE) continue;
    twin[edgeCorner[edge]] = lastCorner[edge];
    twin[lastCorner[edge]] = edgeCorner[edge];
  }
  return {
    vertexCount,
    faceCount,
    edgeCount,
    faceSize,
    faceOffsets,
    cornerVertex,
    cornerFace,
    cornerEdge,
    twin,
    edgeVertices,
    edgeKind: edgeKind.slice(0, edgeCount),
    edgeFaceCounts: edgeFaceCounts.slice(0, edgeCount),
    edgeCorner: edgeCorner.slice(0, edgeCount),
    around: groupBy(cornerVertex, vertexCount),
  };
}

/** Remembers `derive`'s result for as long as the cage's face list lives and its tags stay the same. */
export function cachedByTopology<T>(derive: (cage: Cage) => T): (cage: Cage) => T {
  const cache = new WeakMap<Int32Array, { cage: Cage; value: T }>();
  return (cage) => {
    const known = cache.get(cage.faceVertices);
    if (known && sameTopology(known.cage, cage)) return known.value;
    const value = derive(cage);
    cache.set(cage.faceVertices, { cage, value });
    return value;
  };
}

export const topologyOf: (cage: Cage) => CageTopology = cachedByTopology((cage) =>
  connect(cage.faceOffsets, cage.faceVertices, vertexCountOf(cage)),
);

/** The edge between two vertices, or -1. */
export function findEdge(topology: CageTopology, a: number, b: number): number {
  const { offsets, corners } = topology.around;
  // Searching from the lesser valence keeps the creases of a pole linear.
  const [near, far] = offsets[a + 1] - offsets[a] <= offsets[b + 1] - offsets[b] ? [a, b] : [b, a];
  for (let i = offsets[near]; i < offsets[near + 1]; i++) {
    const previous = previousCorner(topology, corners[i]);
    if (topology.cornerVertex[nextCorner(topology, corners[i])] === far) return topology.cornerEdge[corners[i]];
    if (topology.cornerVertex[previous] === far) return topology.cornerEdge[previous];
  }
  return -1;
}
