import { fanOf, nextCorner } from '../../mesh/topology';
import type { Memory } from '../../numerics/memory';
import type { Level } from '../level';
import { type Sector, sectorOf } from '../sector';
import { type Split, split } from '../split';

/** Smooth, with six edges. */
export const REGULAR = 0;
/** A crease or a boundary runs through it. */
export const CREASE = 1;
/** Two or more sharp edges end at it. */
export const CORNER = 2;
/** Tagged as a corner, with at most one sharp edge. From here on, the kinds have faces all round. */
export const CONE = 3;
/** A crease fades out at it. */
export const DART = 4;
export const EXTRAORDINARY = 5;
/** Smooth, with three neighbours that are all regular. */
export const THREE = 6;
/** The same with other neighbours, which one step takes away. */
export const CROWDED_THREE = 7;

/** A level of triangles with the kind of each vertex, which a part of the mesh could not tell at its rim. */
export interface Net {
  readonly level: Level;
  readonly kinds: Uint8Array;
}

/** @param level a whole mesh */
export function netOf(level: Level): Net {
  const { vertexCount, cornerVertex, edgeVertices, twin } = level.topology;
  const kinds = new Uint8Array(vertexCount).map((_, vertex) => {
    const sharpEdges = level.infiniteEdges[vertex];
    if (level.isPinned(vertex)) return sharpEdges > 1 ? CORNER : CONE;
    if (sharpEdges > 0) return sharpEdges === 2 ? CREASE : DART;
    const valence = level.faceCounts[vertex];
    return valence === 6 ? REGULAR : valence === 3 ? THREE : EXTRAORDINARY;
  });
  // An edge without a twin has no smooth rule to fade into.
  twin.forEach((other, corner) => {
    if (other >= 0) return;
    for (const end of [cornerVertex[corner], cornerVertex[nextCorner(level.topology, corner)]]) {
      if (kinds[end] === DART) kinds[end] = CONE;
    }
  });
  edgeVertices.forEach((vertex, end) => {
    if (kinds[vertex] === THREE && kinds[edgeVertices[end ^ 1]] !== REGULAR) kinds[vertex] = CROWDED_THREE;
  });
  return { level, kinds };
}

export function kindAfterStep(kind: number): number {
  return kind === CROWDED_THREE ? THREE : kind;
}

/** @param selected see `split` */
export function splitNet({ level, kinds }: Net, memory: Memory, selected?: Uint8Array): Split & Net {
  const children = split(level, memory, selected);
  const { child, edgePoint, vertexPoint } = children;
  const childKinds = memory.bytes(child.topology.vertexCount);
  const onSharpEdge = level.rules.scheme.linear ? CORNER : CREASE;
  for (let edge = 0; edge < edgePoint.length; edge++) {
    if (edgePoint[edge] >= 0 && level.edgeSharpness[edge] > 0) childKinds[edgePoint[edge]] = onSharpEdge;
  }
  for (let vertex = 0; vertex < vertexPoint.length; vertex++) {
    if (vertexPoint[vertex] >= 0) childKinds[vertexPoint[vertex]] = kindAfterStep(kinds[vertex]);
  }
  return { ...children, level: child, kinds: childKinds };
}

/** The faces that share a normal at the vertex of `corner`. A dart's go all the way round. */
export function sectorIn({ level, kinds }: Net, corner: number): Sector {
  const isDart = kinds[level.topology.cornerVertex[corner]] === DART;
  return isDart ? { corners: fanOf(level.topology, corner), closed: true } : sectorOf(level, corner);
}
