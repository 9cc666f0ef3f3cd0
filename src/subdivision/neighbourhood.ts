import { type CornersAround, cornersAround, fanOf, nextCorner, sidesOf, type Topology } from '../mesh/topology';
import { HEAP } from '../numerics/memory';
import { Level } from './level';

/** A copy of the faces round some vertices of a level: all that their limit depends on. */
export interface Neighbourhood {
  /** Its corner 0 is the first corner asked for, and its vertex 0 the vertex there. */
  readonly level: Level;
  /** The source's number for each vertex. */
  readonly vertices: Int32Array;
  /** The source's number for each corner. */
  readonly corners: readonly number[];
}

const aroundCache = new WeakMap<Topology, CornersAround>();

/** All the corners at the vertex of `corner`: its fan in order, then any others. */
function cornersAt(level: Level, corner: number): number[] {
  const { topology } = level;
  const vertex = topology.cornerVertex[corner];
  const fan = fanOf(topology, corner);
  if (fan.length === level.faceCounts[vertex]) return fan;
  let around = aroundCache.get(topology);
  if (!around) aroundCache.set(topology, (around = cornersAround(topology)));
  return [...fan, ...around.corners.subarray(around.offsets[vertex], around.offsets[vertex + 1])];
}

/** The number of `key` in order of first appearance. */
function numberOf(numbers: Map<number, number>, key: number): number {
  let number = numbers.get(key);
  if (number === undefined) numbers.set(key, (number = numbers.size));
  return number;
}

/**
 * Copies the faces round `count` consecutive corners of a face, starting at `first`. The numbering follows the mesh
 * outwards from there, so neighbourhoods that look alike come out identical, whatever lies beyond them.
 */
export function extractNeighbourhood(source: Level, first: number, count: number): Neighbourhood {
  const seeds = [first];
  while (seeds.length < count) seeds.push(nextCorner(source.topology, seeds[seeds.length - 1]));
  return extractAround(source, seeds);
}

/** The same for the vertices at any corners. */
export function extractAround(source: Level, seeds: readonly number[]): Neighbourhood {
  const from = source.topology;
  const corners = new Map<number, number>();
  const offsets = [0];
  const addFace = (start: number): void => {
    if (corners.has(start)) return;
    const sides = sidesOf(from, from.cornerFace[start]);
    for (let k = 0, corner = start; k < sides; k++, corner = nextCorner(from, corner)) numberOf(corners, corner);
    offsets.push(corners.size);
  };
  addFace(seeds[0]);
  const inner = new Set<number>();
  const surround = (corner: number): void => {
    inner.add(from.cornerVertex[corner]);
    cornersAt(source, corner).forEach(addFace);
  };
  seeds.forEach(surround);
  // A blended face point depends on the faces beside it, so a vertex that blends brings its whole ring along.
  for (const corner of source.rules.delay === 0 ? [...corners.keys()] : []) {
    const vertex = from.cornerVertex[corner];
    if (source.tunedValence(vertex) > 0 && !inner.has(vertex)) surround(corner);
  }

  const vertices = new Map<number, number>();
  const edges = new Map<number, number>();
  const [cornerVertex, cornerFace, cornerEdge, twin] = Array.from({ length: 4 }, () => new Int32Array(corners.size));
  const ends: number[] = [];
  const sharpness: number[] = [];
  const halves: number[] = [];
  let face = 0;
  for (const [corner, copy] of corners) {
    if (copy === offsets[face + 1]) face++;
    const edge = from.cornerEdge[corner];
    const start = from.cornerVertex[corner];
    const end = from.cornerVertex[nextCorner(from, corner)];
    // Edges of the rim play no part. Left apart and smooth, they do not make alike neighbourhoods differ.
    const isSpoke = inner.has(start) || inner.has(end);
    cornerFace[copy] = face;
    cornerVertex[copy] = numberOf(vertices, start);
    cornerEdge[copy] = numberOf(edges, isSpoke ? edge : -1 - corner);
    twin[copy] = isSpoke ? (corners.get(from.twin[corner]) ?? -1) : -1;
    if (cornerEdge[copy] < sharpness.length) continue;
    ends.push(cornerVertex[copy], numberOf(vertices, end));
    sharpness.push(isSpoke ? source.edgeSharpness[edge] : 0);
    const near = from.edgeVertices[2 * edge] === start ? 2 * edge : 2 * edge + 1;
    if (source.halves) halves.push(isSpoke ? source.halves[near] : 0, isSpoke ? source.halves[near ^ 1] : 0);
  }

  const topology: Topology = {
    vertexCount: vertices.size,
    faceCount: offsets.length - 1,
    edgeCount: edges.size,
    faceSize: offsets.every((offset, index) => offset === index * offsets[1]) ? offsets[1] : 0,
    faceOffsets: new Int32Array(offsets),
    cornerVertex,
    cornerFace,
    cornerEdge,
    twin,
    edgeVertices: new Int32Array(ends),
  };
  const sourceVertices = new Int32Array(vertices.size);
  const vertexSharpness = new Float64Array(vertices.size);
  for (const [vertex, copy] of vertices) {
    sourceVertices[copy] = vertex;
    if (inner.has(vertex)) vertexSharpness[copy] = source.vertexSharpness[vertex];
  }
  // Of the rim's vertices, only those at the end of a sharp edge show their kind.
  const kinds = source.kinds && new Uint8Array(vertices.size);
  for (let end = 0; kinds && end < ends.length; end++) {
    const vertex = sourceVertices[ends[end]];
    if (inner.has(vertex) || sharpness[end >> 1] === Infinity) kinds[ends[end]] = source.kindOf(vertex);
  }
  const level = new Level(
    source.rules,
    topology,
    new Float64Array(sharpness),
    vertexSharpness,
    source.halves && new Float64Array(halves),
    HEAP,
    kinds,
    // A blend that is still to come does not reach beyond the faces of its vertex.
    source.tuned &&
      sourceVertices.map((vertex) => (source.rules.delay && !inner.has(vertex) ? 0 : source.tunedValence(vertex))),
  );
  return { level, vertices: sourceVertices, corners: [...corners.keys()] };
}

/** Equal for two neighbourhoods under the same rules exactly when they are identical. */
export function keyOf({ topology, edgeSharpness, vertexSharpness, halves, kinds, tuned, rules }: Level): string {
  const { faceOffsets, cornerVertex, cornerEdge, twin } = topology;
  const key = [faceOffsets, cornerVertex, cornerEdge, twin, edgeSharpness, vertexSharpness, halves, kinds].join('|');
  return tuned ? `${key}|${tuned}|${rules.delay}` : key;
}
