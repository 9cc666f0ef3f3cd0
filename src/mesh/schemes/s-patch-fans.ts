import { nextCorner, previousCorner, sidesOf, type Topology, turnLeft, turnRight } from '../topology';

/** A mesh with its infinitely sharp features. Open and non-manifold ones are among them. */
export interface SharpMesh {
  readonly topology: Topology;
  isCut(corner: number): boolean;
  isPinned(vertex: number): boolean;
}

/**
 * The faces round a vertex that join smoothly. Loop 1992 has only the first kind; the others are ours.
 *
 * - `smooth`: all round the vertex. One sharp edge, a dart, does not interrupt it.
 * - `crease`: one side of a sharp curve, taken as half a disc.
 * - `corner`: a single face between two sharp edges of a pinned vertex.
 * - `tip`: any other at a pinned vertex, or fewer than three faces all round. The tangents vanish there.
 */
export interface Fan {
  readonly kind: 'smooth' | 'crease' | 'corner' | 'tip';
  /** Counter-clockwise. */
  readonly corners: readonly number[];
  readonly closed: boolean;
  /** What stands for 2π / valence. */
  readonly angle: number;
}

/** The fan of each corner. */
export function fansOf(mesh: SharpMesh): Fan[] {
  const { topology } = mesh;
  const { cornerVertex, cornerEdge } = topology;
  // The curves at a vertex belong to all its fans, so one tip makes tips of them all.
  const isTip = new Uint8Array(topology.vertexCount);
  cornerVertex.forEach((vertex, corner) => {
    if (mesh.isPinned(vertex) && !mesh.isCut(corner)) isTip[vertex] = 1;
  });

  const fans = new Array<Fan>(cornerVertex.length);
  cornerVertex.forEach((vertex, corner) => {
    if (fans[corner]) return;
    let first = corner;
    while (!mesh.isCut(first) && (first = turnRight(topology, first)) !== corner);
    const corners = [first];
    let last = first;
    while (!mesh.isCut(previousCorner(topology, last)) && turnLeft(topology, last) !== first)
      corners.push((last = turnLeft(topology, last)));

    const count = corners.length;
    const closed = cornerEdge[first] === cornerEdge[previousCorner(topology, last)];
    let fan: Fan = { kind: 'crease', corners, closed, angle: Math.PI / Math.max(2, count) };
    if (isTip[vertex] || (closed && count < 3)) fan = { ...fan, kind: 'tip', angle: Math.PI / (count > 1 ? 3 : 2) };
    else if (mesh.isPinned(vertex)) fan = { ...fan, kind: 'corner' };
    else if (closed) fan = { ...fan, kind: 'smooth', angle: (2 * Math.PI) / count };
    for (const member of corners) fans[member] = fan;
  });
  return fans;
}

/** True at valence 4 and what stands for it. There the joins leave no freedom to alpha and beta. */
export function isSquare({ angle }: Fan): boolean {
  return angle === Math.PI / 2;
}

/** All that the joins along a side of a face depend on. */
export interface SideShape {
  readonly sides: number;
  /** Those of the fans at the corner before the side, at its start, at its end, and at the corner after it. */
  readonly angles: readonly number[];
}

export function sideShapeAt(topology: Topology, fans: readonly Fan[], corner: number): SideShape {
  const next = nextCorner(topology, corner);
  const corners = [previousCorner(topology, corner), corner, next, nextCorner(topology, next)];
  return { sides: sidesOf(topology, topology.cornerFace[corner]), angles: corners.map((each) => fans[each].angle) };
}

/**
 * The derivative of a patch across a side is `along` times that of the side's curve plus `across` times the field that
 * it shares with its neighbour. Both factors are in Bernstein form (Loop 1992, section 5.5.1, where they are mu and nu).
 * Equation 5.51 has π for 2π.
 */
export function joinFactors({ sides, angles }: SideShape): { along: number[]; across: number[] } {
  const [before, start, end, after] = angles.map(Math.cos);
  const [startSine, endSine] = [Math.sin(angles[1]), Math.sin(angles[2])];
  const turn = 2 * Math.cos((2 * Math.PI) / sides);
  const inner = (outer: number, near: number, far: number, sine: number): number =>
    (3 - outer - turn - near * (1 + 2 * near - far - turn)) / (3 * sine);
  return {
    along: [start, -end - turn],
    across: [startSine, inner(before, start, end, startSine), inner(after, end, start, endSine), endSine],
  };
}

/** The least value of `across`. Below 0 the patch folds over at that side. */
export function leastAcross(shape: SideShape): number {
  const [p, q, r, s] = joinFactors(shape).across;
  const [a, b, c] = [s - p + 3 * (q - r), p - 2 * q + r, q - p];
  // The roots of the derivative, a t² + 2 b t + c, in the form that also holds where a is 0.
  const pivot = -b - (b < 0 ? -1 : 1) * Math.sqrt(b * b - a * c);
  const turning = [pivot / a, c / pivot].filter((t) => t > 0 && t < 1);
  return Math.min(p, s, ...turning.map((t) => p + t * (3 * c + t * (3 * b + t * a))));
}
