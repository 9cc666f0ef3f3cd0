import { expect } from 'vitest';
import { faceCountOf, vertexCountOf, verticesOfFace } from '../../src/mesh/cage';
import { parseScheme } from '../../src/mesh/scheme-options';
import { length, pointAt, scale, subtract, unit, weightedSum, ZERO } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { uvSurfaceOf } from '../../src/subdivision/texture';
import { tessellateToTolerance } from '../../src/surface/adaptive';
import { sampleGrid } from '../../src/surface/cell';
import { expectNear } from './geometry';
import { range } from './shapes';

export const under = (scheme, cage) => ({ ...cage, ...parseScheme(scheme) });

export const pointsOf = (cage) => range(vertexCountOf(cage)).map((vertex) => pointAt(cage.positions, vertex));

/** The sampler, evaluation and weights are three ways to the same points, and all normals are unit vectors. */
export function expectOneSurface(cage, level = 2, stride = 1) {
  const surface = limitSurfaceOf(cage);
  const tessellator = createTessellator(cage, { level });
  const { positions, normals } = tessellator.tessellateExactly(cage.positions);
  const { patches, parameters } = tessellator.layout.locate();
  for (let vertex = 0; vertex < patches.length; vertex += stride) {
    const point = surface.evaluate(patches[vertex], parameters[2 * vertex], parameters[2 * vertex + 1]);
    expectNear(pointAt(positions, vertex), point.position, 1e-12);
    expectNear(pointAt(normals, vertex), point.normal, 1e-7);
    expectNear(length(point.normal), 1, 1e-12);
  }
  for (const [u, v] of surface.patchCount > 0
    ? [
        [0, 1],
        [0.5, 0],
        [0.3, 0.1],
      ]
    : []) {
    const point = surface.evaluate(0, u, v);
    const weights = surface.weightsAt(0, u, v);
    const sum = (key) => weightedSum(cage.positions, weights.vertices, weights[key]);
    expect(weights.singular).toBe(point.singular);
    expectNear(sum('position'), point.position, 1e-12);
    for (const key of ['du', 'dv']) {
      if (!point.singular) expectNear(sum(key), point[key], 1e-10);
      else if (length(sum(key)) > 1e-6) expectNear(unit(sum(key)) ?? ZERO, point[key], 1e-8);
    }
  }
}

/** The first corner of each face turns into a face that has a quarter of its surface, and of its UVs. */
export function expectSameAfterStep(cage) {
  const fine = subdivide(cage, 1);
  for (const surfaceOf of cage.uvs ? [limitSurfaceOf, uvSurfaceOf] : [limitSurfaceOf]) {
    const [before, after] = [cage, fine].map(surfaceOf);
    for (let patch = 0; patch < before.patchCount; patch += 3) {
      const child = after.patchOf(4 * before.patch(patch).face);
      expectNear(after.evaluate(child, 3 / 8, 1 / 2).position, before.evaluate(patch, 3 / 16, 1 / 4).position, 1e-12);
      expectNear(after.evaluate(child, 1, 0).position, before.evaluate(patch, 1 / 2, 0).position, 1e-12);
    }
  }
  expect(faceCountOf(fine)).toBe(4 * faceCountOf(cage));
  expect(verticesOfFace(fine, 0)[0]).toBe(verticesOfFace(cage, 0)[0]);
}

export function expectSlopes(surface, patch, u, v) {
  const step = 2 ** -34;
  const at = (du, dv) => surface.evaluate(patch, u + du, v + dv).position;
  const { du, dv, singular } = surface.evaluate(patch, u, v);
  expect(singular).toBe(false);
  expectNear(du, scale(subtract(at(step, 0), at(0, 0)), 1 / step), 1e-3);
  expectNear(dv, scale(subtract(at(0, step), at(0, 0)), 1 / step), 1e-3);
}

/** A tessellation to a tolerance, and its largest gap to the surface at many more points than it looked at. */
export function measureTolerance(cage, tolerance, stride = 1) {
  const surface = limitSurfaceOf(cage);
  const mesh = tessellateToTolerance(surface, { tolerance });
  const { patches, parameters } = mesh.layout.locateCorners();
  let largest = 0;
  for (let at = 0; at < mesh.indices.length; at += 3 * stride) {
    for (const [s, t] of sampleGrid('triangle', 8)) {
      const shares = [1 - s - t, s, t];
      const [u, v] = [0, 1].map((axis) => shares.reduce((sum, x, k) => sum + x * parameters[2 * (at + k) + axis], 0));
      const flat = weightedSum(mesh.positions, mesh.indices.subarray(at, at + 3), shares);
      largest = Math.max(largest, length(subtract(surface.evaluate(patches[at], u, v).position, flat)));
    }
  }
  return { mesh, largest };
}
