import { conjugateGradients } from '../../numerics/conjugate-gradients';
import type { SparseMatrix } from '../../numerics/sparse';
import { addOuter, invert, multiplyEach } from '../../numerics/symmetric';
import type { Task } from '../../numerics/task';
import { type Points, ZERO } from '../../numerics/vector';

/** A part of an energy in the moves y = R x of some points: the sum of y'Sy - 2f'y over them. */
export interface Term {
  readonly rows: SparseMatrix;
  /** A symmetric matrix S for each row. */
  readonly stiffness: Float64Array;
  readonly forces: Points;
}

const SOLVING = { accuracy: 0.05, mostSteps: 60 };

/** The move of a cage's points that brings a sum of terms near its least. Pinned points stay. */
export function leastEnergyMove(terms: readonly Term[], isPinned: Uint8Array, task: Task): Points {
  const right = new Float64Array(3 * isPinned.length);
  const inverses = new Float64Array(6 * isPinned.length);
  for (const { rows, stiffness, forces } of terms) {
    const { offsets, columns, values } = rows;
    for (let row = 0; row < rows.rowCount; row++) {
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        for (let k = 0; k < 3; k++) right[3 * columns[at] + k] += values[at] * forces[3 * row + k];
        for (let k = 0; k < 6; k++) inverses[6 * columns[at] + k] += values[at] * values[at] * stiffness[6 * row + k];
      }
    }
  }
  // This much stiffness of its own keeps a point that almost nothing acts on from flying off.
  const anchor = (1e-6 * inverses.reduce((sum, value) => sum + Math.abs(value), 0)) / isPinned.length;
  isPinned.forEach((pinned, vertex) => {
    addOuter(inverses, 6 * vertex, ZERO, 0, anchor);
    if (pinned) inverses.fill(0, 6 * vertex, 6 * vertex + 6);
    else invert(inverses, 6 * vertex);
  });
  const multiply = (x: Points, result: Points): void => {
    for (let i = 0; i < x.length; i++) result[i] = anchor * x[i];
    for (const term of terms) addProduct(term, x, result);
  };
  return conjugateGradients(
    { multiply, precondition: (x, result) => multiplyEach(inverses, x, result) },
    right,
    SOLVING,
    task,
  );
}

/** Adds R'SR x to `result`. */
function addProduct({ rows, stiffness }: Term, points: Points, result: Points): void {
  const { offsets, columns, values, rowCount } = rows;
  for (let row = 0, s = 0; row < rowCount; row++, s += 6) {
    const start = offsets[row];
    const end = offsets[row + 1];
    let x = 0;
    let y = 0;
    let z = 0;
    for (let at = start; at < end; at++) {
      const from = 3 * columns[at];
      x += values[at] * points[from];
      y += values[at] * points[from + 1];
      z += values[at] * points[from + 2];
    }
    const fx = stiffness[s] * x + stiffness[s + 1] * y + stiffness[s + 2] * z;
    const fy = stiffness[s + 1] * x + stiffness[s + 3] * y + stiffness[s + 4] * z;
    const fz = stiffness[s + 2] * x + stiffness[s + 4] * y + stiffness[s + 5] * z;
    for (let at = start; at < end; at++) {
      const to = 3 * columns[at];
      const weight = values[at];
      result[to] += weight * fx;
      result[to + 1] += weight * fy;
      result[to + 2] += weight * fz;
    }
  }
}
