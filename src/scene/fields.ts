import { curvatureAt } from '../analysis/curvature';
import type { Deviation } from '../analysis/deviation';
import { type Cage, faceCountOf, verticesOfFace } from '../mesh/cage';
import type { Task } from '../numerics/task';
import { cross, length, pointAt, subtract, type Vector } from '../numerics/vector';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { centreOf } from '../surface/cell';
import type { SurfacePoint } from '../surface/surface';
import type { Locations } from '../surface/tessellation';
import type { FieldName, FieldScale, ShapeBuffers } from './scene';

/** A quantity on the surface, which the viewer shows as colours with a scale. */
interface Field {
  readonly title: string;
  readonly unit: string;
  /** The power of length that it has, by which rounding is told from signal at any size of model. */
  readonly dimension: number;
  readonly signed: boolean;
  /** The share of the area that the scale covers. */
  readonly covered: number;
}

// Curvature is unbounded near extraordinary vertices, and the largest deviation is often a lone spike.
const FIELDS: Record<FieldName, Field> = {
  mean: { title: 'Mean curvature', unit: '1/unit', dimension: -1, signed: true, covered: 0.9 },
  gaussian: { title: 'Gaussian curvature', unit: '1/unit²', dimension: -2, signed: true, covered: 0.9 },
  deviation: { title: 'Deviation', unit: 'units', dimension: 1, signed: false, covered: 0.99 },
};

export type CurvatureName = Exclude<FieldName, 'deviation'>;

/** How far towards the patch's centre to look, in turn, where a field has no value. */
const NUDGES = [0, 1 / 64, 1 / 8, 1];

/** Under these a vertex reaches one ring of faces further. */
const WIDE_SCHEMES: readonly Cage['scheme'][] = ['biquartic'];

const POINTS_PER_STEP = 4096;
const SAMPLED_TRIANGLES = 4000;
/** For a model of size 1, smaller values count as zero. */
const NOISE = 1e-6;
const ROUND_NUMBERS = [1, 1.5, 2, 3, 4, 6, 8, 10];

/**
 * A curvature at each of the places.
 * @param earlier its values on a cage that differs only in positions; those out of reach of the moves are kept
 */
export function sampleCurvature(
  name: CurvatureName,
  cage: Cage,
  { patches, parameters }: Locations,
  earlier: { readonly cage: Cage; readonly values: Float32Array } | undefined,
  task: Task,
): Float32Array {
  const { title } = FIELDS[name];
  const valueAt = (point: SurfacePoint): number | undefined => curvatureAt(point)?.[name];
  const surface = limitSurfaceOf(cage);
  const reached = earlier && facesReached(earlier.cage, cage);
  const isDue = Uint8Array.from(
    { length: surface.patchCount },
    (_, patch) => reached?.[surface.patch(patch).face] ?? 1,
  );
  const values = earlier?.values.slice(0, patches.length) ?? new Float32Array(patches.length);
  for (let place = 0; place < patches.length; place++) {
    const patch = patches[place];
    if (place % 1024 === 0) task.step(title, place / patches.length);
    if (!isDue[patch]) continue;
    const [u, v] = [parameters[2 * place], parameters[2 * place + 1]];
    let value: number | undefined;
    for (let i = 0; value === undefined && i < NUDGES.length; i++) {
      const centre = i === 0 ? 0 : centreOf(surface.patch(patch).domain);
      value = valueAt(surface.evaluate(patch, u + NUDGES[i] * (centre - u), v + NUDGES[i] * (centre - v)));
    }
    // A patch that has no value anywhere has no area either.
    values[place] = Math.max(-1e38, Math.min(1e38, value || 0));
  }
  return values;
}

/** @param points relative to `origin` */
export function sampleDeviation(deviation: Deviation, points: Float32Array, origin: Vector, task: Task): Float32Array {
  const values = new Float32Array(points.length / 3);
  for (let first = 0; first < values.length; first += POINTS_PER_STEP) {
    task.step(FIELDS.deviation.title, first / values.length);
    const some = Float64Array.from(points.subarray(3 * first, 3 * (first + POINTS_PER_STEP)));
    values.set(deviation.at(some.map((x, i) => x + origin[i % 3])), first);
  }
  return values;
}

/** Flags the faces whose surface a move may have changed: those that touch a face with a moved vertex. */
function facesReached(before: Cage, after: Cage): Uint8Array {
  const facesAt = (vertices: Uint8Array): Uint8Array =>
    Uint8Array.from({ length: faceCountOf(after) }, (_, face) =>
      Number(verticesOfFace(after, face).some((vertex) => vertices[vertex])),
    );
  const vertices = new Uint8Array(after.positions.length / 3);
  after.positions.forEach((x, i) => x !== before.positions[i] && (vertices[Math.floor(i / 3)] = 1));
  // A key point has no face, and acts through the vertex of its corner.
  for (const {
    kind,
    vertices: [key, , vertex],
  } of after.handles ?? [])
    if (kind === 'key' && vertices[key]) vertices[vertex] = 1;
  for (let ring = WIDE_SCHEMES.includes(after.scheme) ? 2 : 1; ring > 0; ring--) {
    facesAt(vertices).forEach((moved, face) => {
      if (moved) for (const vertex of verticesOfFace(after, face)) vertices[vertex] = 1;
    });
  }
  return facesAt(vertices);
}

/**
 * A round limit within which the field lies on most of the area where it is not zero. Being round, it stays put
 * through most edits.
 * @param size of the model
 */
export function scaleOf(
  name: FieldName,
  meshes: readonly Pick<ShapeBuffers, 'positions' | 'indices' | 'fieldValues'>[],
  size: number,
): FieldScale {
  const { title, unit, dimension, signed, covered } = FIELDS[name];
  const typical = (size || 1) ** dimension;
  const samples: { magnitude: number; area: number }[] = [];
  let onCurves = 0;
  for (const { positions, indices, fieldValues } of meshes) {
    if (fieldValues.length === 0) continue;
    // Curves have values, but no triangles.
    if (indices.length === 0) for (const magnitude of fieldValues) onCurves = Math.max(onCurves, magnitude);
    const count = indices.length / 3;
    // Odd, so as not to fall into step with the grids.
    const stride = Math.floor(count / SAMPLED_TRIANGLES) | 1;
    for (let triangle = 0; triangle < count; triangle += stride) {
      const corners = [indices[3 * triangle], indices[3 * triangle + 1], indices[3 * triangle + 2]];
      const magnitude = Math.abs(fieldValues[corners[triangle % 3]]);
      if (magnitude < NOISE * typical) continue;
      const [a, b, c] = corners.map((vertex) => pointAt(positions, vertex));
      samples.push({ magnitude, area: stride * length(cross(subtract(b, a), subtract(c, a))) });
    }
  }
  samples.sort((a, b) => a.magnitude - b.magnitude);
  let remaining = covered * samples.reduce((sum, { area }) => sum + area, 0);
  const fallback = signed ? typical : NOISE * typical;
  const limit = Math.max(onCurves, samples.find(({ area }) => (remaining -= area) <= 0)?.magnitude ?? fallback);
  const exponent = Math.floor(Math.log10(limit));
  const digits = ROUND_NUMBERS.find((round) => round * 10 ** exponent >= limit) ?? 10;
  return { name, title, unit, signed, limit: Number(`${digits}e${exponent}`) };
}
