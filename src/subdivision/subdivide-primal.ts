import { type Cage, packTags, vertexCountOf } from '../mesh/cage';
import { childFaces, childFaceSets } from '../mesh/face-sets';
import { incidenceOf } from '../mesh/incidence';
import { needsTriangles, traitsOf } from '../mesh/scheme-traits';
import { effectiveTags, flagged, resolveTags } from '../mesh/tags';
import { connect, NON_MANIFOLD_EDGE, topologyOf } from '../mesh/topology';
import { HEAP } from '../numerics/memory';
import type { Task } from '../numerics/task';
import { gatherPoints, type Points } from '../numerics/vector';
import { uvMeshOf } from './face-varying';
import { baseLevelOf, type Level } from './level';
import { refineUniformly } from './refine';
import { decay } from './sharpness';
import { split } from './split';

/** See `subdivide`. The first vertices of the result descend from the cage's own, and keep their names. */
export function subdividePrimal(cage: Cage, levels: number, task: Task): Cage {
  const base = baseLevelOf(cage);
  const refined = refineUniformly(base, cage.positions, levels, task);
  const uvs = cage.uvs && uvMeshOf(cage, cage.uvs, base);
  return cageAfterSplitting(cage, levels, refined, uvs && refineUniformly(uvs.level, uvs.points, levels, task));
}

interface Refined {
  readonly level: Level;
  readonly points: Points;
}

/** The cage for a level that `split` has made in `levels` uniform steps, and for the same of its UV mesh. */
export function cageAfterSplitting(cage: Cage, levels: number, { level, points }: Refined, uvs?: Refined): Cage {
  const base = baseLevelOf(cage);
  const { topology } = level;
  // Each step puts the old vertices last, in order. A rotation brings the cage's to the front.
  const shift = vertexCountOf(cage);
  const renumber = (vertex: number): number => (vertex + shift) % topology.vertexCount;
  const order = new Int32Array(topology.vertexCount);
  order.forEach((_, vertex) => (order[renumber(vertex)] = vertex));

  const offsets = descendantOffsets(cage, levels);
  return {
    ...cage,
    // The faces that `none` drops have become holes; applied again it would have nothing more to say.
    boundary: cage.boundary === 'none' ? 'edge_only' : cage.boundary,
    positions: gatherPoints(points, order),
    faceOffsets: topology.faceOffsets,
    faceVertices: topology.cornerVertex.map(renumber),
    creases: remainingCreases(level, renumber),
    corners: remainingCorners(cage, base, levels),
    holes: childFaces(flagged(resolveTags(cage).hidden), offsets),
    groups: childFaceSets(cage.groups, offsets),
    uvs: uvs && { coordinates: uvs.points.filter((_, i) => i % 3 < 2), indices: uvs.level.topology.cornerVertex },
  };
}

/**
 * A step makes two edges between the same two vertices at a collapsed edge and, among triangles, at
 * an inner vertex of valence 2. A list of faces cannot tell them apart, so the subdivided cage has another surface there.
 */
export function changeBySplitting(cage: Cage): string | undefined {
  const { edges, nonManifold } = incidenceOf(topologyOf(cage));
  if (!nonManifold.includes(1) && !(needsTriangles(cage) && edges.includes(2))) return undefined;
  const { faceOffsets, cornerVertex, vertexCount, edgeCount } = split(baseLevelOf(cage), HEAP).child.topology;
  if (connect(faceOffsets, cornerVertex, vertexCount).edgeCount !== edgeCount) {
    return 'The surface changes at a collapsed edge, or at an inner vertex with only two triangles.';
  }
  // The new vertex of a flipped edge lies on a crease, but in a cage of its own it counts as a corner. Under the usual
  // rules that makes no difference between two corners, where the crease is straight.
  const { edgeKind, edgeFaceCounts, edgeVertices } = topologyOf(cage);
  const base = baseLevelOf(cage);
  const isUsual = !base.kinds && !traitsOf(cage).rough;
  const changes = (vertex: number, end: number): boolean =>
    edgeKind[end >> 1] === NON_MANIFOLD_EDGE && edgeFaceCounts[end >> 1] === 2 && !(isUsual && base.isPinned(vertex));
  return edgeVertices.some(changes)
    ? 'The surface changes along a face that is wound against its neighbours.'
    : undefined;
}

/** After at least one step, face f has become the faces `offsets[f] .. offsets[f + 1]`. */
export function descendantOffsets(cage: Cage, levels: number): Int32Array {
  const splitsInFour = needsTriangles(cage);
  return cage.faceOffsets.map((corners, face) => (splitsInFour ? 4 * face : corners) * 4 ** (levels - 1));
}

function remainingCreases(
  { topology, edgeSharpness, rules }: Level,
  renumber: (vertex: number) => number,
): Cage['creases'] {
  const vertices: number[] = [];
  const sharpness: number[] = [];
  topology.twin.forEach((twin, corner) => {
    const edge = topology.cornerEdge[corner];
    // Edges without a twin are sharp by themselves.
    if (twin < corner || edgeSharpness[edge] === 0 || rules.scheme.linear) return;
    vertices.push(renumber(topology.cornerVertex[corner]), renumber(topology.cornerVertex[twin]));
    sharpness.push(edgeSharpness[edge]);
  });
  return packTags(vertices, sharpness);
}

function remainingCorners(cage: Cage, base: Level, levels: number): Cage['corners'] {
  // A vertex that a repeated edge made sharp can look ordinary after a step, so its sharpness is written out.
  const { nonManifold } = incidenceOf(topologyOf(cage));
  const sharpness = effectiveTags(cage).vertexSharpness.map((tagged, vertex) => {
    let remaining = nonManifold[vertex] ? base.vertexSharpness[vertex] : tagged;
    for (let step = 0; step < levels; step++) remaining = decay(remaining);
    return base.rules.scheme.linear ? 0 : remaining;
  });
  const vertices = flagged(Uint8Array.from(sharpness, (value) => Number(value > 0)));
  return packTags(
    vertices,
    Array.from(vertices, (vertex) => sharpness[vertex]),
  );
}
