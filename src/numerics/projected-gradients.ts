import { Cholesky } from './cholesky';
import { conjugateGradients } from './conjugate-gradients';
import { plusSquares } from './normal-equations';
import { addScaled, identityOf, rowsOf, type SparseMatrix, times, transpose } from './sparse';
import type { Task } from './task';
import { magnitudeOf } from './vector';

/** A symmetric positive semidefinite matrix that is known by what it does. */
export interface QuadraticForm {
  /** Near the matrix's diagonal. */
  readonly diagonal: Float64Array;
  multiply(x: Float64Array): Float64Array;
}

/** Lets constraints depend on each other. Repeating a projection removes its effect. */
const DAMPING = 1e-10;
const PROJECTIONS = 4;

/**
 * Lowers x' K x subject to B x = d, by conjugate gradients that stay within the constraints (Gould, Hribar and Nocedal
 * 2001). K is never factored, and the constraints hold however early it stops. What K leaves open stays as it starts.
 *
 * @param limits see `conjugateGradients`
 */
export function projectedGradients(
  form: QuadraticForm,
  [constraints, targets]: readonly [SparseMatrix, Float64Array],
  start: Float64Array,
  limits: { readonly accuracy: number; readonly mostSteps: number },
  task: Task,
): Float64Array {
  // In the unknowns y = x / units, the diagonal of K is 1 and the rows of B have length 1.
  const largest = magnitudeOf(form.diagonal) || 1;
  const units = form.diagonal.map((value) => 1 / Math.sqrt(value / largest + 1e-14));
  const rows = {
    ...constraints,
    values: constraints.values.map((value, at) => value * units[constraints.columns[at]]),
  };
  const goals = targets.slice();
  rowsOf(rows).forEach(({ values }, row) => {
    const size = Math.hypot(...Array.from(values)) || 1;
    for (let at = rows.offsets[row]; at < rows.offsets[row + 1]; at++) rows.values[at] /= size;
    goals[row] /= size;
  });
  const columns = transpose(rows);
  const factor = new Cholesky(plusSquares(identityOf(rows.rowCount, DAMPING), columns, 1), task);

  const project = (y: Float64Array, onto?: Float64Array): Float64Array => {
    for (let round = 0; round < (onto ? PROJECTIONS : 1); round++) {
      const miss = times(rows, y);
      if (onto) addScaled(miss, onto, -1);
      addScaled(y, times(columns, factor.solve(miss)), -1);
    }
    return y;
  };
  const inUnits = (y: Float64Array): Float64Array => {
    const x = new Float64Array(y.length);
    for (let i = 0; i < y.length; i++) x[i] = y[i] * units[i];
    return x;
  };
  const gradientAt = (y: Float64Array): Float64Array => project(inUnits(form.multiply(inUnits(y))));

  const y = project(
    start.map((value, i) => value / units[i]),
    goals,
  );
  const system = {
    multiply: (x: Float64Array, result: Float64Array): void => result.set(gradientAt(x)),
    precondition: (x: Float64Array, result: Float64Array): void => result.set(project(x.slice())),
  };
  const gradient = project(gradientAt(y));
  // At the minimum already, the gradient is rounding, and following it would wander along what K leaves open.
  if (magnitudeOf(gradient) > 1e-13 * largest * magnitudeOf(y)) {
    addScaled(y, conjugateGradients(system, gradient, limits, task), -1);
  }
  return inUnits(project(y, goals));
}
