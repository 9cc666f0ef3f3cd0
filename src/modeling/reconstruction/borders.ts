import { type Deviation, deviationAtSites } from '../../analysis/deviation';
import type { Cage } from '../../mesh/cage';
import { joinClouds } from '../../mesh/point-cloud';
import type { Task } from '../../numerics/task';
import {
  add,
  distance,
  magnitudeOf,
  pointAt,
  type Points,
  scale,
  subtract,
  unit,
  type Vector,
  ZERO,
} from '../../numerics/vector';
import { pointOnCurve } from '../../splines/curve';
import { FEWEST_CONTROL_POINTS, fitCurve } from '../../splines/curve-fit';
import type { Network } from '../../splines/network';
import { type Measure, measureEdge } from '../../splines/networks/graph';
import { sampleSparsely } from '../../splines/sampling';
import type { Layout, Strand } from './layout';
import { widthOf } from './flatten';

/** Control points of one strand. */
export const MOST_BORDER_POINTS = 200;
/** A strand that returns to where it began needs this many to go round a region. */
const FEWEST_ROUND = 8;
/** How much longer than is usual round its regions a strand's spans may be. */
const UNEVENNESS = 1.3;
/** The most control points that a strand gets for the sake of its regions. */
const MOST_FOR_EVENNESS = 64;
/** An error beyond this share of a strand's length shows in reflections, so short ones keep well within the tolerance. */
const RIPPLE = 1.5e-3;

/** The control points that stand for a strand, and how near to it their curve is. */
export interface Border {
  readonly points: readonly Vector[];
  readonly samples: Points;
  readonly distances: Float64Array;
  /** Whether the tolerance holds, apart from the gaps that were closed at junctions. */
  readonly isWithin: boolean;
}

export interface BorderOptions {
  readonly tolerance: number;
  /** The same for every strand, whatever the error. */
  readonly controlPoints?: number;
}

/** The control points round a region, and which of them are corners. */
export function outlineOf<T>(
  { strands, regions }: Layout,
  region: number,
  itemsOf: (strand: number) => readonly T[],
): { items: T[]; corners: number[] } {
  const items: T[] = [];
  const corners: number[] = [];
  for (const course of regions[region]) {
    const own =
      course % 2
        ? itemsOf(course >> 1)
            .slice()
            .reverse()
        : itemsOf(course >> 1);
    const isOpen = strands[course >> 1].start >= 0;
    if (isOpen) corners.push(items.length);
    items.push(...own.slice(0, isOpen ? -1 : undefined));
  }
  return { items, corners };
}

/**
 * Fits each strand once, for both of its regions. Then those with spans much longer than their neighbours', or than a
 * region is wide, get more points: the energy takes all triangles for equal, so very unequal ones make it fold.
 */
export function fitBorders(network: Network, layout: Layout, options: BorderOptions, task: Task): Border[] {
  const { strands, regions } = layout;
  const measures = network.edges.map((_, edge) => measureEdge(network, edge));
  const fit = (strand: number, fewest: number): Border => {
    const watcher = { step: (): void => task.step('Fitting the curves', strand / strands.length) };
    watcher.step();
    return (
      givenBorder(network, layout, strand, options) ??
      fitBorder(network, layout, strand, measures, { ...options, fewest }, watcher)
    );
  };
  const borders = strands.map((_, strand) => fit(strand, FEWEST_CONTROL_POINTS));
  if (options.controlPoints) return borders;

  const lengths = strands.map((strand) => lengthOf(strand, measures));
  const counts = borders.map(({ points }) => points.length);
  regions.forEach((courses, region) => {
    task.step('Spacing the points', region / regions.length);
    const { items } = outlineOf(layout, region, (strand) => borders[strand].points);
    const perimeter = courses.reduce((sum, course) => sum + lengths[course >> 1], 0);
    const longest = UNEVENNESS * Math.min(perimeter / items.length, widthOf(items));
    for (const strand of courses.map((course) => course >> 1)) {
      counts[strand] = Math.max(counts[strand], Math.min(1 + Math.ceil(lengths[strand] / longest), MOST_FOR_EVENNESS));
    }
  });
  return borders.map((border, strand) =>
    counts[strand] > border.points.length ? fit(strand, counts[strand]) : border,
  );
}

/** Its colours fade out at the first inner vertices, since there is nothing to miss between the curves. */
export function deviationFromBorders(
  borders: readonly Pick<Border, 'samples' | 'distances'>[],
  cage: Cage,
  chains: readonly (readonly number[])[],
): Deviation {
  const onCurves = new Set(chains.flat());
  const inner = cage.positions.filter((_, i) => !onCurves.has(Math.floor(i / 3)));
  const sites = joinClouds([...borders.map(({ samples }) => ({ positions: samples })), { positions: inner }]).positions;
  const errors = borders.flatMap(({ distances }) => [...distances]);
  const distances = new Float64Array(sites.length / 3);
  distances.set(errors);
  const deviation = deviationAtSites('the curves', sites, distances);
  return { ...deviation, rms: deviation.rms * Math.sqrt(distances.length / errors.length) };
}

function lengthOf({ darts }: Strand, measures: readonly Measure[]): number {
  return darts.reduce((sum, dart) => sum + measures[dart >> 1].length, 0);
}

/** A whole `piecewise_loop` curve that suits its junctions is taken as it is. */
function givenBorder(
  network: Network,
  { strands, tangents }: Layout,
  strand: number,
  { controlPoints }: BorderOptions,
): Border | undefined {
  const { darts, start, end } = strands[strand];
  const { curve, from, to } = network.edges[darts[0] >> 1];
  const { scheme, closed, positions } = network.curves[curve];
  const count = positions.length / 3;
  if (scheme !== 'piecewise_loop' || darts.length > 1 || from !== 0 || to !== 1 || closed !== start < 0)
    return undefined;
  if (
    count < (start === end ? FEWEST_ROUND : FEWEST_CONTROL_POINTS) ||
    count > MOST_BORDER_POINTS ||
    (controlPoints ?? count) !== count
  )
    return undefined;
  const points = Array.from({ length: count }, (_, index) => pointAt(positions, index));
  const suits = (side: number): boolean => {
    const [corner, next] = side ? [points[count - 1], points[count - 2]] : points;
    const isInPlace =
      distance(corner, pointAt(network.junctions, side ? end : start)) <= 1e-12 * distance(corner, next);
    return isInPlace && distance(unit(subtract(next, corner)) ?? ZERO, tangents[2 * strand + side]) <= 1e-10;
  };
  if (!closed && !(suits(0) && suits(1))) return undefined;
  const samples = Float64Array.from(
    points.flatMap((_, index) => pointOnCurve(network.curves[curve], index / (count - 1))),
  );
  return { points, samples, distances: new Float64Array(count), isWithin: true };
}

function fitBorder(
  network: Network,
  { strands, tangents }: Layout,
  index: number,
  measures: readonly Measure[],
  { tolerance, controlPoints, fewest }: BorderOptions & { fewest: number },
  task: Task,
): Border {
  const strand = strands[index];
  const closed = strand.start < 0;
  const least = Math.max(controlPoints ?? fewest, strand.start === strand.end ? FEWEST_ROUND : 0);
  const aim = controlPoints ? 0 : Math.min(tolerance, Math.max(tolerance / 4, RIPPLE * lengthOf(strand, measures)));
  const ends = closed ? undefined : ([tangents[2 * index], tangents[2 * index + 1]] as const);
  // Samples must outnumber control points, so they are taken afresh as those grow.
  for (let [from, to] = [least, controlPoints ? least : Math.max(least, 10)]; ; [from, to] = [to + 1, 2 * to]) {
    const most = Math.min(to, MOST_BORDER_POINTS);
    const { samples, shifts } = samplesOf(network, strand, measures, 4 * most, aim || tolerance);
    const fit = fitCurve(samples, { tolerance: aim, closed, fewest: from, most, tangents: ends }, task);
    if (fit.stop !== 'tolerance' && !controlPoints && most < MOST_BORDER_POINTS) continue;
    const { positions } = fit.curve;
    return {
      points: Array.from({ length: positions.length / 3 }, (_, point) => pointAt(positions, point)),
      samples,
      distances: fit.distances.map((error, sample) => error + shifts[sample]),
      isWithin: magnitudeOf(fit.distances) <= tolerance,
    };
  }
}

/** Even samples, and more where a curve bends tightly. Each edge is sheared so that it reaches its junctions. */
function samplesOf(
  network: Network,
  strand: Strand,
  measures: readonly Measure[],
  count: number,
  tolerance: number,
): { samples: Points; shifts: number[] } {
  const points: Vector[] = [];
  const shifts: number[] = [];
  for (const dart of strand.darts) {
    const { curve: index, from, to, start, end } = network.edges[dart >> 1];
    const curve = network.curves[index];
    const measure = measures[dart >> 1];
    const steps = Math.ceil((count * measure.length) / lengthOf(strand, measures));
    const even = Array.from({ length: steps - 1 }, (_, step) => measure.parameterAt((step + 1) / steps));
    const detail = sampleSparsely(curve, Math.max(2 * tolerance, 1e-4 * measure.length), from, to).parameters;
    const parameters = [...new Set([...even, ...detail])].sort((p, q) => p - q);
    const [before, after] = [
      [start, from],
      [end, to],
    ].map(([junction, t]) =>
      junction < 0 ? ZERO : subtract(pointAt(network.junctions, junction), pointOnCurve(curve, t)),
    );
    for (const t of (dart % 2 ? parameters.reverse() : parameters).slice(points.length > 0 ? 1 : 0)) {
      const shift = add(scale(before, (to - t) / (to - from)), scale(after, (t - from) / (to - from)));
      points.push(add(pointOnCurve(curve, t), shift));
      shifts.push(distance(shift, ZERO));
    }
  }
  return { samples: Float64Array.from(points.slice(0, strand.start < 0 ? -1 : undefined).flat()), shifts };
}
