// How many Catmull-Clark steps bring a face within a tolerance of its limit, by the theorems of Cheng and Yong 2006 and
// Cheng 2007, chapter 3. The distance is taken at equal parameters.
import { Matrix, pseudoInverse } from 'ml-matrix';
import { CAGE_DEFAULTS, packFaces } from '../mesh/cage';
import { Stencils } from '../numerics/stencils';
import { add, distance, scale, type Vector } from '../numerics/vector';
import { createBaseLevel } from '../subdivision/level';
import { refine } from '../subdivision/refine';
import { ringOf, sectorOf } from '../subdivision/sector';
import { matrixOf } from './patch-energy';

/** Control points by row and column. The face is the middle cell. */
export type Grid = readonly (readonly Vector[])[];

/** A face with one extraordinary vertex, at row 1 and column 1 of the grid. The grid's first point is not used. */
export interface ExtraordinaryPatch {
  readonly grid: Grid;
  /** The vertex and its ring, in the order of `ringOf`. */
  readonly ring: readonly Vector[];
}

/** The matrix method takes a singular value decomposition of twice this size. */
const HIGHEST_MATRIX_VALENCE = 100;

function bend(a: Vector, b: Vector, c: Vector): number {
  return distance(add(a, c), scale(b, 2));
}

/** The steps, each dividing by `rate`, that take `excess` down to 1. */
function steps(rate: number, excess: number): number {
  return excess > 1 ? Math.ceil(Math.log(excess) / Math.log(rate) - 1e-12) : 0;
}

function largestBend(grid: Grid, counts: (line: number, middle: number) => boolean): number {
  let largest = 0;
  for (let line = 0; line < 4; line++) {
    for (const k of [1, 2].filter((middle) => counts(line, middle))) {
      const along = bend(grid[line][k - 1], grid[line][k], grid[line][k + 1]);
      largest = Math.max(largest, along, bend(grid[k - 1][line], grid[k][line], grid[k + 1][line]));
    }
  }
  return largest;
}

export function regularDistance(grid: Grid): number {
  return largestBend(grid, () => true) / 3;
}

export function regularDepth(grid: Grid, tolerance: number): number {
  return steps(4, regularDistance(grid) / tolerance);
}

/** The second differences within a ring, each as three places in it. */
function ringDifferences(valence: number): [number, number, number][] {
  const edge = (i: number): number => 1 + 2 * (i % valence);
  return Array.from({ length: valence }, (_, i): [number, number, number][] => [
    [edge(i), 0, edge(i + 2)],
    [edge(i + valence - 1) + 1, edge(i), edge(i) + 1],
  ]).flat();
}

function valenceOf({ ring }: ExtraordinaryPatch): number {
  return (ring.length - 1) / 2;
}

/** All 2 n + 10 second differences count. The report leaves out the outer ten, which is unsafe. */
export function secondOrderNorm(patch: ExtraordinaryPatch): number {
  const { ring, grid } = patch;
  const outer = largestBend(grid, (line, middle) => line === 3 || middle === 2);
  return ringDifferences(valenceOf(patch)).reduce(
    (most, [a, b, c]) => Math.max(most, bend(ring[a], ring[b], ring[c])),
    outer,
  );
}

/** The greatest distance from a corner of the face to a point of its own ring. */
export function firstOrderNorm({ ring, grid }: ExtraordinaryPatch): number {
  const reach = (centre: Vector, points: readonly Vector[]): number =>
    points.reduce((most, point) => Math.max(most, distance(centre, point)), 0);
  const around = (row: number, column: number): number =>
    reach(
      grid[row][column],
      grid.slice(row - 1, row + 2).flatMap((line) => line.slice(column - 1, column + 2)),
    );
  return Math.max(reach(ring[0], ring), around(1, 2), around(2, 1), around(2, 2));
}

export function firstOrderDepth(n: number, firstNorm: number, secondNorm: number, tolerance: number): number {
  const cornerSteps = steps(n === 3 ? 4 / 3 : 98 / 85, (7 * firstNorm) / (2 * tolerance));
  let rate = 3 / 4 + 2 / n - 21 / (2 * n * n);
  if (n === 3) rate = 2 / 3;
  if (n === 5) rate = 1 / 2 + 1 / (4 * n) + 21 / (4 * n * n);
  let depth = cornerSteps;
  for (let k = 1; k <= cornerSteps; k++)
    depth = Math.max(depth, k + steps(4, (rate ** k * secondNorm) / (3 * tolerance)));
  return depth;
}

export function secondOrderDistance(n: number, norm: number): number {
  // Above valence 8 the report has 4 for this 2; its own series sums to 2.
  if (n > 8) return (norm * n * n) / (2 * (n * n - 8 * n + 46));
  return n === 3 ? norm : (norm * 18) / 25;
}

export function secondOrderDepth(n: number, norm: number, tolerance: number): number {
  let rate = (4 * n * n) / (3 * n * n + 8 * n - 46);
  if (n <= 5) rate = n === 3 ? 3 / 2 : 25 / 18;
  return steps(rate, secondOrderDistance(n, norm) / tolerance);
}

const knownRates = new Map<number, [number, number]>();

/** How much one step and two steps can enlarge the ring's second differences, from the real refinement. */
export function matrixRates(n: number): [one: number, two: number] {
  const known = knownRates.get(n);
  if (known) return known;
  const size = 2 * n + 1;
  const quads = Array.from({ length: n }, (_, i) => [0, 2 * i + 1, 2 * i + 2, 1 + ((2 * i + 2) % (2 * n))]);
  const fan = createBaseLevel({ ...CAGE_DEFAULTS, positions: new Float64Array(3 * size), ...packFaces(quads) });
  const stencils = new Stencils(size);
  const { level, base } = refine({ level: fan, base: 0 }, stencils, new Uint8Array(size).fill(1, 0, 1));
  const step = matrixOf({
    stencils,
    points: Int32Array.from(ringOf(level, sectorOf(level, 0).corners, true), (v) => base + v),
  });

  const differences = Matrix.zeros(2 * n, size);
  ringDifferences(n).forEach((places, row) =>
    places.forEach((place, k) => differences.set(row, place, k === 1 ? 2 : -1)),
  );
  const inverted = pseudoInverse(differences, 1e-12);
  const rate = (power: Matrix): number => Math.max(...differences.mmul(power).mmul(inverted).abs().sum('row'));
  const rates: [number, number] = [rate(step), rate(step.mmul(step))];
  knownRates.set(n, rates);
  return rates;
}

/** Infinite where the method gives no bound. */
export function matrixDistance(n: number, norm: number): number {
  const [one, two] = n <= HIGHEST_MATRIX_VALENCE ? matrixRates(n) : [1, 1];
  return two < 1 ? ((1 + one) * norm) / ((1 - two) * Math.min(n, 8)) : Infinity;
}

export function matrixDepth(n: number, norm: number, tolerance: number): number {
  const excess = matrixDistance(n, norm) / tolerance;
  if (excess === Infinity) return Infinity;
  const [one, two] = matrixRates(n);
  return Math.min(2 * steps(1 / two, excess), 2 * steps(1 / two, one * excess) + 1);
}
