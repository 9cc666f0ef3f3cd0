import type { Tips } from '../mesh/cage';
import { previousCorner, type Topology, turnLeft } from '../mesh/topology';

// What sets a vertex apart under a scheme with `piecewise` rules. Only infinite sharpness counts, so a vertex keeps its
// kind through all steps, and every new vertex is plain.

/** Smooth, a cusp, or on a crease with the regular number of faces on each side. */
export const PLAIN = 0;
/** The end of a single sharp edge, which follows the smooth rule there. */
export const DART = 1;
/** A corner, or any other vertex of a crease. */
export const EXTRAORDINARY = 2;
export const CONE = 3;

/** The triangles on one side of an ordinary crease vertex. */
const ORDINARY_SECTOR = 3;

/**
 * Also pins the cusps in `vertexSharpness`: a cusp is a vertex that stays put among smooth edges. On a sharp edge neither
 * tip has an effect.
 *
 * @param topology a whole mesh of triangles
 */
export function classifyVertices(
  topology: Topology,
  edgeSharpness: Float64Array,
  vertexSharpness: Float64Array,
  { cones, cusps }: Tips,
): Uint8Array {
  const { vertexCount, edgeVertices, cornerVertex, cornerEdge } = topology;
  const isCut = (corner: number): boolean => edgeSharpness[cornerEdge[corner]] === Infinity;
  const sharpEdges = new Int32Array(vertexCount);
  edgeVertices.forEach((vertex, end) => (sharpEdges[vertex] += Number(edgeSharpness[end >> 1] === Infinity)));

  // The faces at each vertex that are not in a sector of the ordinary size.
  const strayFaces = new Int32Array(vertexCount);
  cornerVertex.forEach((vertex, first) => {
    strayFaces[vertex]++;
    if (!isCut(first)) return;
    let faces = 1;
    for (let last = first; !isCut(previousCorner(topology, last)); last = turnLeft(topology, last)) faces++;
    if (faces === ORDINARY_SECTOR) strayFaces[vertex] -= faces;
  });

  const kinds = Uint8Array.from(sharpEdges, (count, vertex) => {
    if (count === 0) return PLAIN;
    if (count > 2 || vertexSharpness[vertex] === Infinity) return EXTRAORDINARY;
    if (count === 1) return DART;
    return strayFaces[vertex] > 0 ? EXTRAORDINARY : PLAIN;
  });
  for (const vertex of cusps) if (sharpEdges[vertex] === 0) vertexSharpness[vertex] = Infinity;
  for (const vertex of cones) if (sharpEdges[vertex] === 0 && vertexSharpness[vertex] < Infinity) kinds[vertex] = CONE;
  return kinds;
}
