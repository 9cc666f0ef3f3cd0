import { nextCorner, previousCorner, sidesOf, turnLeft, turnRight } from '../mesh/topology';
import type { Stencils } from '../numerics/stencils';
import type { Level } from './level';
import type { PlacedLevel } from './refine';
import { PLAIN } from './vertex-kinds';

/** True when the surface near the corner is a piece of the scheme's spline, perhaps along a sharp edge. */
export function isRegularCorner(level: Level, corner: number): boolean {
  const { topology, rules } = level;
  const vertex = topology.cornerVertex[corner];
  if (level.kinds && (level.kinds[vertex] !== PLAIN || !level.isSettled(vertex))) return false;
  if (level.besideTuned?.[vertex]) return false;
  if (level.sharpEdges[vertex] === 0) {
    const isPlain = level.vertexSharpness[vertex] === 0 && !level.onOddFace?.[vertex];
    return isPlain && level.faceCounts[vertex] === rules.scheme.regularValence;
  }
  if (level.isPinned(vertex)) return level.isCut(corner) && level.isCut(previousCorner(topology, corner));
  if (level.infiniteEdges[vertex] !== 2 || !level.isSettled(vertex)) return false;

  const wanted = rules.scheme.regularValence / 2;
  let faces = 1;
  let first = corner;
  let last = corner;
  for (; faces <= wanted && !level.isCut(first); faces++) first = turnRight(topology, first);
  for (; faces <= wanted && !level.isCut(previousCorner(topology, last)); faces++) last = turnLeft(topology, last);
  return faces === wanted && topology.cornerEdge[first] !== topology.cornerEdge[previousCorner(topology, last)];
}

/** True when the face is one polynomial patch. */
export function isRegularFace(level: Level, face: number): boolean {
  const { topology, rules } = level;
  if (sidesOf(topology, face) !== rules.scheme.sides) return false;
  for (let corner = topology.faceOffsets[face]; corner < topology.faceOffsets[face + 1]; corner++) {
    if (!isRegularCorner(level, corner)) return false;
  }
  return true;
}

/**
 * Writes the control net of a regular face to `net`, from `at`: for each corner from `first` on, its vertex and the
 * three points behind it, counter-clockwise. Beyond a sharp edge the points are mirror images, added to `stencils`.
 *
 *        14    13    11    10             11    10
 *        15    12 --- 8     9           1     8     9
 *               |     |                      / \
 *         1     0 --- 4     7        2     0 --- 4     7
 *         2     3     5     6           3     5     6
 */
export function writeRegularNet(
  placed: PlacedLevel,
  first: number,
  stencils: Stencils,
  net: Int32Array,
  at: number,
): void {
  const { topology, rules } = placed.level;
  const writeCorner = rules.scheme.sides === 4 ? writeQuadCorner : writeTriangleCorner;
  for (let k = 0, corner = first; k < rules.scheme.sides; k++, corner = nextCorner(topology, corner)) {
    writeCorner(placed, corner, stencils, net, at + 4 * k);
  }
}

/** The point `steps` corners after `corner` in its face. */
function pointAfter({ level, base }: PlacedLevel, corner: number, steps: number): number {
  const { topology, rules } = level;
  const { sides } = rules.scheme;
  const start = topology.faceSize === 4 ? corner & ~3 : topology.faceOffsets[topology.cornerFace[corner]];
  const other = corner + steps;
  return base + topology.cornerVertex[other < start + sides ? other : other - sides];
}

function mirror(stencils: Stencils, point: number, about: number): number {
  return stencils.parallelogram(about, about, point);
}

function writeQuadCorner(placed: PlacedLevel, corner: number, stencils: Stencils, net: Int32Array, at: number): void {
  const { level } = placed;
  const { topology } = level;
  const centre = (net[at] = pointAfter(placed, corner, 0));
  const isCutRight = level.isCut(corner);
  const isCutLeft = level.isCut(previousCorner(topology, corner));
  if (!isCutRight && !isCutLeft) {
    const opposite = turnLeft(topology, turnLeft(topology, corner));
    for (let k = 1; k < 4; k++) net[at + k] = pointAfter(placed, opposite, k);
    return;
  }
  net[at + 1] = isCutLeft
    ? mirror(stencils, pointAfter(placed, corner, 1), centre)
    : pointAfter(placed, turnLeft(topology, corner), 3);
  net[at + 3] = isCutRight
    ? mirror(stencils, pointAfter(placed, corner, 3), centre)
    : pointAfter(placed, turnRight(topology, corner), 1);
  if (!isCutRight) net[at + 2] = mirror(stencils, pointAfter(placed, turnRight(topology, corner), 2), net[at + 3]);
  else if (!isCutLeft) net[at + 2] = mirror(stencils, pointAfter(placed, turnLeft(topology, corner), 2), net[at + 1]);
  else
    net[at + 2] = mirror(
      stencils,
      mirror(stencils, pointAfter(placed, corner, 2), pointAfter(placed, corner, 3)),
      net[at + 1],
    );
}

const ring = new Int32Array(7);

function writeTriangleCorner(
  placed: PlacedLevel,
  corner: number,
  stencils: Stencils,
  net: Int32Array,
  at: number,
): void {
  const { level } = placed;
  const { topology } = level;
  const centre = (net[at] = pointAfter(placed, corner, 0));
  ring[0] = ring[6] = pointAfter(placed, corner, 1);
  ring[1] = pointAfter(placed, corner, 2);
  // The ring is known up to `low`, and from `high` on.
  let low = 1;
  let high = 6;
  for (let left = corner; low < 5 && !level.isCut(previousCorner(topology, left));) {
    left = turnLeft(topology, left);
    ring[++low] = pointAfter(placed, left, 2);
  }
  for (let right = corner; high > low + 1 && !level.isCut(right);) {
    right = turnRight(topology, right);
    ring[--high] = pointAfter(placed, right, 1);
  }
  while (high > low + 1) {
    low++;
    high--;
    ring[low] = stencils.parallelogram(centre, ring[low - 1], ring[low - 2]);
    ring[high] = stencils.parallelogram(centre, ring[high + 1], ring[(high + 2) % 6]);
  }
  for (let k = 1; k < 4; k++) net[at + k] = ring[k + 1];
}
