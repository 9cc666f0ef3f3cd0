import { endOfEdge, nextCorner, previousCorner, sidesOf, type Topology } from '../mesh/topology';
import type { Memory } from '../numerics/memory';
import { Level } from './level';
import { chaikinHalf, chaikinHalves, decay } from './sharpness';
import { tunedValence } from './tuned-vertices';

/**
 * One step of subdivision, without the weights. Each corner of a selected vertex becomes a face, which has the
 * vertex first. A triangle scheme adds the middle triangle, which starts on the parent's first edge.
 *
 *        o-------o-------o              o
 *        |       |       |             / \
 *        3-------2-------o            2---o
 *        |corner |       |           / \ / \
 *        0-------1-------o          0---1---o
 *
 * The child's vertices are the face points, then the edge points, then the selected vertices. Maps hold -1 where the
 * parent has no child.
 */
export interface Split {
  readonly child: Level;
  readonly facePoint: Int32Array;
  readonly edgePoint: Int32Array;
  readonly vertexPoint: Int32Array;
  /** The child face at each corner. */
  readonly cornerChild: Int32Array;
  /** The middle triangle of each face. Empty under a quad scheme. */
  readonly middleChild: Int32Array;
}

type Numbering = Omit<Split, 'child'> & {
  /** The child edge at each end of each edge. These come first among the child's edges. */
  readonly halfEdge: Int32Array;
  readonly halfEdgeCount: number;
  readonly vertexCount: number;
  readonly faceCount: number;
};

/** @param selected 1 for the vertices to refine, each of which must have all its faces. All of them by default. */
export function split(parent: Level, memory: Memory, selected?: Uint8Array): Split {
  const { topology } = parent;
  const { sides } = parent.rules.scheme;
  const numbering = numberChildren(topology, sides, selected ?? memory.bytes(topology.vertexCount).fill(1), memory);
  const child = inheritSharpness(parent, numbering, connectChildren(topology, sides, numbering, memory), memory);
  const { facePoint, edgePoint, vertexPoint, cornerChild, middleChild } = numbering;
  return { child, facePoint, edgePoint, vertexPoint, cornerChild, middleChild };
}

function numberChildren(topology: Topology, sides: number, selected: Uint8Array, memory: Memory): Numbering {
  const { faceOffsets, cornerVertex, edgeVertices } = topology;
  const facePoint = memory.ints(sides === 4 ? topology.faceCount : 0);
  const middleChild = memory.ints(sides === 3 ? topology.faceCount : 0);
  const cornerChild = memory.ints(cornerVertex.length);
  let vertexCount = 0;
  let faceCount = 0;
  for (let face = 0; face < topology.faceCount; face++) {
    const firstChild = faceCount;
    for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) {
      cornerChild[corner] = selected[cornerVertex[corner]] ? faceCount++ : -1;
    }
    if (sides === 4) facePoint[face] = faceCount > firstChild ? vertexCount++ : -1;
    else middleChild[face] = faceCount > firstChild + 1 ? faceCount++ : -1;
  }

  const edgePoint = memory.ints(topology.edgeCount);
  const halfEdge = memory.ints(2 * topology.edgeCount);
  let halfEdgeCount = 0;
  for (let edge = 0; edge < topology.edgeCount; edge++) {
    const firstHalf = halfEdgeCount;
    halfEdge[2 * edge] = selected[edgeVertices[2 * edge]] ? halfEdgeCount++ : -1;
    halfEdge[2 * edge + 1] = selected[edgeVertices[2 * edge + 1]] ? halfEdgeCount++ : -1;
    edgePoint[edge] = halfEdgeCount > firstHalf ? vertexCount++ : -1;
  }

  const vertexPoint = memory.ints(topology.vertexCount);
  for (let vertex = 0; vertex < topology.vertexCount; vertex++) {
    vertexPoint[vertex] = selected[vertex] ? vertexCount++ : -1;
  }
  return {
    facePoint,
    edgePoint,
    vertexPoint,
    cornerChild,
    middleChild,
    halfEdge,
    halfEdgeCount,
    vertexCount,
    faceCount,
  };
}

function connectChildren(parent: Topology, sides: number, numbering: Numbering, memory: Memory): Topology {
  const { facePoint, edgePoint, vertexPoint, cornerChild, middleChild, halfEdge, faceCount } = numbering;
  const cornerCount = sides * faceCount;
  const cornerVertex = memory.ints(cornerCount);
  const cornerEdge = memory.ints(cornerCount).fill(-1);
  const twin = memory.ints(cornerCount);
  const cornerOf = (face: number, k: number): number => (face < 0 ? -1 : sides * face + k);
  const last = sides - 1;

  for (let corner = 0; corner < cornerChild.length; corner++) {
    if (cornerChild[corner] < 0) continue;
    const at = sides * cornerChild[corner];
    const previous = previousCorner(parent, corner);
    const face = parent.cornerFace[corner];
    const right = parent.twin[corner];
    const left = parent.twin[previous];
    cornerVertex[at] = vertexPoint[parent.cornerVertex[corner]];
    cornerVertex[at + 1] = edgePoint[parent.cornerEdge[corner]];
    cornerVertex[at + last] = edgePoint[parent.cornerEdge[previous]];
    cornerEdge[at] = halfEdge[2 * parent.cornerEdge[corner] + endOfEdge(parent, corner)];
    cornerEdge[at + last] = halfEdge[2 * parent.cornerEdge[previous] + 1 - endOfEdge(parent, previous)];
    twin[at] = right < 0 ? -1 : sides * cornerChild[nextCorner(parent, right)] + last;
    twin[at + last] = left < 0 ? -1 : sides * cornerChild[left];
    if (sides === 4) {
      cornerVertex[at + 2] = facePoint[face];
      twin[at + 1] = cornerOf(cornerChild[nextCorner(parent, corner)], 2);
      twin[at + 2] = cornerOf(cornerChild[previous], 1);
    } else {
      twin[at + 1] = cornerOf(middleChild[face], previous - 3 * face);
    }
  }
  for (let face = 0; face < middleChild.length; face++) {
    if (middleChild[face] < 0) continue;
    for (let k = 0; k < 3; k++) {
      cornerVertex[3 * middleChild[face] + k] = edgePoint[parent.cornerEdge[3 * face + k]];
      twin[3 * middleChild[face] + k] = cornerOf(cornerChild[3 * face + ((k + 1) % 3)], 1);
    }
  }

  // The edges inside the parent's faces are all that is left to number.
  let edgeCount = numbering.halfEdgeCount;
  for (let corner = 0; corner < cornerCount; corner++) {
    if (cornerEdge[corner] >= 0) continue;
    cornerEdge[corner] = edgeCount;
    if (twin[corner] >= 0) cornerEdge[twin[corner]] = edgeCount;
    edgeCount++;
  }

  const faceOffsets = memory.ints(faceCount + 1);
  const cornerFace = memory.ints(cornerCount);
  const edgeVertices = memory.ints(2 * edgeCount);
  for (let face = 0, corner = 0; face < faceCount; face++) {
    faceOffsets[face + 1] = corner + sides;
    for (let k = 0; k < sides; k++, corner++) {
      cornerFace[corner] = face;
      edgeVertices[2 * cornerEdge[corner]] = cornerVertex[corner];
      edgeVertices[2 * cornerEdge[corner] + 1] = cornerVertex[k < last ? corner + 1 : corner - last];
    }
  }
  const { vertexCount } = numbering;
  return {
    vertexCount,
    faceCount,
    edgeCount,
    faceSize: sides,
    faceOffsets,
    cornerVertex,
    cornerFace,
    cornerEdge,
    twin,
    edgeVertices,
  };
}

function inheritSharpness(parent: Level, numbering: Numbering, topology: Topology, memory: Memory): Level {
  const { halfEdge, edgePoint, vertexPoint } = numbering;
  const edgeSharpness = memory.floats(topology.edgeCount);
  const vertexSharpness = memory.floats(topology.vertexCount);
  if (parent.rules.scheme.linear) {
    return new Level(
      parent.rules,
      topology,
      edgeSharpness.fill(Infinity),
      vertexSharpness.fill(Infinity),
      undefined,
      memory,
    );
  }
  for (let end = 0; end < halfEdge.length; end++) {
    if (halfEdge[end] >= 0 && parent.edgeSharpness[end >> 1] > 0)
      edgeSharpness[halfEdge[end]] = parent.halfSharpness(end);
  }
  for (let vertex = 0; vertex < vertexPoint.length; vertex++) {
    if (vertexPoint[vertex] >= 0) vertexSharpness[vertexPoint[vertex]] = decay(parent.vertexSharpness[vertex]);
  }
  const kinds = parent.kinds && memory.bytes(topology.vertexCount);
  for (let vertex = 0; kinds && vertex < vertexPoint.length; vertex++) {
    if (vertexPoint[vertex] >= 0) kinds[vertexPoint[vertex]] = parent.kindOf(vertex);
  }
  const tuned = inheritTuning(parent, numbering, memory);
  const rules = parent.rules.delay ? { ...parent.rules, delay: parent.rules.delay - 1 } : parent.rules;
  if (!parent.halves)
    return new Level(rules, topology, edgeSharpness, vertexSharpness, undefined, memory, kinds, tuned);

  const halves = chaikinHalves(topology.edgeVertices, edgeSharpness, topology.vertexCount);
  // At an edge point the other half counts even where it was not refined.
  for (let end = 0; end < halfEdge.length; end++) {
    const edge = halfEdge[end];
    if (edge < 0 || halfEdge[end ^ 1] >= 0) continue;
    const outer = topology.edgeVertices[2 * edge] === edgePoint[end >> 1] ? 2 * edge : 2 * edge + 1;
    halves[outer] = chaikinHalf(parent.halves[end], parent.halves[end ^ 1]);
  }
  return new Level(rules, topology, edgeSharpness, vertexSharpness, halves, memory, kinds, tuned);
}

function inheritTuning(parent: Level, numbering: Numbering, memory: Memory): Int32Array | undefined {
  const { tuning } = parent.rules.scheme;
  if (!parent.tuned || !tuning) return undefined;
  const { facePoint, vertexPoint } = numbering;
  const tuned = memory.ints(numbering.vertexCount);
  for (let vertex = 0; vertex < vertexPoint.length; vertex++) {
    if (vertexPoint[vertex] >= 0) tuned[vertexPoint[vertex]] = parent.tuned[vertex];
  }
  for (let face = 0; parent.onOddFace && face < facePoint.length; face++) {
    if (facePoint[face] >= 0) tuned[facePoint[face]] = tunedValence(tuning, sidesOf(parent.topology, face));
  }
  return tuned;
}

/**
 * A quarter of a face, named by the corner at its origin and with its parameters running as the parent's do; only
 * the middle triangle has both reversed. Quarter k holds corner k, and quarter 3 of a triangle is the middle.
 *
 * @param origin the corner at (0, 0) of the parent face
 */
export function quarterOf(parent: Level, children: Split, origin: number, quarter: number): number {
  const { sides } = parent.rules.scheme;
  const face = parent.topology.cornerFace[origin];
  const start = parent.topology.faceOffsets[face];
  if (quarter === 0) return sides * children.cornerChild[origin];
  if (quarter === sides) return 3 * children.middleChild[face] + ((origin - start + 1) % 3);
  return sides * children.cornerChild[start + ((origin - start + quarter) % sides)] + sides - quarter;
}
