import { type Cage, faceCountOf, vertexCountOf, withPositions } from '../../mesh/cage';
import { featuresOf } from '../../mesh/features';
import { formatCount } from '../../mesh/limits';
import { traitsOf } from '../../mesh/scheme-traits';
import { topologyOf } from '../../mesh/topology';
import type { Task } from '../../numerics/task';
import { pointAt, type Points } from '../../numerics/vector';
import { measuringMeshOf } from '../../subdivision/closest';
import { subdivide } from '../../subdivision/subdivide';
import { ClosestOnTriangles } from '../../surface/closest-triangles';
import { PARTIAL } from './coverage';
import { Descent } from './descent';
import { measure, type Measurement } from './measure';
import { bareSamples, type Samples, samplesOf } from './samples';
import { Frame, type Target } from './target';

export interface CageFitOptions {
  readonly pinned: readonly number[];
  /** Refinement stops short of more. */
  readonly mostVertices: number;
  /** In the target's frame. Infinity if the cage is not to be refined. */
  readonly tolerance: number;
  readonly smoothing: number;
}

export interface CageFit {
  readonly cage: Cage;
  readonly measurement: Measurement;
  readonly steps: number;
  /** Set if refinement ended because it no longer helped. */
  readonly isStalled: boolean;
}

/** A step of refinement must bring the RMS or the maximum below this share, or what is left is noise. */
const WORTHWHILE = 0.85;
/** A cage is misplaced if the target is this share of the larger diagonal away from it. */
const MISPLACED = 0.15;
/** A fit that misses by this share of the diagonal may have webs across the target's hollows. */
const WEB = 0.02;
const [FIRST_STEPS, LATER_STEPS] = [40, 12];
/** Fewer points say little about where a whole cage belongs, so it is moved only if it cannot reach them. */
const ENOUGH_POINTS = 100;

/** Moves a cage onto a target, and subdivides it for as long as the tolerance demands. All is in the target's frame. */
export function moveCage(start: Cage, target: Target, options: CageFitOptions, task: Task): CageFit {
  const { tolerance, smoothing } = options;
  const { points, isLonely } = samplesOf(target, 1000);
  const sites = points.filter((_, i) => !isLonely?.[Math.floor(i / 3)]);
  const fetched = options.pinned.length === 0 ? placed(start, sites) : start;
  let rest = sites.length >= 3 * ENOUGH_POINTS ? fetched : start;
  let isPinned: Uint8Array = new Uint8Array(vertexCountOf(start));
  for (const vertex of options.pinned) isPinned[vertex] = 1;

  const fitFrom = (cage: Cage, steps: number, isWrapped: boolean, landmarks: Samples[] = []): CageFit => {
    const stage = `Fitting ${formatCount(vertexCountOf(cage))} vertices`;
    let taken = 0;
    const onStep = (): void => void taken++;
    const watcher: Task = { step: () => task.step(stage, taken / (taken + 10)) };
    const descent = new Descent(
      cage,
      { target, smoothing, tolerance, rest: rest.positions, isPinned, landmarks, onStep },
      watcher,
    );
    if (isWrapped) descent.wrap();
    descent.run(steps === 0 && !isWrapped ? FIRST_STEPS : LATER_STEPS, 0.005);
    descent.unfold(true);
    descent.polish();
    const measurement = measure(descent.cage, target, { mayBePartial: true, isPinned }, task);
    return { cage: descent.cage, measurement, steps, isStalled: false };
  };
  const { closed } = featuresOf(start);
  const mayHaveWebs = ({ measurement: { max, uncovered } }: CageFit): boolean =>
    closed && max > Math.max(WEB, tolerance < Infinity ? tolerance : 0) && uncovered < PARTIAL;

  let fit = fitFrom(rest, 0, false);
  if (rest !== fetched && fit.measurement.rms > MISPLACED) fit = fitFrom((rest = fetched), 0, false);
  // Tension evens out a cage, which its author may not want, so it must earn its place.
  const wrapped = mayHaveWebs(fit) && fitFrom(rest, 0, true);
  if (wrapped && wrapped.measurement.rms < WORTHWHILE * fit.measurement.rms) fit = wrapped;

  while (fit.measurement.max > tolerance && vertexCountAfterStep(fit.cage) <= options.mostVertices) {
    const { max, rms, pointsOver } = fit.measurement;
    const fine = subdivide(fit.cage, 1, task);
    rest = subdivide(rest, 1, task);
    isPinned = pinnedAfterStep(fit.cage, fine, isPinned);
    const peaks = pointsOver(target.kind === 'mesh' ? Math.max(tolerance, max / 3) : Infinity);
    const weight = 1 / Math.max(32 * vertexCountOf(fine), peaks.length);
    const finer = fitFrom(fine, fit.steps + 1, mayHaveWebs(fit), [bareSamples(peaks, weight)]);
    const isBetter =
      finer.measurement.rms < WORTHWHILE * rms || finer.measurement.max < Math.max(WORTHWHILE * max, tolerance);
    if (!isBetter) return { ...fit, isStalled: true };
    fit = finer;
  }
  return fit;
}

function vertexCountAfterStep(cage: Cage): number {
  const { dual, sides } = traitsOf(cage);
  if (dual) return cage.faceVertices.length;
  return vertexCountOf(cage) + topologyOf(cage).edgeCount + (sides === 4 ? faceCountOf(cage) : 0);
}

/** The children of pinned vertices, and of the edges between two of them. */
function pinnedAfterStep(coarse: Cage, fine: Cage, isPinned: Uint8Array): Uint8Array {
  const count = vertexCountOf(coarse);
  const pinnedParents = new Uint8Array(vertexCountOf(fine));
  topologyOf(fine).edgeVertices.forEach(
    (vertex, end, all) => vertex < count && (pinnedParents[all[end ^ 1]] += isPinned[vertex]),
  );
  return pinnedParents.map((parents, vertex) => (vertex < count ? isPinned[vertex] : Number(parents === 2)));
}

/** Closest points lead nowhere from far away, so a misplaced cage is first moved and scaled onto the target's box. */
function placed(cage: Cage, sites: Points): Cage {
  const { positions, indices } = measuringMeshOf(cage, 2000);
  const [own, wanted] = [new Frame(positions), new Frame(sites)];
  const gapFrom = (surface: Points): number => {
    const closest = new ClosestOnTriangles({ positions: surface, indices });
    let squares = 0;
    for (let i = 0; i < sites.length / 3; i++) squares += closest.find(...pointAt(sites, i)) ** 2;
    return Math.sqrt((3 * squares) / sites.length);
  };
  const gap = gapFrom(positions);
  if (gap < MISPLACED * Math.max(own.size, wanted.size) || gapFrom(wanted.leave(own.enter(positions))) > gap)
    return cage;
  return withPositions(cage, wanted.leave(own.enter(cage.positions)));
}
