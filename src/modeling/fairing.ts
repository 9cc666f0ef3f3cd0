import { energyMatrix, energyOf } from '../analysis/energy';
import { type Cage, defaultTolerance, vertexCountOf, vertexLabel, withPositions } from '../mesh/cage';
import { traitsOf } from '../mesh/scheme-traits';
import { assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { length, magnitudeOf, pointAt, type Points } from '../numerics/vector';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { subdivide } from '../subdivision/subdivide';
import { assertNoCurves } from './carried-curves';
import type { Fit } from './fit';
import {
  assertOnSurface,
  conditionsOn,
  type NormalCondition,
  rounded,
  shortfallOf,
  verticesAmong,
} from './interpolation/conditions';
import {
  collapsedPiece,
  type EnergyProblem,
  type FairWeights,
  leastEnergy,
  sharesOf,
} from './interpolation/least-energy';
import { assertFaceCount, MOST_FACES } from './interpolation/limits';
import { placeLabel } from './interpolation/places';
import { facesShapedBy, markVertices } from './rings';

export interface FairingOptions extends FairWeights {
  /** The vertices that may move. By default all. */
  readonly vertices?: readonly number[];
  /** Vertices whose limit points stay where they are. */
  readonly through?: readonly number[];
  readonly normals?: readonly NormalCondition[];
  /** How far the surface may move. Without it there is no limit, unless nothing else holds the cage. */
  readonly tolerance?: number;
}

/** The energies are those of the faces that the moving vertices shape. */
export interface Fairing extends Pick<Fit, 'cage' | 'shortfall'> {
  readonly energy: number;
  readonly energyBefore: number;
}

/** Restraints to search between, as powers of 10 against an energy whose entries are about 1. */
const RESTRAINTS = { weakest: -8, strongest: 14 };
const MOST_TRIALS = 12;

/** Moves some vertices to where the surface has the least energy (Halstead, Kass and DeRose 1993, section 5). */
export function fair(cage: Cage, options: FairingOptions, task: Task): Fairing {
  assertUsable(cage);
  assertNoCurves(cage, 'Fairing');
  const { vertices, through = [], normals = [] } = options;
  const { total, ...weights } = sharesOf(options);
  if (cage.scheme === 'bilinear' || traitsOf(cage).dual) {
    const advice = 'Choose catmull_clark or loop with with_scheme.';
    throw new InputError('wrong-scheme', `A ${cage.scheme} cage cannot be faired. ${advice}`);
  }
  if (vertices?.length === 0) throw new InputError('bad-argument', 'Choose at least one vertex to move.');
  assertOnSurface(cage, [...through, ...verticesAmong(normals)]);
  const tolerance = options.tolerance ?? (vertices || through.length > 0 ? Infinity : defaultTolerance(cage));
  if (!(tolerance > 0)) throw new InputError('out-of-range', 'The tolerance must be above 0.');

  const isFree = markVertices(cage, vertices ?? cage.faceVertices);
  const faces = facesShapedBy(cage, isFree);
  const most = normals.length > 0 ? MOST_FACES.fairWithDirections : MOST_FACES.fair;
  // Each trial of a tolerance solves anew.
  assertFaceCount('Fairing', faces.length, tolerance < Infinity ? most / 4 : most, 'Choose fewer vertices.');

  const surface = limitSurfaceOf(cage);
  const targets = through.map((vertex) => ({ vertex, vector: surface.limitOfVertex(vertex) }));
  const conditions = conditionsOn({ cage, fine: cage, steps: 0 }, targets, { normals }, task);
  conditions.directions.forEach(({ rows }, k) => {
    if (rows.some(({ columns }) => Array.from(columns).some((column) => isFree[Math.floor(column / 3)]))) return;
    const message = `The normal at ${placeLabel(cage, normals[k])} is out of reach of the vertices that may move. Add those round it.`;
    throw new InputError('bad-argument', message);
  });

  const energy = energyMatrix(cage, weights, task, faces);
  const { positions: trial, moved } = withinTolerance({ cage, energy, isFree, conditions }, tolerance, task);
  // Only normals force a move, so a tolerance below the rounding of the solver is met by staying.
  const positions = moved > tolerance && normals.length === 0 ? cage.positions : trial;
  const collapsed = collapsedPiece(cage, positions);
  let shortfall = shortfallOf(cage, conditions, positions);
  if (moved > tolerance && normals.length > 0) {
    shortfall ??= `The normals need the surface to move by up to ${rounded(moved)}. Raise the tolerance.`;
  } else if (collapsed !== undefined) {
    shortfall = `The piece round vertex ${vertexLabel(cage, collapsed)} has collapsed, since too little holds it. Give a tolerance, or let fewer vertices move.`;
  }
  return {
    cage: withPositions(cage, positions),
    energy: total * energyOf(energy, positions),
    energyBefore: total * energyOf(energy, cage.positions),
    shortfall,
  };
}

interface Trial {
  readonly positions: Points;
  /** No point of the surface has moved further. */
  readonly moved: number;
}

/** Looks for the weakest restraint that keeps the surface within the tolerance. */
function withinTolerance(problem: EnergyProblem, tolerance: number, task: Task): Trial {
  if (tolerance === Infinity) return { positions: leastEnergy(problem, task), moved: 0 };
  let { weakest, strongest } = RESTRAINTS;
  let best: Trial | undefined;
  let last: Trial | undefined;
  let previous: { power: number; excess: number } | undefined;
  for (let trial = 0, power = 0; trial < MOST_TRIALS; trial++) {
    const step = (_: string, fraction: number): void => task.step('Fairing', (trial + fraction) / MOST_TRIALS);
    const positions = leastEnergy({ ...problem, restraint: 10 ** power }, { step });
    last = { positions, moved: farthestMove(problem.cage, positions) };
    if (last.moved <= tolerance) [best, strongest] = [last, power];
    else weakest = power;
    if (best && (best.moved > 0.95 * tolerance || strongest <= RESTRAINTS.weakest)) break;

    // The secant rule on logarithms. At first, movement is taken to fall as the restraint grows.
    const excess = Math.log10(last.moved / (0.975 * tolerance));
    const slope = previous ? (excess - previous.excess) / (power - previous.power) : -1;
    previous = { power, excess };
    power -= excess / Math.min(slope, -1e-3);
    if (power <= weakest && weakest === RESTRAINTS.weakest && last === best) power = weakest;
    else if (!(power > weakest && power < strongest)) power = (weakest + strongest) / 2;
  }
  return best ?? (last as Trial);
}

/** The surface moves by averages of what the points of the refined cage do. */
function farthestMove(cage: Cage, positions: Points): number {
  const moves = positions.map((value, i) => value - cage.positions[i]);
  const fine = subdivide({ ...withPositions(cage, moves), uvs: undefined }, 1);
  return magnitudeOf(new Float64Array(vertexCountOf(fine)).map((_, vertex) => length(pointAt(fine.positions, vertex))));
}
