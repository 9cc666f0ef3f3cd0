import type { Deviation } from '../../analysis/deviation';
import { type Cage, usedPoints, vertexCountOf, withPositions } from '../../mesh/cage';
import { formatCount } from '../../mesh/limits';
import type { PointCloud } from '../../mesh/point-cloud';
import { traitsOf } from '../../mesh/scheme-traits';
import { topologyOf } from '../../mesh/topology';
import { assertUsable } from '../../mesh/validate';
import { InputError } from '../../numerics/input-error';
import { type Task, UNWATCHED } from '../../numerics/task';
import { diagonalOf } from '../../numerics/vector';
import { assertNoCurves } from '../carried-curves';
import { moveCage } from './from-cage';
import { cageFromMesh } from './from-mesh';
import { measure, type Measurement } from './measure';
import { type Target, targetOf, type TargetSurface, usualSurfaceOf } from './target';

/** The most vertices that a fit makes. It stops at `USUAL_MOST_VERTICES` unless it is told otherwise. */
export const MOST_VERTICES = 50_000;
export const USUAL_MOST_VERTICES = 10_000;
export const USUAL_ANGLE = 35;
const USUAL_TOLERANCE = 1e-3;

export interface TargetFitOptions {
  readonly cage?: Cage;
  readonly vertices?: number;
  readonly tolerance?: number;
  readonly pinned?: readonly number[];
  readonly scheme?: 'loop' | 'catmull_clark';
  readonly angle?: number;
  readonly smoothing?: number;
  readonly surface?: TargetSurface;
}

export interface Comparison extends Pick<Measurement, 'uncovered' | 'strays' | 'beyond' | 'foldedFaces'> {
  readonly cage: Cage;
  readonly deviation: Deviation;
  /** Of the target's bounding box. */
  readonly diagonal: number;
}

export interface TargetFit extends Comparison {
  /** Steps of subdivision that the tolerance took. */
  readonly steps: number;
  /** Tiny pieces of the mesh that were left out, and tiny holes that were closed. */
  readonly crumbs: number;
  readonly pinholes: number;
  /** Set if the tolerance was missed. It is stalled if more vertices no longer helped. */
  readonly miss?: { readonly tolerance: number; readonly isStalled: boolean };
}

/** Fits a cage to a mesh or a cloud. Without a cage to start from, it makes one from the mesh. */
export function fitToTarget(shape: Cage | PointCloud, options: TargetFitOptions, task: Task = UNWATCHED): TargetFit {
  assertConsistent(shape, options);
  const { cage: start, pinned = [], smoothing = 1, vertices } = options;
  if (start) assertNoCurves(start, 'Fitting');
  const { target, from } = prepare(shape, options.surface, task);
  const { frame } = target;
  const tolerance = options.tolerance ?? (start || vertices ? Infinity : USUAL_TOLERANCE * frame.size);
  const common = { smoothing, tolerance: tolerance / frame.size, mostVertices: vertices ?? USUAL_MOST_VERTICES };
  const { scheme = 'loop', angle = USUAL_ANGLE } = options;
  const fit = {
    steps: 0,
    crumbs: 0,
    pinholes: 0,
    ...(start
      ? moveCage(withPositions(start, frame.enter(start.positions)), target, { ...common, pinned }, task)
      : cageFromMesh(target as Target & { kind: 'mesh' }, { ...common, scheme, angle }, task)),
  };

  const { steps, crumbs, pinholes, isStalled, measurement } = fit;
  const positions = frame.leave(fit.cage.positions);
  // The way into the frame and back rounds.
  if (start && steps === 0)
    for (const vertex of pinned) positions.set(start.positions.subarray(3 * vertex, 3 * vertex + 3), 3 * vertex);
  const comparison = comparisonOf(withPositions(fit.cage, positions), target, from, measurement);
  const miss = measurement.max > common.tolerance ? { tolerance, isStalled } : undefined;
  return { ...comparison, steps, crumbs, pinholes, miss };
}

/** Measures a cage against a target as a fit would. */
export function compareWithTarget(
  cage: Cage,
  shape: Cage | PointCloud,
  surface?: TargetSurface,
  task: Task = UNWATCHED,
): Comparison {
  assertUsable(cage);
  const { target, from } = prepare(shape, surface, task);
  const inFrame = withPositions(cage, target.frame.enter(cage.positions));
  return comparisonOf(cage, target, from, measure(inFrame, target, { mayBePartial: true }, task));
}

function prepare(
  shape: Cage | PointCloud,
  chosen: TargetSurface | undefined,
  task: Task,
): { target: Target; from: string } {
  if (shape.kind === 'points') {
    const count = shape.positions.length / 3;
    return {
      target: targetOf(shape, 'polygons', task),
      from: count === 1 ? 'the point' : `the ${formatCount(count)} points`,
    };
  }
  const surface = chosen ?? usualSurfaceOf(shape);
  return {
    target: targetOf(shape, surface, task),
    from: surface === 'limit' ? "the target's limit surface" : "the target's polygons",
  };
}

function comparisonOf(cage: Cage, { frame }: Target, from: string, measurement: Measurement): Comparison {
  const { max, rms, uncovered, strays, beyond, foldedFaces, at } = measurement;
  const deviation: Deviation = {
    from,
    max: max * frame.size,
    rms: rms * frame.size,
    at: (points) => at(frame.enter(points)).map((value) => value * frame.size),
  };
  return { cage, deviation, diagonal: frame.size, uncovered, strays, beyond, foldedFaces };
}

function assertConsistent(
  shape: Cage | PointCloud,
  { cage, vertices, tolerance, pinned, scheme, angle }: TargetFitOptions,
): void {
  if (tolerance !== undefined && !(tolerance > 0))
    throw new InputError('bad-tolerance', 'The tolerance must be above 0.');
  if (!cage) {
    if (shape.kind === 'cage') return;
    throw new InputError(
      'needs-cage',
      "Points do not say how they connect, so 'fit' needs a 'cage:' with the shape's handles and openings, such as " +
        "sphere(), torus() or grid(). With a 'tolerance:' it is refined as needed.",
    );
  }
  assertUsable(cage);
  if (diagonalOf(usedPoints(cage)) === 0)
    throw new InputError('empty-cage', 'The cage has no size: its vertices coincide.');
  const count = vertexCountOf(cage);
  const conflict = (message: string): InputError => new InputError('conflicting-arguments', message);
  if (scheme !== undefined || angle !== undefined) {
    throw conflict(
      `'${scheme ? 'scheme' : 'angle'}:' is for making a new cage. The given cage keeps its scheme and its creases.`,
    );
  }
  if (vertices !== undefined && tolerance === undefined) {
    throw conflict(
      "With a cage, 'vertices:' only limits the refinement for a 'tolerance:'. Add one, or leave out 'vertices:'.",
    );
  }
  if (vertices !== undefined && vertices < count) {
    throw conflict(`The cage has ${formatCount(count)} vertices already. Raise 'vertices:', or leave out 'cage:'.`);
  }
  if (count > MOST_VERTICES) {
    const limit = formatCount(MOST_VERTICES);
    throw new InputError(
      'too-large',
      `The cage has ${formatCount(count)} vertices; 'fit' moves at most ${limit}. Is it the target? That comes first.`,
    );
  }
  const { offsets } = topologyOf(cage).around;
  const isPinned = new Set(pinned);
  if (offsets.subarray(1).every((end, vertex) => end === offsets[vertex] || isPinned.has(vertex))) {
    throw conflict("Every vertex is pinned, so nothing can move. Use 'compare' to measure a cage as it is.");
  }
  if (traitsOf(cage).dual && isPinned.size > 0 && tolerance !== undefined) {
    throw conflict(
      `Refining a ${cage.scheme} cage replaces its vertices, so they cannot stay pinned. Leave out 'tolerance:' or 'pinned:'.`,
    );
  }
}
