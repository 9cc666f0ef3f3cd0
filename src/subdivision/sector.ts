import { nextCorner, previousCorner, turnLeft, turnRight } from '../mesh/topology';
import type { Level } from './level';

/** The faces round a vertex from one infinitely sharp edge to the next. They share one normal there. */
export interface Sector {
  /** The corners, counter-clockwise. */
  readonly corners: number[];
  /** True when no such edge interrupts the faces. */
  readonly closed: boolean;
}

export function sectorOf(level: Level, corner: number): Sector {
  const { topology } = level;
  let first = corner;
  while (!level.isCut(first)) {
    first = turnRight(topology, first);
    if (first === corner) break;
  }
  const closed = !level.isCut(first);
  const corners = [first];
  for (let last = first; !level.isCut(previousCorner(topology, last)); corners.push(last)) {
    last = turnLeft(topology, last);
    if (last === first) break;
  }
  return { corners, closed };
}

/**
 * The vertex of some corners and the points round it: the far end of each corner's edge and, in a quad, the opposite
 * point. Unless the ring is `closed`, the far end of the last edge comes at the end.
 */
export function ringOf({ topology, rules }: Level, corners: readonly number[], closed: boolean): number[] {
  const { cornerVertex } = topology;
  const ring = [cornerVertex[corners[0]]];
  for (const corner of corners) {
    const next = nextCorner(topology, corner);
    ring.push(cornerVertex[next]);
    if (rules.scheme.sides === 4) ring.push(cornerVertex[nextCorner(topology, next)]);
  }
  if (!closed) ring.push(cornerVertex[previousCorner(topology, corners[corners.length - 1])]);
  return ring;
}

/** True when the same edge begins and ends an open sector, as at the tip of a dart. */
export function isSlit({ topology }: Level, { corners, closed }: Sector): boolean {
  const last = previousCorner(topology, corners[corners.length - 1]);
  return !closed && topology.cornerEdge[corners[0]] === topology.cornerEdge[last];
}
