import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { interpolate } from '../../../src/modeling/interpolation/interpolate';
import { weightsAfterSteps } from '../../../src/modeling/interpolation/places';
import { angleBetween } from '../../../src/numerics/directions';
import { add, cross, weightedSum } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { subdivide } from '../../../src/subdivision/subdivide';
import { expectNear } from '../../support/geometry';
import { bipyramid, cube, grid, jittered, prism, range } from '../../support/shapes';
import { expectThrough } from './support';

const loop = jittered(bipyramid(5, { scheme: 'loop' }), 0.1);

function jetAt(cage, place, fine, steps) {
  const { vertices, position, du, dv } = weightsAfterSteps(cage, place, fine, steps);
  return [position, du, dv].map((row) => weightedSum(fine.positions, vertices, row));
}

function pointOf(cage, { face, corner, u, v }) {
  const surface = limitSurfaceOf(cage);
  return surface.evaluate(surface.patchOf(face, corner), u, v);
}

it('finds a parameter again after subdivision, with its derivatives', () => {
  const share = fc.integer({ min: 1, max: 63 }).map((k) => k / 64);
  for (const cage of [jittered(prism(5), 0.1), loop]) {
    const refined = range(3).map((steps) => subdivide(cage, steps));
    fc.assert(
      fc.property(fc.nat(6), fc.nat(4), share, share, fc.nat(2), (face, corner, u, v, steps) => {
        const place = cage === loop ? { face, u, v: v * (1 - u) } : { face, corner: face < 2 ? corner : 0, u, v };
        const { position, du, dv } = pointOf(cage, place);
        expectNear(jetAt(cage, place, refined[steps], steps).flat(), [...position, ...du, ...dv], 1e-12);
      }),
      { numRuns: 50 },
    );
  }
});

describe.each(['fair', 'similar'])('the method %s', (method) => {
  it.each([
    ['a cube', cube(), 1, { face: 1, u: 0.7, v: 0.4 }],
    ['a pentagon', prism(5), 2, { face: 1, corner: 3, u: 0.7, v: 0.6 }],
    ['a Loop cage', loop, 1, { face: 3, u: 0.3, v: 0.4 }],
    ['an open edge', grid(3, 3), 1, { face: 1, u: 0.6, v: 0 }],
  ])('meets a point with a normal or with tangents inside %s', (_, cage, fewest, place) => {
    const steps = method === 'fair' ? 2 : fewest;
    const [position, du, dv] = jetAt(cage, place, interpolate(cage, { method }).cage, steps);
    const [point, u, v] = [position, du, dv].map((vector) => add(vector, [0.03, -0.05, 0.08]));
    const normal = cross(u, v);
    const tangents = { uTangents: [{ ...place, vector: u }], vTangents: [{ ...place, vector: v }] };
    for (const directions of [tangents, { normals: [{ ...place, normal }] }]) {
      const fit = interpolate(cage, { method, points: [{ ...place, vector: point }], ...directions });
      const reached = jetAt(cage, place, fit.cage, steps);
      expect(fit.shortfall).toBeUndefined();
      expectNear(reached[0], point, 1e-11);
      expect(angleBetween(cross(reached[1], reached[2]), normal)).toBeLessThan(1e-9);
      if (directions === tangents) expectNear([angleBetween(reached[1], u), angleBetween(reached[2], v)], [0, 0], 1e-9);
      expectThrough(fit.cage, cage);
    }
  });

  it('meets two points that are close together', () => {
    const points = [0, 0.003].map((step) => ({ face: 1, u: 0.4 + step, v: 0.3, vector: [-0.2 + 2 * step, -0.5, 1.4] }));
    const fit = interpolate(cube(), { method, points });
    expect(fit.shortfall).toBeUndefined();
    expect(fit.maxError).toBeLessThan(1e-10);
  });

  it('takes a point in place of a vertex', () => {
    const fit = interpolate(cube(), { method, points: [{ vertex: 7, vector: [1, 1, 2] }] });
    expectNear(limitSurfaceOf(fit.cage).limitOfVertex(7), [1, 1, 2], 1e-11);
    expectThrough(fit.cage, cube(), range(7));
  });

  it('sets the normal on one side of a crease', () => {
    const cage = cube({
      creases: [
        [4, 5],
        [5, 7],
        [7, 6],
        [6, 4],
      ].map((edge) => [...edge, Infinity]),
    });
    const place = { face: 1, u: 0, v: 0 };
    const fit = interpolate(cage, { method, normals: [{ ...place, normal: [-0.2, -0.2, 1] }] });
    const patch = method === 'fair' ? 16 : 4;
    expect(angleBetween(limitSurfaceOf(fit.cage).evaluate(patch, 0, 0).normal, [-0.2, -0.2, 1])).toBeLessThan(1e-9);
  });

  it.each([
    [{ points: [{ face: 1, u: 0, v: 0, vector: [-1, -1, 2] }] }, /contradict each other: the surface misses .* by/],
    [
      { uTangents: [{ face: 1, u: 0.5, v: 0.5, vector: [-1, 0, 0] }] },
      /faces away from the u tangent at \(0.5, 0.5\) of face 1/,
    ],
    [
      {
        normals: [
          [0, 0, 1],
          [1, 0, 1],
        ].map((normal) => ({ vertex: 7, normal })),
      },
      /normal at vertex 7 contradicts/,
    ],
  ])('reports the conflict in %j', (options, message) => {
    const fit = interpolate(cube(), { method, ...options });
    expect(fit.shortfall).toMatch(message);
    expect(Math.max(...fit.cage.positions.map(Math.abs))).toBeLessThan(5);
  });
});
