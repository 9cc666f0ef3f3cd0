import { assertValences, energyMatrix, energyOf } from '../../analysis/energy';
import { type Cage, vertexCountOf, vertexLabel, withPositions } from '../../mesh/cage';
import { piecesOf } from '../../mesh/incidence';
import { topologyOf } from '../../mesh/topology';
import type { Task } from '../../numerics/task';
import { subdivide } from '../../subdivision/subdivide';
import { type MeasuredFit, measureFit } from '../fit';
import { conditionsOn, hasDirections, type Requirements, shortfallOf, type VectorCondition } from './conditions';
import { foldWarnings, overturnedFaces } from './fold-warnings';
import { collapsedPiece, type FairWeights, leastEnergy, sharesOf } from './least-energy';
import { assertFaceCount, faceCountAfter, MOST_FACES } from './limits';

/** After two steps no two limit masks overlap, so the vertices can always be met. */
const STEPS = 2;

/** The surface through `targets` with the least energy (Halstead, Kass and DeRose 1993, section 4). */
export function interpolateFairly(
  cage: Cage,
  targets: readonly VectorCondition[],
  options: Requirements & FairWeights,
  task: Task,
): MeasuredFit {
  const { total, ...weights } = sharesOf(options);
  const [work, most] = hasDirections(options)
    ? ['With normals or tangents, the method fair', MOST_FACES.fairWithDirections]
    : ['The method fair', MOST_FACES.fair];
  assertFaceCount(work, faceCountAfter(cage, STEPS), most, 'Use a smaller cage, or another method.');
  assertValences(cage);
  const fine = subdivide(cage, STEPS, task);
  const conditions = conditionsOn({ cage, fine, steps: STEPS }, targets, options, task);

  // With nothing to hold it, a piece would shrink to a point.
  const held = new Set(conditions.rows.columns);
  const isFree = new Uint8Array(vertexCountOf(fine));
  for (const piece of piecesOf(topologyOf(fine))) {
    if (piece.some((vertex) => held.has(vertex))) for (const vertex of piece) isFree[vertex] = 1;
  }
  const energy = energyMatrix(fine, weights, task);
  const positions = leastEnergy({ cage: fine, energy, isFree, conditions }, task);

  const collapsed = collapsedPiece(fine, positions);
  const shortfall =
    collapsed === undefined
      ? shortfallOf(cage, conditions, positions)
      : `The piece round vertex ${vertexLabel(cage, collapsed)} has collapsed, since its chosen vertices lie in one plane or line. Choose more.`;
  const result = withPositions(fine, positions);
  // Every edge has the same length of parameter, so the surface enters a short one too fast after a long one.
  const folded = shortfall ? [] : overturnedFaces(fine, result);
  const advice = 'Space the vertices there more evenly, leave some out, or try the method similar.';
  return {
    ...measureFit(result, conditions),
    energy: total * energyOf(energy, positions),
    shortfall,
    warnings: foldWarnings(cage, STEPS, folded, advice),
  };
}
