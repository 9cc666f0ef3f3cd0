import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Cage } from '../../mesh/cage';
import { incidenceOf, piecesOf } from '../../mesh/incidence';
import { topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { Minimizer } from '../../numerics/minimizer';
import { plusSquares } from '../../numerics/normal-equations';
import { identityOf, onEachAxis, type SparseMatrix } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import { axisOf, fromAxes, gatherPoints, pointAt, type Points, scale, translatePoints } from '../../numerics/vector';
import { type Conditions, coupledEquations } from './conditions';

export interface FairWeights {
  /** The weight of stretching in the energy, 0 by default. */
  readonly membrane?: number;
  /** The weight of bending in the energy, 1 by default. */
  readonly bending?: number;
}

/** The weights as shares of their total, which is all that the shape depends on. */
export function sharesOf({ membrane = 0, bending = 1 }: FairWeights): Required<FairWeights> & { total: number } {
  const total = membrane + bending;
  if (!(membrane >= 0 && bending >= 0 && Number.isFinite(total) && total > 0)) {
    throw new InputError('bad-argument', 'The weights membrane and bending must not be negative, nor both 0.');
  }
  return { membrane: membrane / total, bending: bending / total, total };
}

export interface EnergyProblem {
  readonly cage: Cage;
  readonly energy: SparseMatrix;
  /** 0 for the points that stay. */
  readonly isFree: Uint8Array;
  readonly conditions: Conditions;
  /** The weight of the squared distances that the points move. */
  readonly restraint?: number;
}

/** The cage's points with the least energy under the conditions (Halstead, Kass and DeRose 1993, section 4.2). */
export function leastEnergy({ cage, energy, isFree, conditions, restraint = 0 }: EnergyProblem, task: Task): Points {
  // Solved near the origin, where the coordinates have the most digits to spare.
  const anchor = pointAt(cage.positions, cage.faceVertices[0]);
  const [start, targets] = [cage.positions, conditions.targets].map((all) => translatePoints(all, scale(anchor, -1)));
  const form = restraint > 0 ? plusSquares(energy, identityOf(energy.rowCount), restraint) : energy;
  const load = start.map((value) => restraint * value);
  let solved: Points;
  if (conditions.directions.length === 0) {
    const minimizer = new Minimizer(form, conditions.rows, isFree, task);
    solved = fromAxes((axis) => minimizer.solve(axisOf(start, axis), axisOf(targets, axis), axisOf(load, axis)));
  } else {
    // A direction ties x, y and z together.
    const [rows, values] = coupledEquations({ ...conditions, targets });
    const isFreeAxis = Uint8Array.from(start, (_, i) => isFree[Math.floor(i / 3)]);
    solved = new Minimizer(onEachAxis(form), rows, isFreeAxis, task).solve(start, values, load);
  }
  return cage.positions.map((value, i) => (isFree[Math.floor(i / 3)] ? solved[i] + anchor[i % 3] : value));
}

/**
 * The lowest vertex of a piece that has lost its shape by moving to `positions`. An open piece may become flat.
 * Anything less, or a flat closed one, is no longer a shape.
 */
export function collapsedPiece(cage: Cage, positions: Points): number | undefined {
  const { openEdges } = incidenceOf(topologyOf(cage));
  return piecesOf(topologyOf(cage)).find((piece) => {
    const [before, after] = [cage.positions, positions].map((points) => spreadsOf(gatherPoints(points, piece)));
    const axis = piece.some((vertex) => openEdges[vertex] > 0) ? 1 : 2;
    return before[axis] > 1e-6 * before[0] && after[axis] < 1e-3 * before[axis];
  })?.[0];
}

/** The standard deviations along the principal axes, from the largest down. */
export function spreadsOf(points: Points): number[] {
  const rows = Matrix.from1DArray(points.length / 3, 3, points).center('column');
  const { realEigenvalues } = new EigenvalueDecomposition(rows.transpose().mmul(rows), { assumeSymmetric: true });
  return realEigenvalues.map((value) => Math.sqrt(Math.max(0, value) / rows.rows)).sort((a, b) => b - a);
}
