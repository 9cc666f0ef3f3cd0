import type { Cage } from '../cage';
import { edgesOfPath } from '../cage-curves';
import type { ResolvedTags } from '../tags';
import { fanOf, findEdge, INTERIOR_EDGE, nextCorner, previousCorner, type Topology, topologyOf } from '../topology';

/** An edge off the network. */
export const OFF = 0;
/** An edge on the network. At a joint, the edge that continues it lies `mark - ON` places further round the vertex. */
export const ON = 1;

/** For each corner, the marks at its vertex of its own edge and of the one before it. */
export interface EdgeMarks {
  readonly leaving: Int32Array;
  readonly arriving: Int32Array;
}

/** An edge, seen from one of its vertices. */
export interface Spoke {
  readonly edge: number;
  readonly mark: number;
  readonly sharp: boolean;
  /** A corner at the vertex, in a face of the edge. The edge is its own, but for the last spoke of an open fan. */
  readonly corner: number;
  /** The corner at the far end, in the same face. */
  readonly farCorner: number;
  readonly far: number;
}

/** All the edges at a vertex, counter-clockwise. */
export interface Fan {
  readonly closed: boolean;
  readonly spokes: readonly Spoke[];
}

export function fanAt(topology: Topology, marks: EdgeMarks, edgeSharpness: Float64Array, start: number): Fan {
  const spokeOf = (corner: number, farCorner: number, edge: number, mark: number): Spoke => {
    const sharp = edgeSharpness[edge] === Infinity;
    return { edge, mark, sharp, corner, farCorner, far: topology.cornerVertex[farCorner] };
  };
  const corners = fanOf(topology, start);
  const spokes = corners.map((at) => spokeOf(at, nextCorner(topology, at), topology.cornerEdge[at], marks.leaving[at]));
  const last = corners[corners.length - 1];
  const before = previousCorner(topology, last);
  const closed = topology.twin[before] >= 0;
  if (!closed) spokes.push(spokeOf(last, before, topology.cornerEdge[before], marks.arriving[last]));
  return { closed, spokes };
}

/** The place of the spoke that continues another through a joint, or -1. */
export function partnerOf({ spokes }: Fan, place: number): number {
  return spokes[place].mark > ON ? (place + spokes[place].mark - ON) % spokes.length : -1;
}

/** The places of the spokes from each crease to the next, both included. */
export function sectorsOf({ closed, spokes }: Fan): number[][] {
  const creases = spokes.flatMap(({ sharp }, place) => (sharp ? place : []));
  return creases.slice(0, closed ? undefined : -1).map((first, k) => {
    const last = creases[k + 1] ?? creases[0] + spokes.length;
    return Array.from({ length: last - first + 1 }, (_, step) => (first + step) % spokes.length);
  });
}

/**
 * The direction of each spoke of a smooth joint in its tangent plane: the gaps have the least sum of squares that leaves
 * each pair opposite (Schaefer, Warren and Zorin 2004, section 4.2). There is none unless all pairs cross each other.
 */
export function anglesOf(fan: Fan): number[] | undefined {
  const count = fan.spokes.length;
  const paired = fan.spokes.flatMap(({ mark }, place) => (mark > ON ? place : []));
  if (paired.length === 0) return fan.spokes.map((_, place) => (2 * Math.PI * place) / count);
  const opposite = (k: number): number => (k + paired.length / 2) % paired.length;
  if (paired.some((place, k) => partnerOf(fan, place) !== paired[opposite(k)])) return undefined;
  // Opposite arcs are equal, and arcs of a and b gaps cost their square times 1/a + 1/b.
  const gaps = paired.map((place, k) => (paired[k + 1] ?? paired[0] + count) - place);
  const arcs = gaps.map((own, k) => 1 / (1 / own + 1 / gaps[opposite(k)]));
  const unit = (2 * Math.PI) / arcs.reduce((sum, arc) => sum + arc);
  const angles = new Array<number>(count);
  let start = 0;
  paired.forEach((place, k) => {
    for (let step = 0; step < gaps[k]; step++)
      angles[(place + step) % count] = start + (unit * arcs[k] * step) / gaps[k];
    start += unit * arcs[k];
  });
  return angles;
}

/** The network of a cage: its curves, and as creases all its boundaries and infinitely sharp edges. */
export interface NetworkMarks extends EdgeMarks {
  readonly edgeSharpness: Float64Array;
  /** 1 where curves meet or end. The papers call it a corner. */
  readonly joints: Uint8Array;
  /** 1 at a joint that is a point of the surface itself, as where a crease ends. */
  readonly pinned: Uint8Array;
}

/** For a manifold cage whose paths run along its edges. */
export function markNetwork(cage: Cage, tags: ResolvedTags): NetworkMarks {
  const topology = topologyOf(cage);
  const { cornerEdge, edgeKind, vertexCount, around } = topology;
  const edgeSharpness = tags.edgeSharpness.map((value, edge) => (edgeKind[edge] === INTERIOR_EDGE ? value : Infinity));
  const inPath = new Uint8Array(topology.edgeCount);
  const endOf = (edge: number, vertex: number): number => 2 * edge + Number(topology.edgeVertices[2 * edge] !== vertex);
  const onward = new Int32Array(2 * topology.edgeCount).fill(-1);
  for (const curve of cage.curves ?? []) {
    const edges = edgesOfPath(curve).map(([from, to]) => findEdge(topology, from, to));
    edges.forEach((edge, k) => {
      inPath[edge] = 1;
      if (curve.sharp) edgeSharpness[edge] = Infinity;
      if (k === 0 && !curve.closed) return;
      const before = edges[(k || edges.length) - 1];
      onward[endOf(edge, curve.vertices[k])] = before;
      onward[endOf(before, curve.vertices[k])] = edge;
    });
  }

  const leaving = cornerEdge.map((edge) => (inPath[edge] || edgeSharpness[edge] === Infinity ? ON : OFF));
  const arriving = leaving.map((_, corner) => leaving[previousCorner(topology, corner)]);
  const [joints, pinned] = [new Uint8Array(vertexCount), new Uint8Array(vertexCount)];
  const marks = { leaving, arriving, edgeSharpness, joints, pinned };
  for (const vertex of new Set(topology.cornerVertex.filter((_, corner) => leaving[corner] + arriving[corner] > 0))) {
    const { closed, spokes } = fanAt(topology, marks, edgeSharpness, around.corners[around.offsets[vertex]]);
    const places = new Map(spokes.map(({ edge }, place) => [edge, place]));
    // A crease follows its own points alone, so it does not continue a smooth curve.
    const partners = spokes.map(({ edge, sharp }) => {
      const place = places.get(onward[endOf(edge, vertex)]) ?? -1;
      return spokes[place]?.sharp === sharp ? place : -1;
    });
    const isTagged =
      tags.vertexSharpness[vertex] === Infinity ||
      (!closed && spokes.length === 2 && cage.boundary === 'edge_and_corner');
    const creases = spokes.flatMap(({ sharp }, place) => (sharp ? place : []));
    const [first, second] = creases;
    if (creases.length === 2 && !isTagged && creases.some((place) => !inPath[spokes[place].edge])) {
      [partners[first], partners[second]] = [second, first];
    }
    pinned[vertex] = Number(isTagged || (creases.length > 0 && !(creases.length === 2 && partners[first] === second)));
    const isPassed = spokes.filter(({ mark }) => mark !== OFF).length === 2 && partners.some((place) => place >= 0);
    if (isPassed && !pinned[vertex]) continue;
    joints[vertex] = 1;
    spokes.forEach(({ corner }, place) => {
      if (partners[place] < 0) return;
      const mark = ON + ((partners[place] - place + spokes.length) % spokes.length);
      if (closed || place < spokes.length - 1) leaving[corner] = mark;
      if (closed || place > 0) arriving[spokes[(place || spokes.length) - 1].corner] = mark;
    });
  }
  return marks;
}
