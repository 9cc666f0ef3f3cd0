import type { Cage } from '../../mesh/cage';
import type { Task } from '../../numerics/task';
import { add, distance, pointAt, type Points, scale, subtract, weightedSum } from '../../numerics/vector';
import { type Curve, pointOnCurve } from '../../splines/curve';
import type { Network } from '../../splines/network';
import { attachCurves } from '../../subdivision/combined/attach';
import { limitSurfaceOf } from '../../subdivision/limit-surface';
import { loftedNetworkOf } from '../../subdivision/lofted/network';
import { creaseVerticesOf } from './fairing';
import type { Plan } from './plan';
import { faired, type LoftEnergy } from './rounding';
import { type Skeleton, skeletonOf } from './skeleton';
import { spacingOf } from './spans';
import type { Misses } from './splines';
import { findChains } from './user-cage';

/** A skinned and faired `combined` cage. */
export function combinedCageOf(plan: Plan, spans: readonly number[], energy: LoftEnergy, task: Task): Cage {
  const skeleton = skeletonOf(plan, spans, task);
  const network = networkOfStrands(plan);
  const parameters = skeleton.chains.map((chain, strand) => {
    const shareAt = spacingOf(plan, spans, strand);
    const { from } = network.edges[strand];
    // A strand runs the way of its curve, so a parameter that has dropped has gone round a closed one.
    return chain.map((_, x) => plan.tracks[strand].placeAt(shareAt(x)).t).map((t) => (t < from ? t + 1 : t));
  });
  const attached = (cage: Cage): Cage => attachCurves(cage, network, skeleton.chains, parameters);
  const points = curvePointsOf(skeleton, attached(skeleton.cage));
  return attached(faired(skeleton.cage, points, energy, task));
}

/** The user's cage with the curves attached. Its points off the curves stay. */
export function withCurvesOf(plan: Plan, cage: Cage, task: Task): Cage {
  return attachCurves(cage, networkOfStrands(plan), findChains(plan, cage, task));
}

/** Under `combined` a strand has one curve, so it can stand for its edges. */
function networkOfStrands({ network, strands }: Plan): Network {
  const edges = strands.map(({ darts, start, end }) => {
    const own = darts.map((dart) => network.edges[dart >> 1]);
    const to = own.slice(1).reduce((sum, edge) => sum + edge.to - edge.from, own[0].to);
    return { ...own[0], to, start, end };
  });
  return { ...network, edges, loops: [] };
}

/**
 * What fairing should take for the control points of the curves. Creases are where the scheme puts them. A smooth curve's
 * are set back by a sixth of its second difference (Levin 1999, section 4), and its junctions stay.
 */
function curvePointsOf({ cage }: Skeleton, attached: Cage): Points {
  const isOnCrease = creaseVerticesOf(cage);
  const points = cage.positions.slice();
  for (const { indices, weights } of loftedNetworkOf(cage).rows) {
    if (isOnCrease[indices[0]]) points.set(weightedSum(attached.positions, indices, weights), 3 * indices[0]);
  }
  const visits = new Uint8Array(isOnCrease.length);
  for (const vertex of cage.curves!.flatMap(({ vertices }) => vertices)) visits[vertex]++;
  for (const { vertices } of cage.curves!) {
    vertices.forEach((vertex, k) => {
      if (visits[vertex] > 1 || isOnCrease[vertex]) return;
      const [before, at, after] = [-1, 0, 1].map((step) =>
        pointAt(cage.positions, vertices.at((k + step) % vertices.length)!),
      );
      points.set(subtract(scale(at, 4 / 3), scale(add(before, after), 1 / 6)), 3 * vertex);
    });
  }
  return points;
}

/** For each curve of a `combined` cage, how far the limit of each vertex is from its point of the curve. */
export function missesOfVertices(cage: Cage, task: Task): Misses[] {
  const surface = limitSurfaceOf(cage);
  return cage.curves!.map(({ vertices, source }, path, all) => {
    task.step('Measuring', path / all.length);
    const { curve, intervals } = source!;
    const points = vertices.map((_, k) => pointOnCurve(curve as Curve, intervals[2 * k] ?? intervals[2 * k - 1]));
    const distances = vertices.map((vertex, k) => distance(points[k], surface.limitOfVertex(vertex)));
    return { samples: Float64Array.from(points.flat()), distances: Float64Array.from(distances) };
  });
}
