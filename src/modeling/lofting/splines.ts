import { vertexCountOf } from '../../mesh/cage';
import { Cholesky } from '../../numerics/cholesky';
import { axesAcross } from '../../numerics/directions';
import { plusSquares } from '../../numerics/normal-equations';
import { identityOf, SparseBuilder, times, transpose } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import { diagonalOf, dot, type Points, subtract, unit, type Vector, weightedSum } from '../../numerics/vector';
import { pointOnCurve } from '../../splines/curve';
import { sampleCurve } from '../../splines/sampling';
import { curveWeightsAt } from '../../subdivision/lofted/curves';
import { distancesToCubics, placesOfCubics } from './cubics';
import type { Plan } from './plan';
import type { Skeleton } from './skeleton';
import { spacingOf } from './spans';

/** What a sample's sliding along its curve costs, against leaving the curve. It keeps the spans even. */
const SLIDING = 0.1;
const ROUNDS = 2;
const DAMPING = 1e-12;
const PROBES_PER_SPAN = 8;

/** Points of the user's curves along a strand, and how far each is from the surface. */
export interface Misses {
  readonly samples: Points;
  readonly distances: Float64Array;
}

/** A point of a strand's spline, as weights on the control points. */
interface Sample {
  readonly indices: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
  /** The share of the track where it belongs. */
  readonly home: number;
}

/**
 * The control points whose splines follow the tracks best, by the numbers of the cage's vertices. The rules at a
 * junction tie its curves together, so all are fitted at once, with the junctions fixed. Distance is taken from the
 * tangent at the nearest point of the track.
 */
export function fitSplines(plan: Plan, skeleton: Skeleton, task: Task): { points: Points; splines: Points[] } {
  const { cage, chains } = skeleton;
  const samples = samplesOf(plan, skeleton, task);
  const columnOf = new Int32Array(vertexCountOf(cage)).fill(-1);
  const unknowns = chains.flatMap((chain, strand) => chain.slice(plan.strands[strand].start < 0 ? 0 : 1, -1));
  unknowns.forEach((vertex, k) => (columnOf[vertex] = 3 * k));
  const points = cage.positions.slice();
  const watcher = { step: (): void => task.step('Fitting the curves', 0.5) };

  for (let round = 0; round < ROUNDS; round++) {
    const rows = new SparseBuilder(3 * unknowns.length);
    const misses: number[] = [];
    const addRow = ({ indices, weights }: Sample, direction: Vector, weight: number, miss: number): void => {
      for (let k = 0; k < indices.length; k++) {
        const column = columnOf[indices[k]];
        if (column < 0 || weights[k] === 0) continue;
        for (let axis = 0; axis < 3; axis++) rows.add(column + axis, weight * weights[k] * direction[axis]);
      }
      rows.endRow();
      misses.push(weight * miss);
    };
    plan.tracks.forEach((track, strand) => {
      watcher.step();
      for (const sample of samples[strand]) {
        const point = weightedSum(points, sample.indices, sample.weights);
        const home = track.at(sample.home);
        const speed = dot(home.velocity, home.velocity);
        const slid = round > 0 && speed > 0 ? dot(subtract(point, home.position), home.velocity) / speed : 0;
        const foot = slid ? track.at(Math.min(Math.max(sample.home + slid, 0), 1)) : home;
        const tangent = unit(foot.velocity) ?? [1, 0, 0];
        for (const normal of axesAcross(tangent))
          addRow(sample, normal, 1, dot(subtract(foot.position, point), normal));
        addRow(sample, tangent, SLIDING, dot(subtract(home.position, point), tangent));
      }
    });
    const matrix = rows.build();
    const factor = new Cholesky(plusSquares(identityOf(matrix.columnCount, DAMPING), matrix, 1), watcher);
    const moves = factor.solve(times(transpose(matrix), Float64Array.from(misses)));
    moves.forEach((move, column) => (points[3 * unknowns[Math.floor(column / 3)] + (column % 3)] += move));
  }
  const splines = samples.map((own) =>
    Float64Array.from(own.flatMap(({ indices, weights }) => weightedSum(points, indices, weights))),
  );
  return { points, splines };
}

function samplesOf(plan: Plan, { cage, chains }: Skeleton, task: Task): Sample[][] {
  const spans = chains.map((chain) => chain.length - 1);
  const samples: Sample[][] = [];
  plan.routes.forEach(({ courses }, path) => {
    task.step('Fitting the curves', path / plan.routes.length / 2);
    let passed = 0;
    for (const course of courses) {
      const strand = course >> 1;
      const shareAt = spacingOf(plan, spans, strand);
      samples[strand] = placesOfCubics(spans[strand]).map((x) => {
        const { indices, weights } = curveWeightsAt(cage, path, passed + (course % 2 ? spans[strand] - x : x));
        return { indices, weights, home: shareAt(x) };
      });
      passed += spans[strand];
    }
  });
  return samples;
}

/**
 * How far the user's curves are from a strand's spline: at even steps, and wherever they have finer detail.
 * @param spline its points at `placesOfCubics`
 */
export function missesOf({ network, strands }: Plan, strand: number, spline: Points, tolerance: number): Misses {
  const { darts } = strands[strand];
  const steps = Math.ceil((PROBES_PER_SPAN * (spline.length / 9)) / darts.length);
  const probes = darts.flatMap((dart) => {
    const { curve: index, from, to } = network.edges[dart >> 1];
    const curve = network.curves[index];
    const even = Array.from({ length: steps + 1 }, (_, step) => from + ((to - from) * step) / steps);
    const detail = sampleCurve(curve, Math.max(tolerance, 1e-5 * diagonalOf(spline)), from, to).parameters;
    const parameters = [...new Set([...even, ...detail])].sort((p, q) => (dart % 2 ? q - p : p - q));
    return parameters.flatMap((t) => pointOnCurve(curve, t));
  });
  const samples = Float64Array.from(probes);
  return { samples, distances: distancesToCubics(spline, samples) };
}
