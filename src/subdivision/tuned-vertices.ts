import { sidesOf, type Topology } from '../mesh/topology';
import type { Blending, Tuning } from './schemes/scheme';

// Which vertices follow a scheme's `tuning`. Only infinite sharpness counts, so a vertex stays tuned through all steps,
// and the only new ones are the points of faces that are not quads.

/**
 * The valence of each inner vertex that is extraordinary and on no infinitely sharp feature; 0 for any other.
 *
 * @param topology a whole mesh, whose open edges are infinitely sharp
 */
export function smoothValences(
  { vertexCount, cornerVertex, edgeVertices }: Topology,
  edgeSharpness: Float64Array,
  vertexSharpness: Float64Array,
): Int32Array {
  const valences = new Int32Array(vertexCount);
  for (const vertex of cornerVertex) valences[vertex]++;
  edgeVertices.forEach((vertex, end) => edgeSharpness[end >> 1] === Infinity && (valences[vertex] = 0));
  return valences.map((n, vertex) => (n < 3 || n === 4 || vertexSharpness[vertex] === Infinity ? 0 : n));
}

/** The valence if the tuning changes anything there, and otherwise 0. */
export function tunedValence(tuning: Tuning, valence: number): number {
  return valence !== 0 && valence !== 4 && tuning.applies(valence) ? valence : 0;
}

/**
 * How many ordinary steps come before the first that blends. Unless the cage asks for a number, it is one more than it
 * takes to give each face four sides and one extraordinary vertex at most; the change then stays within those faces.
 *
 * @param valences see `smoothValences`
 */
export function delayOf({ delay }: Blending, topology: Topology, valences: Int32Array): number {
  const { faceCount, faceOffsets, cornerVertex } = topology;
  let stepsToIsolate = 0;
  for (let face = 0; face < faceCount; face++) {
    let count = 0;
    for (let at = faceOffsets[face]; at < faceOffsets[face + 1]; at++) count += Number(valences[cornerVertex[at]] > 0);
    const steps = sidesOf(topology, face) === 4 ? Number(count > 1) : 1 + Number(count > 0);
    stepsToIsolate = Math.max(stepsToIsolate, steps);
  }
  // A part of a mesh may hold only some of the faces round a new face point, so that point waits for one more step.
  const least = topology.faceSize === 4 ? stepsToIsolate : 2;
  return Math.max(least, delay ?? stepsToIsolate + 1);
}
