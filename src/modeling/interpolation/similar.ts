import { assertValences } from '../../analysis/energy';
import { type Costs, CROSS_PRODUCTS, RELATIVE_CHANGES, Similarity } from '../../analysis/similarity';
import { type Cage, withPositions } from '../../mesh/cage';
import { traitsOf } from '../../mesh/scheme-traits';
import { topologyOf } from '../../mesh/topology';
import { projectedGradients } from '../../numerics/projected-gradients';
import { rowsOf } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import { boundsOf, diagonalOf, type Points, weightedSum } from '../../numerics/vector';
import { subdivide } from '../../subdivision/subdivide';
import { type MeasuredFit, measureFit, pointsBy } from '../fit';
import {
  type Conditions,
  conditionsOn,
  coupledEquations,
  type Requirements,
  shortfallOf,
  type VectorCondition,
  verticesAmong,
} from './conditions';
import { foldWarnings, runsBackwards } from './fold-warnings';
import { assertFaceCount, faceCountAfter, MOST_FACES } from './limits';

/** Every patch at a vertex depends on its whole ring, so the work grows with the cube of the valence. */
const MOST_VALENCE = 128;
const ACCURACY = 1e-7;
const ITERATIONS = 500;

/**
 * The surface through `targets` whose derivatives point most nearly as those of the cage's own limit surface do
 * (Lai and Cheng 2006).
 */
export function interpolateSimilarly(
  cage: Cage,
  targets: readonly VectorCondition[],
  options: Requirements & { readonly iterations?: number },
  task: Task,
): MeasuredFit {
  // No face may be left with two extraordinary vertices.
  const steps = topologyOf(cage).faceSize === traitsOf(cage).sides ? 1 : 2;
  const advice = 'Use a smaller cage, or the method exact.';
  assertFaceCount('The method similar', faceCountAfter(cage, steps), MOST_FACES.similar, advice);
  assertValences(cage, undefined, MOST_VALENCE);
  const fine = subdivide(cage, steps, task);
  const conditions = conditionsOn({ cage, fine, steps }, targets, options, task);
  const similarity = new Similarity(fine, task);

  // The unknowns are the displacements from the reference.
  const [rows, values] = coupledEquations(conditions);
  const gaps = rowsOf(rows).map(({ columns, values: weights }, row) => {
    let gap = values[row];
    for (let i = 0; i < columns.length; i++) gap -= weights[i] * fine.positions[columns[i]];
    return gap;
  });
  const limits = { accuracy: ACCURACY, mostSteps: options.iterations ?? ITERATIONS };
  const solve = (costs: Costs, from: Points): { positions: Points; reversed: number[] } => {
    const start = throughVertices(from, conditions).map((value, i) => value - fine.positions[i]);
    const moves = projectedGradients(similarity.form(costs), [rows, Float64Array.from(gaps)], start, limits, task);
    const positions = throughVertices(
      moves.map((move, i) => move + fine.positions[i]),
      conditions,
    );
    return { positions, reversed: similarity.reversedFaces(positions) };
  };

  // The box of a few chosen vertices says nothing of the whole, and a piece without any must stay as it is.
  const isWhole = verticesAmong(targets).length === new Set(cage.faceVertices).size;
  const onReference = pointsBy(conditions.rows, fine.positions);
  let best = solve(
    CROSS_PRODUCTS,
    isWhole ? scaledToFit(fine.positions, onReference, conditions.targets) : fine.positions,
  );
  // A cross product also vanishes for a derivative that has turned round, which is a fold.
  if (best.reversed.length > 0) best = solve(RELATIVE_CHANGES, fine.positions);
  const result = withPositions(fine, best.positions);
  // On the true surfaces, for the measure takes semi-sharp edges to be sharp and sees holes too.
  const folded = best.reversed.filter((face) => runsBackwards(fine, result, face));
  return {
    ...measureFit(result, conditions),
    shortfall: shortfallOf(cage, conditions, best.positions),
    warnings: foldWarnings(cage, steps, folded, 'Space the vertices there more evenly, or leave some out.'),
  };
}

/** Scales each axis of `points` so that the box of `from` becomes that of `to`, unless it is flat that way. */
export function scaledToFit(points: Points, from: Points, to: Points): Points {
  const [before, after] = [from, to].map(boundsOf);
  const flat = 1e-3 * diagonalOf(points);
  const factors = [0, 1, 2].map((axis) => {
    const [size, wanted] = [before, after].map(({ min, max }) => max[axis] - min[axis]);
    return Math.min(size, wanted) > flat ? wanted / size : 1;
  });
  return points.map((value, i) => {
    const [centre, moved] = [before, after].map(({ min, max }) => (min[i % 3] + max[i % 3]) / 2);
    return moved + factors[i % 3] * (value - centre);
  });
}

/** Solves each vertex's limit mask for the vertex itself. No other mask holds it, so all are then met exactly. */
export function throughVertices(points: Points, { rows, places, targets }: Conditions): Points {
  const result = points.slice();
  rowsOf(rows).forEach(({ columns, values }, row) => {
    const place = places[row];
    if (!('vertex' in place)) return;
    const own = values[Array.from(columns).indexOf(place.vertex)];
    weightedSum(points, columns, values).forEach((reached, axis) => {
      result[3 * place.vertex + axis] += (targets[3 * row + axis] - reached) / own;
    });
  });
  return result;
}
