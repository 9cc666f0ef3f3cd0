import { type Cage, faceCountOf, withPositions } from '../../mesh/cage';
import { traitsOf } from '../../mesh/scheme-traits';
import { assertPositions, assertUsable } from '../../mesh/validate';
import { InputError } from '../../numerics/input-error';
import { shortestLeastSquares } from '../../numerics/least-squares';
import { addScaled, times } from '../../numerics/sparse';
import { type Task, UNWATCHED } from '../../numerics/task';
import { axisOf, fromAxes } from '../../numerics/vector';
import { type MeasuredFit, measureFit } from '../fit';
import { assertNoCurves } from '../carried-curves';
import {
  assertOnSurface,
  conditionsOn,
  hasDirections,
  type Requirements,
  rounded,
  shortfallOf,
  targetsOf,
  type VectorCondition,
  verticesAmong,
} from './conditions';
import { type DooSabinOptions, interpolateByCutting, type VertexTarget } from './doo-sabin';
import { interpolateFairly } from './fair-interpolation';
import type { FairWeights } from './least-energy';
import { assertFaceCount, MOST_FACES } from './limits';
import { interpolateSimilarly } from './similar';

const METHODS = ['fair', 'exact', 'similar', 'doo_sabin'] as const;
type Method = (typeof METHODS)[number];

export interface InterpolationOptions extends Requirements, FairWeights, DooSabinOptions {
  /** By default `fair`, or `doo_sabin` for a cage of that scheme. */
  readonly method?: Method;
  /** The vertices to pass through. By default all. */
  readonly vertices?: readonly number[];
  /** Stops the methods `similar` and `doo_sabin` early. They pass through their targets all the same. */
  readonly iterations?: number;
}

/** A cage whose limit surface passes through the vertices of `cage`. */
export function interpolate(cage: Cage, options: InterpolationOptions = {}, task: Task = UNWATCHED): MeasuredFit {
  assertUsable(cage);
  assertNoCurves(cage, 'Interpolation');
  const method = options.method ?? (traitsOf(cage).dual ? 'doo_sabin' : 'fair');
  assertApplicable(cage, method, options);
  const { vertices, points = [], normals = [], fullness } = options;
  const named = new Set([
    ...(vertices ?? []),
    ...verticesAmong([...points, ...normals, ...(typeof fullness === 'object' ? fullness : [])]),
  ]);
  assertOnSurface(cage, named);
  const chosen = vertices ? named : new Set(cage.faceVertices.slice().sort());
  const targets = targetsOf(cage, [...chosen], options);
  if (targets.length === 0) throw new InputError('bad-argument', 'Choose at least one vertex to pass through.');

  let fit: MeasuredFit;
  if (method === 'doo_sabin') fit = interpolateByCutting(cage, targets as VertexTarget[], named, options, task);
  // A bilinear surface passes through its vertices already.
  else if (method === 'exact' || cage.scheme === 'bilinear') fit = interpolateInPlace(cage, targets, task);
  else fit = (method === 'fair' ? interpolateFairly : interpolateSimilarly)(cage, targets, options, task);
  assertPositions(fit.cage, fit.cage.positions);
  return fit;
}

function assertApplicable(cage: Cage, method: Method, options: InterpolationOptions): void {
  const refuse = (message: string): never => {
    throw new InputError('bad-argument', message);
  };
  if (!METHODS.includes(method)) refuse(`The method must be fair, exact, similar or doo_sabin, not ${String(method)}.`);
  const { points = [], normals = [], uTangents = [], vTangents = [], iterations } = options;
  const isSmoothing = method === 'fair' || method === 'similar';
  if (isSmoothing && traitsOf(cage).dual) {
    const advice = 'Use the method doo_sabin or exact, or choose another scheme with with_scheme.';
    throw new InputError('wrong-scheme', `The method ${method} does not take a ${cage.scheme} cage. ${advice}`);
  }
  if (isSmoothing && cage.scheme === 'bilinear' && hasDirections(options)) {
    refuse('Normals and tangents need a smooth scheme. Choose one with with_scheme.');
  }
  const isOnFaces = [...points, ...normals].some((place) => !('vertex' in place));
  const uses: [given: boolean, what: string, methods: Method[]][] = [
    [uTangents.length + vTangents.length > 0, 'Tangents need', ['fair', 'similar']],
    [normals.length > 0, 'Normals need', ['fair', 'similar', 'doo_sabin']],
    [isOnFaces, 'Conditions inside a face need', ['fair', 'similar', 'exact']],
    [options.fullness !== undefined, 'A fullness needs', ['doo_sabin']],
    [iterations !== undefined, 'A number of iterations needs', ['similar', 'doo_sabin']],
    [(options.membrane ?? 0) !== 0 || (options.bending ?? 1) !== 1, 'Membrane and bending need', ['fair']],
  ];
  for (const [given, what, methods] of uses) {
    if (given && !methods.includes(method)) refuse(`${what} the method ${methods.join(' or ')}, not ${method}.`);
  }
  if (iterations !== undefined && !(Number.isInteger(iterations) && iterations >= 0)) {
    refuse(`The iterations must be a whole number from 0 up, not ${iterations}.`);
  }
}

/**
 * Halstead, Kass and DeRose 1993, section 3.2; under Doo and Sabin's scheme, Nasri 1987. The system can be singular,
 * even for a cube, so the smallest displacement is taken.
 */
function interpolateInPlace(cage: Cage, targets: readonly VectorCondition[], task: Task): MeasuredFit {
  assertFaceCount('The method exact', faceCountOf(cage), MOST_FACES.exact, 'Use a smaller cage.');
  const conditions = conditionsOn({ cage, fine: cage, steps: 0 }, targets, {}, task);
  const positions = fromAxes((axis) => {
    const values = axisOf(cage.positions, axis);
    const gaps = axisOf(conditions.targets, axis);
    addScaled(gaps, times(conditions.rows, values), -1);
    addScaled(values, shortestLeastSquares(conditions.rows, gaps, task), 1);
    return values;
  });
  const fit = measureFit(withPositions(cage, positions), conditions);
  if (!shortfallOf(cage, conditions, positions)) return fit;
  const [all, one] = targets.every((target) => 'vertex' in target) ? ['vertices', 'a vertex'] : ['targets', 'one'];
  const other = traitsOf(cage).dual ? 'doo_sabin' : 'fair';
  const shortfall =
    `No cage with these faces was found that passes through the ${all}: the closest misses ${one} by ` +
    `${rounded(fit.maxError)}. The method ${other} always has a solution for the vertices.`;
  return { ...fit, shortfall };
}
