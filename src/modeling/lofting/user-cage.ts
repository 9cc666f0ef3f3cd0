import { type Cage, vertexLabel } from '../../mesh/cage';
import { fanOf, nextCorner, previousCorner, topologyOf } from '../../mesh/topology';
import type { Task } from '../../numerics/task';
import { distance, pointAt, type Vector } from '../../numerics/vector';
import { curveError, edgeText, junctionText } from '../../splines/networks/graph';
import { ClosestPoints } from '../../surface/closest-points';
import type { Plan } from './plan';

/**
 * The vertices of the user's cage along each strand. A junction takes the nearest vertex. From there a strand takes the
 * line of edges that runs straight to the vertex at its other end, or the nearest of several.
 */
export function findChains({ network, strands, tracks }: Plan, cage: Cage, task: Task): number[][] {
  const closest = new ClosestPoints(cage.positions, 1);
  const nearestTo = (point: Vector): number => {
    closest.find(...point);
    return closest.found[0];
  };
  const junctionAt = new Map<number, number>();
  const ends = strands.map(({ start, end }, strand) =>
    [start, end].map((junction) => {
      if (junction < 0) return nearestTo(tracks[strand].at(0).position);
      const vertex = nearestTo(pointAt(network.junctions, junction));
      const other = junctionAt.get(vertex) ?? junction;
      if (other === junction) junctionAt.set(vertex, junction);
      else {
        const { curve } = tracks[strand];
        const places = `${junctionText(network, junction)} of ${network.labels[curve]} and ${junctionText(network, other)}`;
        const fault = `are both nearest to vertex ${vertexLabel(cage, vertex)}. The cage needs a vertex near each.`;
        throw curveError('unmatched-curve', curve, `The junctions ${places} ${fault}`);
      }
      return vertex;
    }),
  );
  return ends.map(([first, last], strand) => {
    task.step('Finding the curves in the cage', strand / strands.length);
    const track = tracks[strand];
    const strayOf = (chain: readonly number[]): number =>
      chain.reduce(
        (sum, vertex, k) => sum + distance(pointAt(cage.positions, vertex), track.at(k / (chain.length - 1)).position),
        0,
      ) / chain.length;
    const lines = ringOf(cage, first)
      .vertices.map((second) => lineFrom(cage, first, second, junctionAt))
      .filter((line) => line.at(-1) === last);
    if (lines.length > 0) return lines.reduce((best, line) => (strayOf(line) < strayOf(best) ? line : best));
    const way = first === last ? 'back to itself' : `to vertex ${vertexLabel(cage, last)}`;
    throw curveError(
      'unmatched-curve',
      track.curve,
      `${edgeText(network, strands[strand].darts[0] >> 1)} has no place in the cage: no line of edges runs straight ` +
        `from vertex ${vertexLabel(cage, first)} ${way}. Between junctions a curve needs vertices with four edges, or three on a boundary.`,
    );
  });
}

/** The neighbours of a vertex in order. Those of a boundary vertex start and end on the boundary. */
function ringOf(cage: Cage, vertex: number): { vertices: number[]; isOpen: boolean } {
  const topology = topologyOf(cage);
  const { offsets, corners } = topology.around;
  if (offsets[vertex] === offsets[vertex + 1]) return { vertices: [], isOpen: true };
  const fan = fanOf(topology, corners[offsets[vertex]]);
  const isOpen = topology.twin[fan[0]] < 0;
  const around = fan.map((corner) => nextCorner(topology, corner));
  if (isOpen) around.push(previousCorner(topology, fan.at(-1)!));
  return { vertices: around.map((corner) => topology.cornerVertex[corner]), isOpen };
}

/** Goes straight on until it reaches one of `stops`, its own start, or a vertex with no way straight on. */
function lineFrom(cage: Cage, first: number, second: number, stops: ReadonlyMap<number, number>): number[] {
  const line = [first, second];
  const { edgeCount } = topologyOf(cage);
  for (let [from, at] = line; at !== first && !stops.has(at) && line.length <= edgeCount; [from, at] = line.slice(-2)) {
    const { vertices, isOpen } = ringOf(cage, at);
    const next = vertices[vertices.indexOf(from) ^ 2];
    if (vertices.length !== (isOpen ? 3 : 4) || next === undefined) break;
    line.push(next);
  }
  return line;
}
