import type { Cage } from './cage';
import { traitsOf } from './scheme-traits';
import { cachedByTopology, findEdge, topologyOf } from './topology';

/** A cage's tags, spread over its edges, vertices and faces. */
export interface ResolvedTags {
  readonly edgeSharpness: Float64Array;
  readonly vertexSharpness: Float64Array;
  /** 1 for a face without a surface: a tagged hole, or one that the boundary mode `none` drops. */
  readonly hidden: Uint8Array;
}

export const resolveTags: (cage: Cage) => ResolvedTags = cachedByTopology((cage) => {
  const topology = topologyOf(cage);
  const { creases, corners } = cage;
  const edgeSharpness = new Float64Array(topology.edgeCount);
  creases.sharpness.forEach((sharpness, index) => {
    edgeSharpness[findEdge(topology, creases.vertices[2 * index], creases.vertices[2 * index + 1])] = sharpness;
  });
  const vertexSharpness = new Float64Array(topology.vertexCount);
  corners.sharpness.forEach((sharpness, index) => (vertexSharpness[corners.vertices[index]] = sharpness));

  const hidden = new Uint8Array(topology.faceCount);
  for (const face of cage.holes) hidden[face] = 1;
  // A bilinear face needs no neighbours, so it never lacks any.
  if (cage.boundary === 'none' && cage.scheme !== 'bilinear') {
    const exposed = new Uint8Array(topology.vertexCount);
    topology.edgeVertices.forEach((vertex, end) => {
      if (topology.edgeFaceCounts[end >> 1] === 1 && edgeSharpness[end >> 1] !== Infinity) exposed[vertex] = 1;
    });
    topology.cornerVertex.forEach((vertex, corner) => (hidden[topology.cornerFace[corner]] |= exposed[vertex]));
  }
  return { edgeSharpness, vertexSharpness, hidden };
});

/** The tags as the cage's scheme takes them. */
export function effectiveTags(cage: Cage): ResolvedTags {
  const tags = resolveTags(cage);
  const { sharp, semiSharp } = traitsOf(cage);
  if (sharp && semiSharp) return tags;
  const hardened = (values: Float64Array): Float64Array => values.map((value) => (sharp && value > 0 ? Infinity : 0));
  return { ...tags, edgeSharpness: hardened(tags.edgeSharpness), vertexSharpness: hardened(tags.vertexSharpness) };
}

/** The indices at which `flags` is set. */
export function flagged(flags: Uint8Array): Int32Array {
  const indices: number[] = [];
  flags.forEach((flag, index) => flag && indices.push(index));
  return Int32Array.from(indices);
}
