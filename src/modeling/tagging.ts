import { type Cage, packTags, type SharpnessTags } from '../mesh/cage';
import { findEdge, INTERIOR_EDGE, topologyOf } from '../mesh/topology';
import { angleBetween } from '../numerics/directions';
import { faceNormalsOf } from './regions';

export interface CreaseOptions {
  /** Pairs of vertices that are edges. Without these and without `vertices`, all edges. */
  readonly edges?: readonly (readonly [number, number])[];
  readonly vertices?: readonly number[];
  /** Keeps only the edges whose faces turn by at least so many degrees. */
  readonly angle?: number;
  readonly sharpness: number;
}

/** Sets the sharpness of edges and vertices. 0 takes their tags away. `count` says how many were chosen. */
export function crease(
  cage: Cage,
  { edges, vertices, angle, sharpness }: CreaseOptions,
): { cage: Cage; count: number } {
  const topology = topologyOf(cage);
  const { edgeVertices, edgeKind, edgeCorner, cornerFace, twin } = topology;
  const normalOf = faceNormalsOf(cage);
  const isBent = (edge: number): boolean => {
    if (!angle) return true;
    if (edgeKind[edge] !== INTERIOR_EDGE) return false;
    const turn = angleBetween(normalOf(cornerFace[edgeCorner[edge]]), normalOf(cornerFace[twin[edgeCorner[edge]]]));
    return (turn * 180) / Math.PI >= angle - 1e-9;
  };
  const edgeOf = ([a, b]: readonly number[]): number => findEdge(topology, a, b);
  const named = edges?.map(edgeOf) ?? (vertices ? [] : Array.from(edgeKind.keys()));
  const chosen = named.filter(isBent).map((edge) => [edgeVertices[2 * edge], edgeVertices[2 * edge + 1]]);
  const corners = (vertices ?? []).map((vertex) => [vertex]);
  return {
    cage: {
      ...cage,
      creases: retagged(cage.creases, chosen, sharpness, edgeOf),
      corners: retagged(cage.corners, corners, sharpness, ([vertex]) => vertex),
    },
    count: chosen.length + corners.length,
  };
}

function retagged(
  tags: SharpnessTags,
  elements: readonly number[][],
  sharpness: number,
  keyOf: (element: number[]) => number,
): SharpnessTags {
  if (elements.length === 0) return tags;
  const size = elements[0].length;
  const replaced = new Set(elements.map(keyOf));
  const all = Array.from(tags.sharpness, (value, tag) => ({
    value,
    element: [...tags.vertices.subarray(size * tag, size * (tag + 1))],
  }))
    .filter(({ element }) => !replaced.has(keyOf(element)))
    .concat(sharpness > 0 ? elements.map((element) => ({ value: sharpness, element })) : []);
  return packTags(
    all.flatMap(({ element }) => element),
    all.map(({ value }) => value),
  );
}

/** Makes these faces, and no others, the group of that name. */
export function withGroup(cage: Cage, faces: readonly number[], name: string): Cage {
  return { ...cage, groups: new Map([...cage.groups, [name, Int32Array.from(faces).sort()]]) };
}
