import type { Cage } from '../../mesh/cage';
import { cachedByTopology } from '../../mesh/topology';
import { loftedLevelOf } from './lofted-level';
import { type Row, type Station, sumOfRows } from './network-step';

/** The curves of a `lofted` cage, with its boundaries and infinitely sharp edges, apart from any positions. */
export interface LoftedNetwork {
  /** The cage's vertices on it, in ascending order. The network's points go by the same numbers. */
  readonly vertices: readonly number[];
  /** The operator M: the network's point at each of `vertices`, from the cage's. Its own vertex is first; none repeats. */
  readonly rows: readonly Row[];
  readonly stations: ReadonlyMap<number, Station>;
}

/** For a usable cage. */
export const loftedNetworkOf: (cage: Cage) => LoftedNetwork = cachedByTopology((cage) => {
  const lofted = loftedLevelOf(cage);
  const vertices = [...lofted.cornerAt.keys()].sort((a, b) => a - b);
  return {
    vertices,
    rows: vertices.map((vertex) => sumOfRows([lofted.networkRow(vertex)], [1])),
    stations: new Map(vertices.map((vertex) => [vertex, lofted.station(vertex)])),
  };
});
