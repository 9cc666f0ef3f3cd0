import { InputError } from '../numerics/input-error';
import type { CurveSchemeOptions } from './line';

/** The weights a of the step P'[k] = sum a[k - 2 i] P[i]. One row is the mask of a curve, and several that of a lattice. */
export type MaskRows = readonly (readonly number[])[];

/** Masks are usually written in whole numbers. Their divisor is the sum for a new point, if all have the same. */
export function divisorOfMask(rows: MaskRows): number {
  const sums = Array<number>(rows.length === 1 ? 2 : 4).fill(0);
  rows.forEach((row, j) => row.forEach((weight, i) => (sums[2 * (j % 2) + (i % 2)] += weight)));
  return sums[0] !== 0 && sums.every((sum) => Math.abs(sum / sums[0] - 1) < 1e-9) ? sums[0] : 1;
}

export function normalizeMask(rows: MaskRows): MaskRows {
  const divisor = divisorOfMask(rows);
  return rows.map((row) => row.map((weight) => weight / divisor));
}

/** The product of 1 + z^d over the directions d, normalized. With one direction it is a uniform B-spline's. */
export function boxSplineMask(alongRows: number, alongColumns = 0, diagonals = 0, antidiagonals = 0): MaskRows {
  let rows = [[1]];
  const multiply = (times: number, right: number, down: number): void => {
    for (let time = 0; time < times; time++) {
      const [old, margin] = [rows, Math.max(0, -right)];
      rows = Array.from({ length: old.length + down }, (_, j) =>
        Array.from(
          { length: old[0].length + Math.abs(right) },
          (_, i) => (old[j]?.[i - margin] ?? 0) + (old[j - down]?.[i - margin - right] ?? 0),
        ),
      );
    }
  };
  multiply(alongRows, 1, 0);
  multiply(alongColumns, 0, 1);
  multiply(diagonals, 1, 1);
  multiply(antidiagonals, -1, 1);
  return normalizeMask(rows);
}

const NAMED_DEGREES: Readonly<Record<string, number>> = { chaikin: 2, cubic: 3, quartic: 4 };

/** The mask that the option `weights` gives. */
export function maskIn({ weights }: CurveSchemeOptions): MaskRows {
  if (typeof weights !== 'object') return boxSplineMask(NAMED_DEGREES[weights] + 1);
  const rows = weights.filter((item) => typeof item !== 'number');
  if (rows.length > 0 && rows.length < weights.length) {
    throw new InputError('bad-mask', 'A mask is a list of numbers or a list of rows, but this one mixes them.');
  }
  return normalizeMask(rows.length > 0 ? rows : [weights as readonly number[]]);
}

/** How the indices of one step's points lie among those of the last, along one direction of a mask. */
export interface MaskAxis {
  readonly width: number;
  /** New point k takes `a[k + middle - 2 i]` of old point i. */
  readonly middle: number;
  /** The place x among the old points is the place 2 x + shift among the new. */
  readonly shift: number;
}

/** @param weights of a curve's mask, or the sums of a lattice mask across the direction */
export function axisOfMask(weights: readonly number[]): MaskAxis {
  const middle = (weights.length - 1) >> 1;
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = isSymmetric(weights)
    ? (weights.length - 1) / 2
    : weights.reduce((sum, weight, k) => sum + k * weight, 0) / total;
  return { width: weights.length, middle, shift: mean - middle };
}

export function isSymmetric(weights: readonly number[]): boolean {
  return weights.every((weight, k) => Math.abs(weight - weights[weights.length - 1 - k]) < 1e-12);
}

export type Range = readonly [first: number, last: number];

/** The new points that need no old ones beyond the range. */
export function childrenOf([first, last]: Range, { width, middle }: MaskAxis): Range {
  return [2 * first + width - 2 - middle, 2 * last + 1 - middle];
}

/** The old points that these new ones need. */
export function parentsOf([first, last]: Range, { width, middle }: MaskAxis): Range {
  return [Math.ceil((first + middle - width + 1) / 2), Math.floor((last + middle) / 2)];
}

/** 1 for a lattice mask that leans along the diagonal (1, 1), as those of triangles do; -1 for the other; else 0. */
export function diagonalOfMask(mask: MaskRows): number {
  const moment = (of: (i: number, j: number) => number): number =>
    mask.reduce((sum, row, j) => row.reduce((more, weight, i) => more + Math.abs(weight) * of(i, j), sum), 0);
  const lean = moment((i, j) => i * j) - (moment((i) => i) * moment((_, j) => j)) / moment(() => 1);
  return Math.abs(lean) < 1e-9 ? 0 : Math.sign(lean);
}
