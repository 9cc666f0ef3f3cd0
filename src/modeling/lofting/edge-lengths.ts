import type { Cage } from '../../mesh/cage';
import { edgesOfPath } from '../../mesh/cage-curves';
import { findEdge, nextCorner, sidesOf, topologyOf } from '../../mesh/topology';
import { distance, pointAt } from '../../numerics/vector';

/**
 * How long each edge of a skinned cage will be, from its curves alone. A row of quads runs from an edge of one curve to
 * an edge of another, and the edges across it change evenly from the one's length to the other's.
 */
export function expectedLengthsOf(cage: Cage): Float64Array {
  const topology = topologyOf(cage);
  const { cornerEdge, cornerFace, twin } = topology;
  const lengths = new Float64Array(topology.edgeCount);
  const isOnCurve = new Uint8Array(topology.edgeCount);
  for (const [a, b] of cage.curves!.flatMap(edgesOfPath)) {
    const edge = findEdge(topology, a, b);
    lengths[edge] = distance(pointAt(cage.positions, a), pointAt(cage.positions, b));
    isOnCurve[edge] = 1;
  }
  cornerEdge.forEach((first, start) => {
    if (!isOnCurve[first]) return;
    const row: number[] = [];
    let last = first;
    for (let corner = start; sidesOf(topology, cornerFace[corner]) === 4;) {
      const opposite = nextCorner(topology, nextCorner(topology, corner));
      if (isOnCurve[cornerEdge[opposite]]) {
        last = cornerEdge[opposite];
        break;
      }
      row.push(cornerEdge[opposite]);
      corner = twin[opposite];
    }
    row.forEach(
      (edge, k) => (lengths[edge] = lengths[first] + ((lengths[last] - lengths[first]) * (k + 1)) / (row.length + 1)),
    );
  });
  // A row that closes up meets no curve. Its quads are taken for squares.
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    cornerEdge.forEach((edge, corner) => {
      const beside = lengths[cornerEdge[nextCorner(topology, corner)]];
      if (lengths[edge] === 0 && beside > 0) [lengths[edge], hasGrown] = [beside, true];
    });
  }
  return lengths;
}
