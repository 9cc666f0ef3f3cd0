import { joinClouds } from '../../mesh/point-cloud';
import { gatherPoints, type Points } from '../../numerics/vector';
import { distanceAt } from '../../surface/triangles';
import type { CloudTarget, MeshTarget, Target } from './target';

/** Points of a target that stand for it in a fit. */
export interface Samples {
  readonly points: Points;
  /** Zero where the target has none. */
  readonly normals: Points;
  /** The share of the target that each stands for. */
  readonly weights: Float64Array;
  /** 1 for each point that may be a stray. */
  readonly isLonely?: Uint8Array;
}

/** The plastic number, whose powers step through the unit square evenly. */
const PLASTIC = 1.324717957244746;

/** About `count` points, spread evenly by area over a mesh, or chosen evenly from a cloud. */
export function samplesOf(target: Target, count: number): Samples {
  return target.kind === 'mesh' ? meshSamples(target, count) : cloudSamples(target, count);
}

function meshSamples({ mesh, areas, area, normals }: MeshTarget, count: number): Samples {
  const { positions, indices } = mesh;
  const points = new Float64Array(3 * count);
  const triangles = new Int32Array(count);
  for (let i = 0, triangle = 0, passed = areas[0]; i < count; i++) {
    while (passed < ((i + 0.5) * area) / count && triangle < areas.length - 1) passed += areas[++triangle];
    triangles[i] = triangle;
    let [s, t] = [(0.5 + i / PLASTIC) % 1, (0.5 + i / PLASTIC ** 2) % 1];
    if (s + t > 1) [s, t] = [1 - s, 1 - t];
    for (let axis = 0; axis < 3; axis++) {
      const corner = (k: number): number => positions[3 * indices[3 * triangle + k] + axis];
      points[3 * i + axis] = (1 - s - t) * corner(0) + s * corner(1) + t * corner(2);
    }
  }
  return { points, normals: gatherPoints(normals, triangles), weights: new Float64Array(count).fill(1 / count) };
}

function cloudSamples({ points, isLonely }: CloudTarget, wanted: number): Samples {
  const total = points.length / 3;
  const count = Math.min(wanted, total);
  // One from each stretch, at a varying place, or the rows of a scanner would show through.
  const chosen = new Int32Array(count).map((_, i) => (count < total ? ((i + ((i / PLASTIC) % 1)) * total) / count : i));
  return {
    ...bareSamples(gatherPoints(points, chosen), 1 / count),
    isLonely: Uint8Array.from(chosen, (point) => isLonely[point]),
  };
}

export function bareSamples(points: Points, weight: number): Samples {
  return {
    points,
    normals: new Float64Array(points.length),
    weights: new Float64Array(points.length / 3).fill(weight),
  };
}

/** Points at even steps along the chosen edges of a mesh. */
export function pointsAlong({ mesh }: MeshTarget, isChosen: (edge: number) => boolean, step: number): Points {
  const { positions, topology } = mesh;
  const points: number[] = [];
  for (let edge = 0, ahead = step / 2; edge < topology.edgeCount; edge++) {
    if (!isChosen(edge)) continue;
    const [a, b] = topology.edgeVertices.subarray(2 * edge, 2 * edge + 2);
    const length = distanceAt(positions, a, b);
    for (; ahead < length; ahead += step) {
      const t = ahead / length;
      for (let axis = 0; axis < 3; axis++) points.push((1 - t) * positions[3 * a + axis] + t * positions[3 * b + axis]);
    }
    ahead -= length;
  }
  return Float64Array.from(points);
}

/** Where polygons stand out most from a smooth surface: their vertices, and up to about `count` points on long edges. */
export function ridgePoints(target: MeshTarget, count: number): Points {
  const { positions, topology } = target.mesh;
  const lengthOf = (edge: number): number =>
    distanceAt(positions, topology.edgeVertices[2 * edge], topology.edgeVertices[2 * edge + 1]);
  const step = Math.sqrt(target.area / count);
  const isLong = (edge: number): boolean => lengthOf(edge) > 2 * step;
  const total = topology.edgeKind.reduce((sum, _, edge) => (isLong(edge) ? sum + lengthOf(edge) : sum), 0);
  return joinClouds([{ positions }, { positions: pointsAlong(target, isLong, Math.max(step, total / count)) }])
    .positions;
}
