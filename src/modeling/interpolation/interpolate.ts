import { type Cage, faceCountOf, usedPoints, vertexCountOf, vertexLabel, withPositions } from '../../mesh/cage';
import { incidenceOf } from '../../mesh/incidence';
import { topologyOf } from '../../mesh/topology';
import { assertUsable } from '../../mesh/validate';
import { InputError } from '../../numerics/input-error';
import { shortestLeastSquares } from '../../numerics/least-squares';
import { addScaled, times } from '../../numerics/sparse';
import { type Task, UNWATCHED } from '../../numerics/task';
import { axisOf, diagonalOf, fromAxes, gatherPoints, magnitudeOf } from '../../numerics/vector';
import { type FairOptions, interpolateFairly } from './fair-interpolation';
import { type Fit, limitRows, measureFit } from '../fit';

export type { Fit };

export interface InterpolationOptions extends FairOptions {
  /**
   * `fair`, the default, gives the fairest surface and a cage refined twice. `exact` keeps the connectivity, but tends
   * to wiggle and may have no solution.
   */
  readonly method?: 'fair' | 'exact';
  /** The vertices to pass through. By default all. */
  readonly vertices?: readonly number[];
}

/** Errors up to this fraction of the cage's diagonal count as interpolation. */
const TOLERANCE = 1e-9;

/** A cage whose limit surface passes through the vertices of `cage` (Halstead, Kass and DeRose 1993). */
export function interpolate(cage: Cage, options: InterpolationOptions = {}, task: Task = UNWATCHED): Fit {
  assertUsable(cage);
  const { method = 'fair', normals = [], region } = options;
  const vertices = chosenVertices(cage, options);
  if (method !== 'fair' && method !== 'exact') {
    throw new InputError('bad-argument', `The method must be fair or exact, not ${String(method)}.`);
  }
  if ((normals.length > 0 || region) && (method === 'exact' || cage.scheme === 'bilinear')) {
    throw new InputError('bad-argument', 'Normals and regions need the method fair and a smooth scheme.');
  }
  const missing = region?.find((face) => !(Number.isInteger(face) && face >= 0 && face < faceCountOf(cage)));
  if (missing !== undefined) throw new InputError('no-such-face', `The cage has no face ${missing}.`);

  // A bilinear surface passes through its vertices already.
  const isFair = method === 'fair' && cage.scheme !== 'bilinear';
  const fit = isFair ? interpolateFairly(cage, vertices, options, task) : interpolateInPlace(cage, vertices, task);
  const points = usedPoints(cage);
  const rounding = 1e-14 * magnitudeOf(points);
  if (fit.maxError <= TOLERANCE * diagonalOf(points) + rounding) return fit;
  const miss = `misses a vertex by ${Number(fit.maxError.toPrecision(3))}`;
  const shortfall = isFair
    ? `The conditions contradict each other: the surface ${miss}.`
    : `No cage with these faces was found that passes through the vertices: the closest ${miss}. The method fair always has a solution.`;
  return { ...fit, shortfall };
}

function chosenVertices(cage: Cage, { vertices, normals = [] }: InterpolationOptions): number[] {
  const { faces } = incidenceOf(topologyOf(cage));
  const named = [...(vertices ?? []), ...normals.map(({ vertex }) => vertex)];
  for (const vertex of named) {
    if (faces[vertex] === undefined) {
      throw new InputError('no-such-vertex', `There is no vertex ${vertex}; they are 0 to ${vertexCountOf(cage) - 1}.`);
    }
    if (faces[vertex] === 0) {
      throw new InputError(
        'unused-vertex',
        `Vertex ${vertexLabel(cage, vertex)} belongs to no face, so no surface can reach it.`,
      );
    }
  }
  if (vertices && named.length === 0)
    throw new InputError('bad-argument', 'Choose at least one vertex to pass through.');
  return vertices ? [...new Set(named)] : [...faces.keys()].filter((vertex) => faces[vertex] > 0);
}

/** Section 3.2. The system can be singular, even for a cube, so the smallest displacement is taken. */
function interpolateInPlace(cage: Cage, vertices: readonly number[], task: Task): Fit {
  const rows = limitRows(cage, vertices);
  const targets = gatherPoints(cage.positions, vertices);
  const positions = fromAxes((axis) => {
    const values = axisOf(cage.positions, axis);
    const gaps = axisOf(targets, axis);
    addScaled(gaps, times(rows, values), -1);
    addScaled(values, shortestLeastSquares(rows, gaps, task), 1);
    return values;
  });
  return measureFit(withPositions(cage, positions), rows, targets);
}
