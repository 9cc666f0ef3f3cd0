import { sampleGrid } from '../../surface/cell';
import type { Domain } from '../../surface/surface';
import { allOf, type Answer, derivative, restrict, staysAbove, sumOfProducts } from './bernstein';
import type { Piece, Planar, PlanarPolynomial, Ring } from './ring';
import { TIE } from './spectrum';

/** The tests of the characteristic map, after Schweitzer 1996, section 3.4. */
export interface Certificate {
  /** `bernstein` is a proof, up to rounding. `sampled` is for pieces that are not polynomials, and is only evidence. */
  readonly method: 'bernstein' | 'sampled';
  /** Of the whole ring. */
  readonly pieces: number;
  /** Whether the Jacobian is positive everywhere. */
  readonly regular: Answer;
  readonly injective: Answer;
  /** The smallest Bernstein coefficient or sample of the Jacobian, over the largest. */
  readonly ratio: number;
  /** How often the ring's inner edge goes round the centre, if it keeps going one way. */
  readonly turns?: number;
}

/** Of the largest value: anything less counts as 0. */
const THRESHOLD = 1e-9;
const SAMPLES_A_SIDE = 8;

/** Also tells for each piece whether it is regular. */
export function certify(
  ring: Ring,
  eigenvalues: readonly [number, number],
  isOpen: boolean,
): { certificate: Certificate; regularPieces: Answer[] } {
  const jacobians = ring.pieces.map(({ polynomial }) => polynomial && jacobianOf(polynomial));
  const values = ring.pieces.map((piece, k) => jacobians[k]?.coefficients ?? sampledJacobians(ring.domain, piece));
  const largest = values.flat().reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  const smallest = values.flat().reduce((least, value) => Math.min(least, value));
  const floor = THRESHOLD * largest;
  const regularPieces = jacobians.map((jacobian, k): Answer => {
    return jacobian ? staysAbove(jacobian, floor) : values[k].every((value) => value > floor) ? 'yes' : 'no';
  });
  const regular = allOf(regularPieces);

  const sweeps = ring.innerEdge.map((piece) => sweepOf(piece));
  const turns = (ring.copies * sweeps.reduce((sum, { angle }) => sum + angle, 0)) / (2 * Math.PI);
  const isIsotropic = Math.abs(eigenvalues[0] - eigenvalues[1]) < TIE;
  // The scaling from ring to ring keeps half planes, and if it is uniform all angles.
  const goesRoundOnce = isOpen ? turns < (isIsotropic ? 1 - 1e-6 : 1 / 2 + 1e-6) : Math.abs(turns - 1) < 1e-6;
  const isOrdered = sweeps.every((sweep) => sweep.isOrdered);
  const nests =
    goesRoundOnce &&
    isOrdered &&
    (isIsotropic || ring.innerEdge.every((piece) => crossesFlow(piece, eigenvalues))) &&
    (!isOpen || ring.ends.every(isRadial));
  const isProved = regular === 'yes' && (nests || (isOpen && runsAlongX(ring)));
  const overlaps =
    (isOrdered && turns > 1 + 1e-6) || (regular === 'no' && smallest < -floor) || ring.ends.some(isCollapsed);
  const certificate: Certificate = {
    method: jacobians[0] ? 'bernstein' : 'sampled',
    pieces: ring.copies * ring.pieces.length,
    regular,
    injective: isProved ? 'yes' : overlaps ? 'no' : 'unproved',
    ratio: Math.abs(smallest) < floor ? 0 : smallest / largest,
    turns: isOrdered ? Math.round(turns * 1e9) / 1e9 : undefined,
  };
  return { certificate, regularPieces };
}

function jacobianOf([x, y]: PlanarPolynomial): ReturnType<typeof sumOfProducts> {
  return sumOfProducts([1, derivative(x, 'u'), derivative(y, 'v')], [-1, derivative(x, 'v'), derivative(y, 'u')]);
}

function cross(a: Planar, b: Planar): number {
  return a[0] * b[1] - a[1] * b[0];
}

/** The signed areas of the triangles of a fine grid. */
function sampledJacobians(domain: Domain, piece: Piece): number[] {
  const keyOf = (u: number, v: number): number => SAMPLES_A_SIDE * (u + 4 * SAMPLES_A_SIDE * v);
  const grid = sampleGrid(domain, SAMPLES_A_SIDE);
  const points = new Map(grid.map(([u, v]) => [keyOf(u, v), piece.at(u, v)]));
  return grid.flatMap(([u, v]) =>
    [1 / SAMPLES_A_SIDE, -1 / SAMPLES_A_SIDE].flatMap((step) => {
      const [a, b, c] = [keyOf(u, v), keyOf(u + step, v), keyOf(u, v + step)].map((key) => points.get(key));
      return a && b && c ? cross([b[0] - a[0], b[1] - a[1]], [c[0] - a[0], c[1] - a[1]]) : [];
    }),
  );
}

/** The Bézier points of a curve, or else samples of it. */
function polygonOf({ at, polynomial }: Piece): Planar[] {
  if (polynomial) return polynomial[0].coefficients.map((x, k) => [x, polynomial[1].coefficients[k]]);
  return Array.from({ length: SAMPLES_A_SIDE + 1 }, (_, k) => at(k / SAMPLES_A_SIDE, 0));
}

/** A curve whose Bézier points turn one way round the origin, by less than a half turn, does the same. */
function sweepOf(piece: Piece, splits = 3): { angle: number; isOrdered: boolean } {
  const points = polygonOf(piece);
  const angles = points.slice(1).map((b, k) => {
    const a = points[k];
    return Math.atan2(cross(a, b), a[0] * b[0] + a[1] * b[1]);
  });
  const angle = angles.reduce((sum, each) => sum + each);
  const isClear = points.every((point) => Math.hypot(...point) > THRESHOLD);
  const isOrdered = isClear && angles.every((each) => each > THRESHOLD) && angle < Math.PI;
  const { polynomial } = piece;
  if (isOrdered || !polynomial || splits === 0) return { angle, isOrdered };
  const [first, second] = [0, 1 / 2].map((u) => {
    const [x, y] = polynomial.map((axis) => restrict(axis, { u, v: 0, size: 1 / 2 }));
    return sweepOf({ ...piece, polynomial: [x, y] }, splits - 1);
  });
  return { angle: first.angle + second.angle, isOrdered: first.isOrdered && second.isOrdered };
}

/**
 * With unequal eigenvalues a and b, the rings shrink along the curves (a^t x, b^t y), and the inner edge must cross
 * them all one way: ln(a) x y' - ln(b) x' y < 0. The thesis prints the opposite sign, but both logarithms are negative.
 */
function crossesFlow(piece: Piece, eigenvalues: readonly [number, number]): boolean {
  const [a, b] = eigenvalues.map(Math.log);
  if (!piece.polynomial) {
    const points = polygonOf(piece);
    return points.slice(1).every(([x, y], k) => {
      const [oldX, oldY] = points[k];
      return a * (x + oldX) * (y - oldY) - b * (x - oldX) * (y + oldY) < 0;
    });
  }
  const [x, y] = piece.polynomial;
  const crossing = sumOfProducts([-a, x, derivative(y, 'u')], [b, derivative(x, 'u'), y]);
  return staysAbove(crossing, THRESHOLD * Math.max(...crossing.coefficients.map(Math.abs))) === 'yes';
}

function isRadial(end: readonly Piece[]): boolean {
  const points = end.flatMap(polygonOf);
  return points.every((point) => Math.abs(cross(points[0], point)) < 1e-7 * Math.hypot(...point) ** 2);
}

function isCollapsed(end: readonly Piece[]): boolean {
  return end.flatMap(polygonOf).every((point) => Math.hypot(...point) < THRESHOLD);
}

/**
 * For a side whose sharp edges are bent, as that of a single triangle. If x falls all along the inner edge, and along
 * both sharp edges, each upright line meets the outline twice. A regular map is then injective on that line.
 */
function runsAlongX({ innerEdge, ends }: Ring): boolean {
  const moves = (pieces: readonly Piece[], sign: number): boolean =>
    pieces.map(polygonOf).every((points) => points.slice(1).every(([x], k) => sign * (x - points[k][0]) > THRESHOLD));
  return moves(innerEdge, -1) && moves(ends[0], 1) && moves(ends[1], -1);
}
