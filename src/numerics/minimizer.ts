import { Cholesky } from './cholesky';
import { addScaled, dotProduct, SparseBuilder, type SparseMatrix, times, transpose } from './sparse';
import type { Task } from './task';
import { magnitudeOf } from './vector';

// Both are relative to the energy's diagonal, and neither changes the answer, only how fast it is reached.
const PENALTY = 1e3;
const DAMPING = 1e-10;
const MOST_STEPS = 100;

/**
 * Minimises x' K x subject to B x = d, for any number of d, by the proximal method of multipliers (Rockafellar 1976).
 * K need only be semidefinite and B may have dependent rows: what they leave open stays as it starts.
 */
export class Minimizer {
  private readonly transposed: SparseMatrix;
  private readonly penalty: number;
  private readonly factor: Cholesky;

  /** @param isFree 0 for the unknowns that keep their starting value */
  constructor(
    private readonly energy: SparseMatrix,
    private readonly constraints: SparseMatrix,
    private readonly isFree: Uint8Array,
    private readonly task: Task,
  ) {
    const scale = magnitudeOf(energy.values) || 1;
    const transposed = (this.transposed = transpose(constraints));
    this.penalty = PENALTY * scale;
    const system = new SparseBuilder(energy.rowCount);
    const addRow = (matrix: SparseMatrix, row: number, factor: number): void => {
      for (let at = matrix.offsets[row]; at < matrix.offsets[row + 1]; at++) {
        if (isFree[matrix.columns[at]]) system.add(matrix.columns[at], factor * matrix.values[at]);
      }
    };
    for (let row = 0; row < energy.rowCount; system.endRow(), row++) {
      system.add(row, DAMPING * scale);
      if (!isFree[row]) continue;
      addRow(energy, row, 1);
      for (let at = transposed.offsets[row]; at < transposed.offsets[row + 1]; at++) {
        addRow(constraints, transposed.columns[at], this.penalty * transposed.values[at]);
      }
    }
    this.factor = new Cholesky(system.build(), task);
  }

  /**
   * If the constraints contradict each other, they are met in the least-squares sense.
   *
   * @param load f, to minimise x' K x - 2 f' x instead
   */
  solve(start: Float64Array, targets: Float64Array, load?: Float64Array): Float64Array {
    const x = start.slice();
    const multipliers = new Float64Array(targets.length);
    const given = Math.max(magnitudeOf(start), magnitudeOf(targets));
    const size = (): number => Math.max(given, magnitudeOf(x));
    for (let step = 0, previous = Infinity; step < MOST_STEPS; step++) {
      this.task.step('Solving', 1);
      const miss = times(this.constraints, x);
      addScaled(miss, targets, -1);
      if (step > 0) addScaled(multipliers, miss, this.penalty);
      const forces = multipliers.slice();
      addScaled(forces, miss, this.penalty);
      const gradient = times(this.energy, x);
      if (load) addScaled(gradient, load, -1);
      addScaled(gradient, times(this.transposed, forces), 1);
      const change = this.factor.solve(gradient.map((value, row) => value * this.isFree[row]));
      addScaled(x, change, -1);
      // Once the steps stop shrinking, they are rounding.
      const moved = magnitudeOf(change);
      if (moved <= 1e-14 * size() || (step > 3 && moved > 0.9 * previous)) break;
      previous = moved;
    }
    this.meetConstraints(x, targets, 1e-13 * size());
    return x;
  }

  /**
   * The multipliers of nearly dependent constraints, such as two points close together, converge slowly. Conjugate
   * residuals finish them. Each step is the response to forces of the constraints, so x stays a minimum.
   */
  private meetConstraints(x: Float64Array, targets: Float64Array, enough: number): void {
    const miss = times(this.constraints, x);
    addScaled(miss, targets, -1);
    let [move, effect]: Float64Array[] = [x, miss];
    for (let step = 0, previous = Infinity; step < MOST_STEPS && magnitudeOf(miss) > enough; step++) {
      this.task.step('Solving', 1);
      const nextMove = this.factor.solve(times(this.transposed, miss).map((force, row) => force * this.isFree[row]));
      const nextEffect = times(this.constraints, nextMove);
      const slope = dotProduct(miss, nextEffect);
      // What is left is a contradiction.
      if (!(this.penalty * slope > 1e-12 * dotProduct(miss, miss))) break;
      addScaled(nextMove, move, slope / previous);
      addScaled(nextEffect, effect, slope / previous);
      [move, effect, previous] = [nextMove, nextEffect, slope];
      const length = slope / dotProduct(effect, effect);
      addScaled(x, move, -length);
      addScaled(miss, effect, -length);
    }
  }
}
