import type { Task } from '../../numerics/task';
import { fromAxes } from '../../numerics/vector';
import { familyOf } from '../../subdivision/families';
import { limitSurfaceOf } from '../../subdivision/limit-surface';
import type { Cell, Domain } from '../../surface/surface';
import { type Bernstein, type Degrees, interpolate, nodesOf, valueAt } from './bernstein';
import type { CharacteristicNet } from './characteristic-net';
import type { Disc } from './disc';

export type Planar = readonly [x: number, y: number];
export type PlanarPolynomial = readonly [x: Bernstein, y: Bernstein];

/** The characteristic map over one face of the ring, or along one edge of it. */
export interface Piece {
  at(u: number, v: number): Planar;
  /** None where the surface is not a polynomial. */
  readonly polynomial?: PlanarPolynomial;
}

/** The limit surface of the characteristic net on one ring of faces. Scaled copies of it fill the neighbourhood. */
export interface Ring {
  readonly domain: Domain;
  readonly pieces: readonly Piece[];
  /** The inner edge, counter-clockwise. These are curves, so v plays no part. */
  readonly innerEdge: readonly Piece[];
  /** The two edges along which the ring starts and ends, from the inside out. */
  readonly ends: readonly (readonly Piece[])[];
  /** How many turned copies of the pieces make up the ring. */
  readonly copies: number;
}

/** No scheme has pieces of a higher degree. */
const DEGREE = 4;
const CURVE: Degrees = { domain: 'quad', inU: DEGREE, inV: 0 };

/** Off the grid of nodes, and in all four quarters of a triangle. */
const TEST_POINTS = [
  [1 / 8, 1 / 8],
  [5 / 8, 1 / 8],
  [1 / 8, 5 / 8],
  [3 / 8, 3 / 8],
];

/**
 * Takes the faces between rings 1 and 2 if they are polynomials, and else those between 2 and 4 if these are
 * (Schweitzer 1996, section 3.4). Whether they are is found by trying, on the real limit surface.
 */
export function ringOf(disc: Disc, net: CharacteristicNet, task: Task): Ring {
  const { domain } = disc;
  const positions = fromAxes((axis) => [net.x, net.y][axis] ?? new Float64Array(net.x.length));
  const surface = limitSurfaceOf({ ...disc.cage, positions });
  const sectors = net.turn === undefined ? disc.sectors : 1;
  const pointAt = (sector: number, x: number, y: number): Planar => {
    const [face, u, v] = disc.locate(sector, x, y);
    const { position } = surface.evaluate(surface.patchOf(face), u, v);
    return [position[0], position[1]];
  };
  const inEachSector = <T>(items: readonly T[]): [number, T][] =>
    Array.from({ length: sectors }, (_, sector) => items.map((item): [number, T] => [sector, item])).flat();

  const piecesFrom = (inner: number, wantsPolynomials: boolean): Piece[] | undefined => {
    const pieces: Piece[] = [];
    for (const [sector, cell] of inEachSector(cellsOf(domain, inner))) {
      task.step('Mapping the ring', sector / sectors);
      const at: Piece['at'] = (u, v) => pointAt(sector, cell.u + cell.size * u, cell.v + cell.size * v);
      const polynomial = wantsPolynomials ? fit({ domain, inU: DEGREE, inV: DEGREE }, at) : undefined;
      if (wantsPolynomials && !(polynomial && agrees(polynomial, at))) return undefined;
      pieces.push({ at, polynomial });
    }
    return pieces;
  };
  // A scheme that starts with other steps than it goes on with has its steady surface only further out.
  const nearest = familyOf(disc.cage).steadyStep ? 2 : 1;
  const near = nearest === 1 ? piecesFrom(1, true) : undefined;
  const far = near ? undefined : piecesFrom(2, true);
  const inner = far ? 2 : nearest;

  const curve = (sector: number, [x, y]: Planar, [dx, dy]: Planar): Piece => {
    const at: Piece['at'] = (u) => pointAt(sector, x + dx * u, y + dy * u);
    return { at, polynomial: (near ?? far) && fit(CURVE, at) };
  };
  const steps = [...Array(inner).keys()];
  const path: [from: Planar, direction: Planar][] =
    domain === 'triangle'
      ? steps.map((k) => [
          [inner - k, k],
          [-1, 1],
        ])
      : [
          ...steps.map((k): [Planar, Planar] => [
            [inner, k],
            [0, 1],
          ]),
          ...steps.map((k): [Planar, Planar] => [
            [inner - k, inner],
            [-1, 0],
          ]),
        ];
  return {
    domain,
    pieces: near ?? far ?? piecesFrom(inner, false)!,
    innerEdge: inEachSector(path).map(([sector, [from, direction]]) => curve(sector, from, direction)),
    ends: [
      steps.map((k) => curve(0, [inner + k, 0], [1, 0])),
      steps.map((k) => curve(sectors - 1, [0, inner + k], [0, 1])),
    ],
    copies: disc.sectors / sectors,
  };
}

/** The faces of a sector from `inner` out to twice that. */
function cellsOf(domain: Domain, inner: number): Cell[] {
  const cells: Cell[] = [];
  const isInRing = (depth: number): boolean => depth >= inner && depth < 2 * inner;
  for (let v = 0; v < 2 * inner; v++) {
    for (let u = 0; u < 2 * inner; u++) {
      if (isInRing(domain === 'quad' ? Math.max(u, v) : u + v)) cells.push({ u, v, size: 1 });
      if (domain === 'triangle' && isInRing(u + v + 1)) cells.push({ u: u + 1, v: v + 1, size: -1 });
    }
  }
  return cells;
}

function fit(degrees: Degrees, at: Piece['at']): PlanarPolynomial {
  const points = nodesOf(degrees).map(([u, v]) => at(u, v));
  const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return [interpolate(degrees, x), interpolate(degrees, y)];
}

function agrees([x, y]: PlanarPolynomial, at: Piece['at']): boolean {
  return TEST_POINTS.every(([u, v]) => {
    const point = at(u, v);
    return Math.hypot(valueAt(x, u, v) - point[0], valueAt(y, u, v) - point[1]) < 1e-11 * (1 + Math.hypot(...point));
  });
}
