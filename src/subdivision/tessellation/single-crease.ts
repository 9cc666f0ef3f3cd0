// A regular quad with a straight semi-sharp crease of even sharpness along one side is still a tensor product: a
// B-spline along the crease and a creased curve across it (Nießner, Loop and Greiner 2012). It needs no refining.
import { nextCorner, turnLeft } from '../../mesh/topology';
import type { Level } from '../level';
import { CUBIC_PIECES } from '../regular-basis';
import { isRegularCorner } from '../regular-net';
import { decay, isSemiSharp } from '../sharpness';

/** The side with the crease, counted from `origin`, or -1 if the face is not of this kind. */
export function singleCreaseSide(level: Level, origin: number): number {
  const { topology, edgeSharpness } = level;
  // Under Chaikin's rule the sharpness does not stay even.
  if (level.halves || level.rules.scheme.sides !== 4) return -1;
  for (let side = 0, start = origin; side < 4; side++, start = nextCorner(topology, start)) {
    if (!isSemiSharp(edgeSharpness[topology.cornerEdge[start]])) continue;
    const end = nextCorner(topology, start);
    const third = nextCorner(topology, end);
    const isSingle =
      runsStraight(level, start) &&
      runsStraight(level, topology.twin[start]) &&
      isPlain(level, third) &&
      isPlain(level, nextCorner(topology, third));
    return isSingle ? side : -1;
  }
  return -1;
}

function isPlain(level: Level, corner: number): boolean {
  return level.sharpEdges[level.topology.cornerVertex[corner]] === 0 && isRegularCorner(level, corner);
}

/** True when the corner's edge goes straight on through its vertex, and nothing else happens there. */
function runsStraight(level: Level, corner: number): boolean {
  const { topology, edgeSharpness } = level;
  const vertex = topology.cornerVertex[corner];
  if (level.faceCounts[vertex] !== 4 || level.sharpEdges[vertex] !== 2 || level.infiniteEdges[vertex] > 0) return false;
  if (level.vertexSharpness[vertex] > 0 || level.onOddFace?.[vertex] || level.besideTuned?.[vertex]) return false;
  const opposite = turnLeft(topology, turnLeft(topology, corner));
  return edgeSharpness[topology.cornerEdge[opposite]] === edgeSharpness[topology.cornerEdge[corner]];
}

/**
 * The weights of four control points at t, for the curve from the second to the third when the second has the given
 * sharpness; then four more for the derivative.
 */
export function creaseProfile(sharpness: number, t: number): number[] {
  if (sharpness === 0) {
    const values = CUBIC_PIECES.map(([a, b, c, d]) => (a + t * (b + t * (c + t * d))) / 6);
    return values.concat(CUBIC_PIECES.map(([, b, c, d]) => (b + t * (2 * c + t * 3 * d)) / 6));
  }
  const side = (1 - Math.min(1, sharpness)) / 8;
  const halved = [
    [1 / 2, 1 / 2, 0, 0],
    [side, 1 - 2 * side, side, 0],
    [0, 1 / 2, 1 / 2, 0],
    [0, 1 / 8, 3 / 4, 1 / 8],
    [0, 0, 1 / 2, 1 / 2],
  ];
  const half = Number(t >= 1 / 2);
  const inner = creaseProfile(half ? 0 : decay(sharpness), 2 * t - half);
  return inner.map((_, i) => {
    const [from, factor] = i < 4 ? [0, 1] : [4, 2];
    return factor * [0, 1, 2, 3].reduce((sum, k) => sum + inner[from + k] * halved[half + k][i - from], 0);
  });
}
