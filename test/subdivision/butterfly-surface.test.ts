import { describe, expect, test } from 'vitest';
import { curvatureAt } from '../../src/analysis/curvature';
import { measureSurface } from '../../src/analysis/mass';
import { verticesOfFace } from '../../src/mesh/cage';
import { angleBetween } from '../../src/numerics/directions';
import { UNWATCHED } from '../../src/numerics/task';
import { pointAt } from '../../src/numerics/vector';
import { planOf } from '../../src/subdivision/butterfly/plan';
import { refiningSampler } from '../../src/subdivision/butterfly/sampler';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { changeBySubdividing, subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { DOMAIN_CORNERS } from '../../src/surface/surface';
import { expectClosed, expectNear } from '../support/geometry';
import { expectOneSurface, expectSameAfterStep, expectSlopes, measureTolerance, under } from '../support/interpolating';
import { forRandomCages, withRandomUvs } from '../support/random-cages';
import { bipyramid, cageOf, grid, jittered, range, tagged, tetrahedron, torus } from '../support/shapes';

const TRIANGLES = { scheme: 'loop' };

/** The surface of a fan whose vertex is at (0, 0) of every patch. */
function fanSurface(scheme, faces, closed) {
  const spokes = closed ? faces : faces + 1;
  const step = ((closed ? 2 : 1) * Math.PI) / faces;
  const points = [[0, 0, 0.4], ...range(spokes).map((j) => [Math.cos(j * step), Math.sin(j * step), 0])];
  const triangles = range(faces).map((j) => [0, 1 + j, 1 + ((j + 1) % spokes)]);
  return limitSurfaceOf(jittered(under(scheme, cageOf(points, triangles)), 0.1));
}

describe.each(['butterfly', 'modified_butterfly', 'ten_point'])('%s', (scheme) => {
  test('steps, sampling, evaluation and weights agree under any tags', () => {
    const check = (cage, seed) => {
      expectOneSurface(cage, 1 + (seed % 2), 3);
      if (!changeBySubdividing(cage)) expectSameAfterStep(seed % 3 ? cage : withRandomUvs(cage, seed));
    };
    forRandomCages(3, check, { scheme, fins: true });
  });

  test('passes through the vertices to the last bit', () => {
    const cage = jittered(under(scheme, bipyramid(3)), 0.3);
    for (const face of range(6)) {
      DOMAIN_CORNERS.triangle.forEach(([u, v], k) => {
        const { position } = limitSurfaceOf(cage).evaluate(face, u, v);
        expect(position).toEqual(pointAt(cage.positions, verticesOfFace(cage, face)[k]));
      });
    }
  });

  test('has first derivatives inside, on edges and on the boundary, and says that it has no second ones', () => {
    const surface = limitSurfaceOf(jittered(under(scheme, grid(3, 3, undefined, TRIANGLES)), 0.2));
    for (const [patch, u, v] of [
      [8, 0.3, 0.2],
      [8, 0, 0],
      [2, 0, 0],
      [2, 0.7, 0],
      [0, 0.1, 0.6],
      [0, 0.5, 0.25],
    ]) {
      expectSlopes(surface, patch, u, v);
      expect(surface.evaluate(patch, u, v).rough).toBe(true);
      expect(curvatureAt(surface.evaluate(patch, u, v))).toBeUndefined();
    }
  });
});

test('a cubic comes out at any parameter, with its derivatives', () => {
  const cage = under(
    'ten_point',
    grid(7, 7, (x, y) => (x ** 3 - x * y * y) / 50, TRIANGLES),
  );
  const [u, v] = [Math.SQRT1_2 / 2, 1 / 3];
  const [x, y] = [3 + u + v, 3 + v];
  const { position, du, dv } = limitSurfaceOf(cage).evaluate(2 * (3 + 7 * 3), u, v);
  expectNear(position, [x, y, (x ** 3 - x * y * y) / 50], 1e-14);
  expectNear(du, [1, 0, (3 * x * x - y * y) / 50], 1e-13);
  expectNear(dv, [1, 1, (3 * x * x - y * y - 2 * x * y) / 50], 1e-13);
});

describe('normals', () => {
  test.each([
    ['butterfly', 4, true],
    ['butterfly', 5, true],
    ['butterfly', 7, true],
    ['butterfly', 2, false],
    ['ten_point', 3, true],
    ['modified_butterfly', 3, true],
    ['modified_butterfly', 11, true],
    ['modified_butterfly', 2, false],
    ['modified_butterfly', 7, false],
  ])('of %s at a vertex of %d faces are the limit of those round it (closed: %s)', (scheme, faces, closed) => {
    const surface = fanSurface(scheme, faces, closed);
    const { normal, singular } = surface.evaluate(0, 0, 0);
    expect(singular).toBe(true);
    for (const patch of [0, faces - 1]) expectNear(surface.evaluate(patch, 2 ** -95, 2 ** -96).normal, normal, 1e-5);
  });

  test.each([3, 8, 12])('of the butterfly at valence %d are those of the ring, tangent plane or not', (n) => {
    const surface = limitSurfaceOf(under('butterfly', bipyramid(n)));
    const apex = verticesOfFace(surface.cage, 0).findIndex((vertex) => vertex >= n);
    const { normal, position } = surface.evaluate(0, ...DOMAIN_CORNERS.triangle[apex]);
    expectNear(normal, [0, 0, Math.sign(position[2])], 1e-12);
  });

  test('do not settle round the butterfly at valence 12', () => {
    const surface = fanSurface('butterfly', 12, true);
    expect(
      angleBetween(surface.evaluate(0, 2 ** -40, 2 ** -41).normal, surface.evaluate(0, 0, 0).normal),
    ).toBeGreaterThan(0.1);
  });

  test('are unit vectors on a pillow, a pole, a point and a faceted surface', () => {
    const pillow = cageOf(
      [
        [0, 0, 0],
        [1, 0, 0],
        [0, 1, 0],
      ],
      [
        [0, 1, 2],
        [2, 1, 0],
      ],
    );
    const point = { ...tetrahedron(), positions: new Float64Array(12) };
    for (const cage of [pillow, point]) expectOneSurface(under('modified_butterfly', cage));
    expectOneSurface(under('modified_butterfly', bipyramid(360)), 0, 100);
    const faceted = under('butterfly(tension: 0)', torus(4, 3, TRIANGLES));
    expectOneSurface(faceted, 1);
    expect(limitSurfaceOf(faceted).evaluate(0, 0.5, 0).singular).toBe(true);
  });
});

test('a tessellation in several batches has the same points', () => {
  const cage = tagged(jittered(under('ten_point', grid(6, 2, undefined, TRIANGLES)), 0.2), {
    creases: [
      [8, 9, Infinity],
      [9, 10, Infinity],
    ],
  });
  const tessellator = createTessellator(cage, { level: 2 });
  const whole = tessellator.tessellateExactly(cage.positions);
  const parts = { positions: whole.positions.map(() => NaN), normals: whole.normals.map(() => NaN) };
  refiningSampler(planOf(cage), tessellator.layout, () => limitSurfaceOf(cage), 1)(cage.positions, parts, UNWATCHED);
  expectNear(parts.positions, whole.positions, 1e-14);
  expectNear(parts.normals, whole.normals, 1e-12);
});

test('a tessellation follows moved points', () => {
  const cage = under('butterfly', bipyramid(5));
  const moved = jittered(cage, 0.2);
  const tessellator = createTessellator(cage, { level: 2 });
  tessellator.tessellate(cage.positions);
  expect(tessellator.tessellate(moved.positions)).toEqual(
    createTessellator(moved, { level: 2 }).tessellate(moved.positions),
  );
});

test('a tolerance is met, and is called an estimate', () => {
  const { mesh, largest } = measureTolerance(jittered(under('butterfly', bipyramid(3)), 0.2), 0.05, 2);
  expectClosed(mesh.layout, 2);
  expect(mesh.estimated).toBe(true);
  expect(largest).toBeLessThanOrEqual(mesh.maxError);
  expect(mesh.maxError).toBeLessThanOrEqual(0.05);
});

test('a tolerance is refused at once where the steps diverge', () => {
  const wild = under('ten_point(wings: -0.125, apexes: -0.15, extensions: 0.1)', torus(4, 3, TRIANGLES));
  expect(() => measureTolerance(wild, 0.05)).toThrow(/would take .* triangles/);
});

test('area and volume are those of the flat faces at tension 0', () => {
  const { area, volume } = measureSurface(limitSurfaceOf(under('butterfly(tension: 0)', tetrahedron())));
  expectNear([area, volume], [8 * Math.sqrt(3), 8 / 3], 1e-10);
});

test('a parameter outside the patch and a vertex outside the cage are refused', () => {
  const surface = limitSurfaceOf(under('butterfly', subdivide(tetrahedron({ scheme: 'loop' }), 1)));
  expect(() => surface.evaluate(0, 0.6, 0.6)).toThrow(/outside the patch/);
  expect(() => surface.weightsAt(16, 0, 0)).toThrow(/no patch 16/);
  expect(() => surface.limitOfVertex(10)).toThrow(/no vertex 10/);
});
