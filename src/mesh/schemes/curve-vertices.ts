import type { Cage } from '../cage';
import { edgesOfPath } from '../cage-curves';
import { cachedByTopology, fanOf, findEdge, nextCorner, previousCorner, topologyOf } from '../topology';

/** An edge of a path as it leaves a vertex. `at` counts the path's edges up to that vertex. */
export interface Spoke {
  readonly path: number;
  readonly at: number;
  readonly toward: 1 | -1;
}

/** A vertex on a path, with its edges counter-clockwise. On a boundary there is one more edge than corners. */
export interface CurveVertex {
  readonly vertex: number;
  readonly corners: readonly number[];
  /** Undefined for an edge that is on no path. */
  readonly spokes: readonly (Spoke | undefined)[];
  readonly neighbours: readonly number[];
  readonly kind: 'regular' | 'junction' | 'unfit';
  /** The spokes that have an outward corner, of three faces, to their left. */
  readonly outward: readonly number[];
}

/** True when one curve runs through the vertex along both spokes. */
export function continues({ curves = [] }: Cage, a: Spoke | undefined, b: Spoke | undefined): boolean {
  return !!a && a.path === b?.path && a.toward !== b.toward && (a.at === b.at || curves[a.path].closed);
}

/** The vertices on paths, by the six types of Levin 1999, section 3. A crease is a boundary to each of its sides. */
export const curveVerticesOf: (cage: Cage) => CurveVertex[] = cachedByTopology((cage) => {
  const topology = topologyOf(cage);
  const { cornerVertex, around } = topology;
  const spokesAt = new Map<number, Map<number, Spoke>>();
  const note = (vertex: number, edge: number, spoke: Spoke): void => {
    spokesAt.set(vertex, (spokesAt.get(vertex) ?? new Map<number, Spoke>()).set(edge, spoke));
  };
  cage.curves?.forEach((curve, path) =>
    edgesOfPath(curve).forEach(([from, to], at) => {
      const edge = findEdge(topology, from, to);
      note(from, edge, { path, at, toward: 1 });
      note(to, edge, { path, at: at + 1, toward: -1 });
    }),
  );
  return Array.from(spokesAt, ([vertex, byEdge]): CurveVertex => {
    const corners = fanOf(topology, around.corners[around.offsets[vertex]]);
    const spokes = corners.map((corner) => byEdge.get(topology.cornerEdge[corner]));
    const neighbours = corners.map((corner) => cornerVertex[nextCorner(topology, corner)]);
    const isOpen = topology.twin[corners[0]] < 0;
    if (isOpen) {
      const last = previousCorner(topology, corners[corners.length - 1]);
      spokes.push(byEdge.get(topology.cornerEdge[last]));
      neighbours.push(cornerVertex[last]);
    }
    const isOneFan = corners.length === around.offsets[vertex + 1] - around.offsets[vertex];
    return { vertex, corners, spokes, neighbours, ...(isOneFan ? classify(cage, spokes, isOpen) : UNFIT) };
  });
});

type VertexType = Pick<CurveVertex, 'kind' | 'outward'>;

const UNFIT: VertexType = { kind: 'unfit', outward: [] };

function classify(cage: Cage, spokes: CurveVertex['spokes'], isOpen: boolean): VertexType {
  const count = spokes.length;
  const spoke = (k: number): Spoke | undefined => spokes[k % count];
  const crosses = (k: number): boolean => continues(cage, spoke(k), spoke(k + 2));
  const onPaths = spokes.filter(Boolean).length;
  if (count === (isOpen ? 3 : 4)) {
    if (onPaths === 2 && (crosses(0) || (!isOpen && crosses(1)))) return { kind: 'regular', outward: [] };
    if (!isOpen && crosses(0) && crosses(1)) return { kind: 'junction', outward: [] };
  }

  const isWall = (k: number): boolean =>
    !!spokes[k] && (cage.curves![spokes[k].path].sharp || (isOpen && (k === 0 || k === count - 1)));
  const walls = [...spokes.keys()].filter(isWall);
  if (walls.length < 2 || (isOpen && !(spokes[0] && spokes[count - 1]))) return UNFIT;
  if (!isOpen) walls.push(walls[0] + count);
  const outward: number[] = [];
  for (let sector = 1; sector < walls.length; sector++) {
    const [first, last] = [walls[sector - 1], walls[sector]];
    const faces = last - first;
    if (faces > 3 || continues(cage, spoke(first), spoke(last)) !== (faces === 2)) return UNFIT;
    if (faces < 3) continue;
    if (spoke(first + 1) ?? spoke(first + 2)) return UNFIT;
    outward.push(first);
  }
  return { kind: 'junction', outward };
}
