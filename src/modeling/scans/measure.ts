import { atEach, blend, meanSquare } from '../../analysis/deviation';
import { type Cage, faceCountOf, vertexCountOf } from '../../mesh/cage';
import { joinClouds } from '../../mesh/point-cloud';
import type { Task } from '../../numerics/task';
import { gatherPoints, magnitudeOf, pointAt, type Points } from '../../numerics/vector';
import { limitSurfaceOf } from '../../subdivision/limit-surface';
import { ClosestOnSurface } from '../../surface/closest-surface';
import { Coverage } from './coverage';
import { meanEdgeLength } from './fairing';
import { foldedFaces } from './folds';
import { STRAY } from './pulls';
import { SampledSurface, samplingLevelOf } from './sampled-surface';
import { ridgePoints, samplesOf } from './samples';
import { type CloudTarget, isFoundOn, type Target } from './target';

/** The distances between a surface and its target, both ways. All is in the target's frame. */
export interface Measurement {
  readonly max: number;
  readonly rms: number;
  /** The greatest distance on each face of the cage. */
  readonly faceErrors: Float64Array;
  /** The share of the surface that was left out since the target has nothing there. */
  readonly uncovered: number;
  /** The points of a cloud that were left out as strays. */
  readonly strays: number;
  /** The share of the target that was left out since it lies beyond a pinned boundary. */
  readonly beyond: number;
  readonly foldedFaces: readonly number[];
  /** The points of the target that are farther than a distance. */
  pointsOver(distance: number): Points;
  /** The distance at points of the surface. */
  at(points: Points): Float64Array;
}

export interface MeasureOptions {
  /** Whether the target may show only a part of the surface. */
  readonly mayBePartial: boolean;
  readonly isPinned?: Uint8Array;
}

/** One direction: a distance at each of some points, its weight in the RMS, and the face of the cage that it is on. */
interface Distances {
  readonly values: Float64Array;
  readonly weights: Float64Array;
  readonly faces: Int32Array;
}

const MOST_EXACT = 2000;

export function measure(cage: Cage, target: Target, options: MeasureOptions, task: Task): Measurement {
  const surface = new SampledSurface(cage, samplingLevelOf(cage, true), task);
  const { points, weights } = sitesOf(target, Math.max(5000, 25 * vertexCountOf(cage)));
  const there = { values: new Float64Array(weights.length), weights, faces: new Int32Array(weights.length) };
  const { closest } = surface;
  const isHeld = surface.pinnedRim(options.isPinned ?? new Uint8Array(0));
  let beyond = 0;
  for (let i = 0; i < weights.length; i++) {
    if (i % 1024 === 0) task.step('Measuring', i / weights.length / 2);
    closest.find(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
    there.faces[i] = surface.triangleFaces[closest.triangle];
    if (!isFoundOn(closest, isHeld)) there.values[i] = closest.bend(surface.normals);
    else [beyond, weights[i]] = [beyond + weights[i], 0];
  }
  const strays = target.kind === 'cloud' ? leaveOutStrays(there, target) : 0;
  sharpenLargest(there.values, points, new ClosestOnSurface(limitSurfaceOf(cage), surface), task);

  const back = {
    values: new Float64Array(surface.areas.length),
    weights: surface.areas.slice(),
    faces: surface.vertexFaces,
  };
  const coverage = new Coverage(surface, target, !options.mayBePartial);
  const spacing = meanEdgeLength(cage);
  let uncovered = 0;
  for (let vertex = 0; vertex < back.values.length; vertex++) {
    if (vertex % 1024 === 0) task.step('Measuring', (1 + vertex / back.values.length) / 2);
    const distance = target.find(
      surface.positions[3 * vertex],
      surface.positions[3 * vertex + 1],
      surface.positions[3 * vertex + 2],
    );
    // A boundary that runs beside the target's counts, on whichever side it is.
    const isBeside = target.kind === 'mesh' && surface.isOnRim[vertex] && distance < spacing;
    if (target.kind === 'cloud' && isWithinCloud(target, distance, there.values))
      back.values[vertex] = there.values[target.nearest];
    else if (!options.mayBePartial || isBeside || !coverage.lacks(vertex)) back.values[vertex] = distance;
    else [uncovered, back.weights[vertex]] = [uncovered + back.weights[vertex], 0];
  }

  const faceErrors = new Float64Array(faceCountOf(cage));
  for (const { values, faces } of [there, back]) {
    values.forEach((value, i) => (faceErrors[faces[i]] = Math.max(faceErrors[faces[i]], value)));
  }
  return {
    max: magnitudeOf(faceErrors),
    rms: Math.sqrt((meanSquare(there.values, there.weights) + meanSquare(back.values, back.weights)) / 2),
    faceErrors,
    uncovered: uncovered / (surface.area || 1),
    strays,
    beyond,
    foldedFaces: foldedFaces(surface),
    pointsOver: (distance) =>
      gatherPoints(
        points,
        [...there.values.keys()].filter((i) => there.values[i] > distance),
      ),
    at: distancesFrom(target, there.values),
  };
}

/** All points of a cloud. For a mesh, points by area and, for the maximum alone, its ridge points. */
function sitesOf(target: Target, count: number): { points: Points; weights: Float64Array } {
  if (target.kind === 'cloud') return samplesOf(target, Infinity);
  const samples = samplesOf(target, count);
  const points = joinClouds([{ positions: samples.points }, { positions: ridgePoints(target, count) }]).positions;
  const weights = new Float64Array(points.length / 3);
  weights.set(samples.weights);
  return { points, weights };
}

function leaveOutStrays({ values, weights }: Distances, { isLonely }: CloudTarget): number {
  const limit =
    STRAY *
    Math.sqrt(
      meanSquare(
        values,
        weights.map((weight, i) => (isLonely[i] ? 0 : weight)),
      ),
    );
  let count = 0;
  isLonely.forEach((lonely, i) => {
    if (!lonely || values[i] <= Math.max(limit, 1e-3)) return;
    values[i] = weights[i] = 0;
    count++;
  });
  return count;
}

/** Measures the largest distances again, on the limit surface itself, until the rest cannot be the maximum. */
function sharpenLargest(values: Float64Array, points: Points, exact: ClosestOnSurface, task: Task): void {
  const least = values.toSorted().at(-MOST_EXACT) ?? 0;
  const largest = [...values.keys()].filter((i) => values[i] > least).sort((a, b) => values[b] - values[a]);
  let max = 0;
  for (const i of largest) {
    if (values[i] < 0.8 * max) return;
    task.step('Measuring', 0.5);
    max = Math.max(max, (values[i] = exact.find(pointAt(points, i)).distance));
  }
}

function distancesFrom(target: Target, ofSites: Float64Array): Measurement['at'] {
  return (points) =>
    atEach(points, (x, y, z) => {
      const distance = target.find(x, y, z);
      if (target.kind === 'mesh' || !isWithinCloud(target, distance, ofSites)) return distance;
      target.neighbours.find(x, y, z);
      return blend(target.neighbours, ofSites);
    });
}

/** The gaps between a cloud's points are no error, so among them the distance is that of the points nearby. */
function isWithinCloud({ nearest, reaches }: CloudTarget, distance: number, ofSites: Float64Array): boolean {
  return distance ** 2 <= reaches[nearest] ** 2 + 4 * ofSites[nearest] ** 2;
}
