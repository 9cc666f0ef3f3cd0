import { InputError } from '../../numerics/input-error';
import { type Task, UNWATCHED } from '../../numerics/task';
import type { MaskRows } from '../../splines/mask';

// A mask is the polynomial a(z) of the step P'[k] = sum a[k - 2 i] P[i], on a line or a lattice. The tests follow
// Qu 1990, sections 2.2 and 6.3 to 6.5: a scheme converges if the scheme of its differences contracts, and it has one more
// derivative than the scheme of its divided differences.

export type { MaskRows };

/** A step on the lattice, in columns and rows. */
export type Direction = readonly [columns: number, rows: number];

/** The attempt to prove one order of smoothness. */
export interface MaskTest {
  /** The k of C^k. */
  readonly order: number;
  readonly proved: boolean;
  /** Of the worst difference scheme, over `levels` steps. None when the mask lacks the factors that the test needs. */
  readonly norm?: number;
  readonly levels?: number;
}

export interface MaskCheck {
  /** False when the weights of some new point do not sum to 1, so that there is no limit. */
  readonly affine: boolean;
  /** The highest k for which C^k is proved, or -1. "Not proved" is not "not smooth". */
  readonly order: number;
  /** From C0 up to the first that failed. */
  readonly tests: readonly MaskTest[];
  readonly summary: string;
}

export const MASK_LIMITS = { curveWidth: 64, latticeWidth: 16, curveLevels: 12, latticeLevels: 6 } as const;

/** A norm of exactly 1 must not pass for less through rounding. */
const CONTRACTS = 1 - 1e-9;

const CURVE_DIRECTIONS: readonly Direction[] = [[1, 0]];
const LATTICE_DIRECTIONS: readonly Direction[] = [
  [1, 0],
  [0, 1],
  [1, 1],
  [-1, 1],
];

interface Grid {
  readonly width: number;
  readonly height: number;
  readonly weights: Float64Array;
}

type Proof = Omit<MaskTest, 'order'>;

export function checkMask(rows: MaskRows, task: Task = UNWATCHED): MaskCheck {
  const isCurve = rows.length === 1;
  if (classSumsOf(rows).some((sum) => Math.abs(sum - 1) > 1e-9)) {
    const summary = 'No limit: the weights of a new point do not sum to 1.';
    return { affine: false, order: -1, tests: [], summary };
  }
  // A tensor product is as smooth as its two curves, whose tests are sharper.
  const curves = isCurve ? rows : factorsOf(rows);
  const provers = curves
    ? curves.map((curve) => prover(gridOf([curve]), true, task))
    : [prover(gridOf(rows), false, task)];
  const tests: MaskTest[] = [];
  while (tests.every(({ proved }) => proved)) {
    const order = tests.length;
    tests.push({ order, ...provers.map((prove) => prove(order)).sort(bestFirst)[provers.length - 1] });
  }
  return { affine: true, order: tests.length - 2, tests, summary: summaryOf(tests) };
}

/** The sum of the weights for each kind of new point. */
export function classSumsOf(rows: MaskRows): number[] {
  assertMask(rows);
  return classSums(gridOf(rows), 2, rows.length === 1, (weight) => weight);
}

/**
 * The norm of `levels` steps of a(z) / product of (1 + z^d), times 2 for each direction d but one. None if the division
 * leaves a remainder.
 */
export function differenceNorm(rows: MaskRows, directions: readonly Direction[], levels: number): number | undefined {
  const grid = directions.reduce<Grid | undefined>((a, direction) => a && divide(a, direction), gridOf(rows));
  const power = grid && [...powersOf(grid, 2 ** (directions.length - 1), levels)].at(-1);
  return power && normOf(power, 2 ** levels, rows.length === 1);
}

function assertMask(rows: MaskRows): void {
  const refuse = (message: string): never => {
    throw new InputError('bad-mask', message);
  };
  const width = rows[0]?.length ?? 0;
  const most = rows.length === 1 ? MASK_LIMITS.curveWidth : MASK_LIMITS.latticeWidth;
  if (width === 0) refuse('The mask has no weights.');
  const uneven = rows.findIndex((row) => row.length !== width);
  if (uneven >= 0) refuse(`Row ${uneven + 1} of the mask is ${rows[uneven].length} long, but row 1 is ${width} long.`);
  if (Math.max(width, rows.length) > most) refuse(`The mask is too large: the limit is ${most} weights a side.`);
  if (rows.flat().some((weight) => !(Math.abs(weight) <= 1e12))) refuse('The weights of a mask must lie within ±1e12.');
}

function summaryOf(tests: readonly MaskTest[]): string {
  const { order, norm, levels } = tests[tests.length - 1];
  const reason =
    norm === undefined
      ? 'the mask lacks the factors for it'
      : `its differences have the norm ${Number(norm.toPrecision(4))} over ${levels} steps`;
  return order === 0 ? `Not proved to converge: ${reason}.` : `C${order - 1} is proved. C${order} is not: ${reason}.`;
}

function bestFirst(a: Proof, b: Proof): number {
  return Number(b.proved) - Number(a.proved) || (a.norm ?? Number.MAX_VALUE) - (b.norm ?? Number.MAX_VALUE);
}

/** Each step down in order needs as many directions as there are dimensions, and any that span the lattice will do. */
function prover(mask: Grid, isCurve: boolean, task: Task): (order: number) => Proof {
  const directions = isCurve ? CURVE_DIRECTIONS : LATTICE_DIRECTIONS;
  const known = new Map<string, Proof>();
  const prove = (grid: Grid | undefined, path: readonly number[], divisions: number): Proof => {
    if (!grid) return { proved: false };
    const key = `${divisions} ${path.toSorted()}`;
    if (known.has(key)) return known.get(key)!;
    task.step('Testing the mask', 0);
    let proof: Proof;
    if (divisions === 0) proof = contraction(grid, 2 ** (path.length - 1), isCurve, normOf);
    else {
      const proofs = directions.map((direction, k) => prove(divide(grid, direction), [...path, k], divisions - 1));
      // The two diagonals reach only every other point, so just one of them counts.
      const [across, down, ...diagonals] = proofs;
      proof = isCurve ? across : [across, down, diagonals.sort(bestFirst)[0]].sort(bestFirst)[1];
    }
    known.set(key, proof);
    return proof;
  };
  return (order) => {
    const proof = prove(mask, [], order + 1);
    // On a lattice a mask can converge without having any factor.
    return order === 0 && proof.norm === undefined ? contraction(mask, 1, false, mixedDifferenceNorm) : proof;
  };
}

function contraction(grid: Grid, factor: number, isCurve: boolean, measure: typeof normOf): Proof {
  let proof: Proof = { proved: false, levels: 0 };
  for (const power of powersOf(grid, factor, MASK_LIMITS[isCurve ? 'curveLevels' : 'latticeLevels'])) {
    const levels = proof.levels! + 1;
    const norm = measure(power, 2 ** levels, isCurve);
    proof = { proved: norm < CONTRACTS, norm, levels };
    if (proof.proved || norm > 1e6) break;
  }
  return proof;
}

function normOf(grid: Grid, period: number, isCurve: boolean): number {
  return Math.max(...classSums(grid, period, isCurve, Math.abs));
}

/**
 * A bound on the difference of two new neighbours, in units of the largest difference of old ones. Its weights sum to 0,
 * so they can be carried along the rows to the middle column and then along that, one old difference at a time.
 */
function mixedDifferenceNorm({ width, height, weights }: Grid, period: number): number {
  const at = (x: number, y: number): number =>
    x >= 0 && y >= 0 && x < width && y < height ? weights[y * width + x] : 0;
  let norm = 0;
  for (const [dx, dy] of LATTICE_DIRECTIONS.slice(0, 2)) {
    for (let kind = 0; kind < period * period; kind++) {
      let [cost, down] = [0, 0];
      for (let y = Math.floor(kind / period); y <= height; y += period) {
        const row: number[] = [];
        for (let x = kind % period; x <= width; x += period) row.push(at(x, y) - at(x - dx, y - dy));
        const total = row.reduce((sum, weight) => sum + weight, 0);
        for (let k = 0, left = 0; k + 1 < row.length; k++) {
          left += row[k];
          cost += Math.abs(2 * k + 2 <= row.length ? left : total - left);
        }
        cost += Math.abs((down += total));
      }
      norm = Math.max(norm, cost);
    }
  }
  return norm;
}

/** The masks of one step, of two, and so on: q(z), q(z) q(z^2), ..., where q is `factor` times the grid. */
function* powersOf(grid: Grid, factor: number, levels: number): Generator<Grid> {
  let product: Grid = { width: 1, height: 1, weights: Float64Array.of(1) };
  for (let level = 0; level < levels; level++) {
    const spacing = 2 ** level;
    const width = product.width + spacing * (grid.width - 1);
    const height = product.height + spacing * (grid.height - 1);
    const weights = new Float64Array(width * height);
    for (let tap = 0; tap < grid.weights.length; tap++) {
      const weight = factor * grid.weights[tap];
      const start = spacing * (width * Math.floor(tap / grid.width) + (tap % grid.width));
      for (let row = 0, from = 0; row < product.height && weight !== 0; row++) {
        for (let to = start + row * width, end = to + product.width; to < end; to++)
          weights[to] += weight * product.weights[from++];
      }
    }
    product = { width, height, weights };
    yield product;
  }
}

function classSums(grid: Grid, period: number, isCurve: boolean, measure: (weight: number) => number): number[] {
  const sums = Array<number>(isCurve ? period : period * period).fill(0);
  for (let row = 0, at = 0; row < grid.height; row++)
    for (let column = 0; column < grid.width; column++)
      sums[(row % period) * period + (column % period)] += measure(grid.weights[at++]);
  return sums;
}

function gridOf(rows: MaskRows): Grid {
  return { width: rows[0].length, height: rows.length, weights: Float64Array.from(rows.flat()) };
}

/** By 1 + z^direction. None if that leaves a remainder. */
function divide({ width, height, weights }: Grid, [columns, rows]: Direction): Grid | undefined {
  const quotient = { width: width - Math.abs(columns), height: height - rows };
  if (quotient.width < 1 || quotient.height < 1) return undefined;
  const rest = weights.slice();
  const result = new Float64Array(quotient.width * quotient.height);
  result.forEach((_, k) => {
    const at = width * Math.floor(k / quotient.width) + (k % quotient.width) + Math.max(0, -columns);
    result[k] = Math.abs(rest[at]) < 1e-14 ? 0 : rest[at];
    rest[at + rows * width + columns] -= rest[at];
    rest[at] = 0;
  });
  return rest.every((weight) => Math.abs(weight) < 1e-10) ? { ...quotient, weights: result } : undefined;
}

/** The two curve masks whose product a lattice mask is, if it is one. */
function factorsOf(rows: MaskRows): number[][] | undefined {
  const down = rows.map((row) => row.reduce((sum, weight) => sum + weight) / 2);
  const across = rows[0].map((_, column) => rows.reduce((sum, row) => sum + row[column], 0) / 2);
  const isProduct = rows.every((row, j) => row.every((weight, i) => Math.abs(weight - across[i] * down[j]) < 1e-12));
  return isProduct ? [across, down] : undefined;
}
