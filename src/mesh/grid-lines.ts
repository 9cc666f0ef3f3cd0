import { nextCorner, type Topology } from './topology';

/** On a grid of quads, the sharpness of each edge once every sharp inner edge is continued along its whole line. */
export function sharpenWholeLines(topology: Topology, edgeSharpness: Float64Array): Float64Array {
  const { cornerEdge, twin } = topology;
  const whole = edgeSharpness.slice();
  for (let start = 0; start < twin.length; start++) {
    if (twin[start] < 0 || edgeSharpness[cornerEdge[start]] === 0) continue;
    let corner = straightOn(topology, start);
    for (; corner >= 0 && whole[cornerEdge[corner]] === 0; corner = straightOn(topology, corner)) {
      whole[cornerEdge[corner]] = Infinity;
    }
  }
  return whole;
}

/** The half-edge that continues that of `corner`, or -1 at the grid's boundary. */
export function straightOn(topology: Topology, corner: number): number {
  const across = topology.twin[nextCorner(topology, corner)];
  return across < 0 ? -1 : nextCorner(topology, across);
}
