import type { Cage } from '../mesh/cage';
import { type Task, UNWATCHED } from '../numerics/task';
import { magnitudeOf, pointAt, type Points } from '../numerics/vector';
import { measuringMeshOf } from '../subdivision/closest';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { ClosestPoints } from '../surface/closest-points';
import { ClosestOnSurface } from '../surface/closest-surface';
import { ClosestOnTriangles } from '../surface/closest-triangles';
import type { SurfaceMesh } from '../surface/tessellation';
import { type Triangles, vertexAreas } from '../surface/triangles';

/** How far a fitted surface is from what it was fitted to. */
export interface Deviation {
  /** Ends "Deviation from", as in "the 8 vertices" or "the scan". */
  readonly from: string;
  readonly max: number;
  readonly rms: number;
  /** The deviation at points of the fitted surface, one value each, to colour it by. */
  at(points: Points): Float64Array;
}

const BLENDED_SITES = 6;
const MEASURED_TRIANGLES = 20_000;

/** A deviation that is known at some points. In between, the nearest few are blended. */
export function deviationAtSites(from: string, sites: Points, distances: Float64Array): Deviation {
  let nearest: ClosestPoints | undefined;
  return {
    from,
    max: magnitudeOf(distances),
    rms: Math.sqrt(distances.reduce((sum, value) => sum + value * value, 0) / Math.max(1, distances.length)),
    at(points) {
      const search = (nearest ??= new ClosestPoints(sites, BLENDED_SITES + 1));
      return atEach(points, (x, y, z) => (search.find(x, y, z) < Infinity ? blend(search, distances) : 0));
    },
  };
}

/**
 * Shepard's interpolation with Franke and Little's weights, ((R - d) / (R d))². They reach 0 at the distance R of the
 * first site that is left out, so the blend is continuous.
 */
export function blend({ found, squares }: ClosestPoints, values: Float64Array): number {
  const cutoff = found.length < values.length ? 1 / Math.sqrt(squares[found.length - 1]) : 0;
  let sum = 0;
  let total = 0;
  for (let k = 0; k < found.length; k++) {
    const weight = (1 / Math.sqrt(squares[k]) - cutoff) ** 2;
    sum += weight * values[found[k]];
    total += weight;
  }
  return total > 0 && total < Infinity ? sum / total : values[found[0]];
}

/** The distance between two limit surfaces, measured both ways. The RMS is by area. */
export function deviationFromCage(from: string, fitted: Cage, reference: Cage, task: Task = UNWATCHED): Deviation {
  const cages = [fitted, reference];
  const meshes = cages.map((cage) => measuringMeshOf(cage, MEASURED_TRIANGLES));
  const [there, back] = [0, 1].map((side) => {
    const other = new ClosestOnSurface(limitSurfaceOf(cages[1 - side]), meshes[1 - side]);
    const { positions } = meshes[side];
    const areas = vertexAreas(meshes[side]);
    const distances = areas.map((_, vertex) => {
      task.step('Measuring', (side + vertex / areas.length) / 2);
      return other.find(pointAt(positions, vertex)).distance;
    });
    return { max: magnitudeOf(distances), square: meanSquare(distances, areas) };
  });
  let colour: Deviation['at'] | undefined;
  return {
    from,
    max: Math.max(there.max, back.max),
    rms: Math.sqrt((there.square + back.square) / 2),
    at: (points) => (colour ??= distancesFrom(measuringMeshOf(reference)))(points),
  };
}

/** Distances from triangles or, if they have normals, from the curved surface that they sample. */
export function distancesFrom(mesh: Triangles & Partial<Pick<SurfaceMesh, 'normals'>>): Deviation['at'] {
  const closest = new ClosestOnTriangles(mesh);
  return (points) =>
    atEach(points, (x, y, z) => {
      const flat = closest.find(x, y, z);
      return mesh.normals ? closest.bend(mesh.normals) : flat;
    });
}

export function meanSquare(values: Float64Array, weights: Float64Array): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return total > 0 ? values.reduce((sum, value, i) => sum + weights[i] * value * value, 0) / total : 0;
}

export function atEach(points: Points, valueAt: (x: number, y: number, z: number) => number): Float64Array {
  const values = new Float64Array(points.length / 3);
  for (let i = 0; i < values.length; i++) values[i] = valueAt(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
  return values;
}
