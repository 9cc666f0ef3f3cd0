import { describe, expect, test } from 'vitest';
import { measureSurface } from '../../src/analysis/mass';
import { faceCountOf, packFaces, verticesOfFace } from '../../src/mesh/cage';
import { checkCage } from '../../src/mesh/validate';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { uvSurfaceOf } from '../../src/subdivision/texture';
import { expectClosed, expectNear } from '../support/geometry';
import {
  expectOneSurface,
  expectSameAfterStep,
  expectSlopes,
  measureTolerance,
  pointsOf,
  under,
} from '../support/interpolating';
import { withRandomUvs } from '../support/random-cages';
import { cageOf, cube, grid, jittered, prism, range, tagged, torus } from '../support/shapes';

const UNEVEN = 'four_point(tension: 0.04, cross_tension: 0.11)';

/** The scheme as it is printed, on a closed list of numbers. */
function refineClosed(values, w, levels) {
  const at = (i) => values.at(i % values.length);
  const next = values.flatMap((f, i) => [f, (1 / 2 + w) * (f + at(i + 1)) - w * (at(i - 1) + at(i + 2))]);
  return levels > 1 ? refineClosed(next, w, levels - 1) : next;
}

/** All faces but the first start at other corners. */
function turned(cage) {
  const faces = range(faceCountOf(cage)).map((face) =>
    range(4).map((k) => verticesOfFace(cage, face)[(k + face * face) % 4]),
  );
  return { ...cage, ...packFaces(faces) };
}

function tube(sides) {
  const ring = (z) =>
    range(sides).map((k) => [Math.cos((2 * Math.PI * k) / sides), Math.sin((2 * Math.PI * k) / sides), z]);
  const faces = range(sides).map((k) => [k, (k + 1) % sides, sides + ((k + 1) % sides), sides + k]);
  return under('four_point', cageOf([...ring(0), ...ring(1)], faces));
}

describe('the rules', () => {
  test('the basis function is the product of two curves, each with its tension', () => {
    const spike = turned(
      under(
        UNEVEN,
        grid(12, 12, (i, j) => Number(i === 6 && j === 6)),
      ),
    );
    const [inU, inV] = [0.04, 0.11].map((w) =>
      refineClosed(
        range(13).map((i) => Number(i === 6)),
        w,
        2,
      ),
    );
    const points = pointsOf(subdivide(spike, 2));
    expect(points.slice(0, 169)).toEqual(pointsOf(spike));
    for (const [x, y, z] of points) expectNear(z, inU[Math.round(4 * x)] * inV[Math.round(4 * y)], 1e-14);
  });

  test('bicubics are exact up to the boundary, at any parameter', () => {
    const f = (x) => x ** 3 / 10 - x;
    const g = (y) => 1 + y * y - y ** 3 / 4;
    const cage = under(
      'four_point',
      grid(3, 5, (x, y) => f(x) * g(y)),
    );
    for (const [x, y, z] of pointsOf(subdivide(cage, 2))) expectNear(z, f(x) * g(y), 1e-13);
    for (const face of range(15)) {
      for (const [u, v] of [
        [0, 1],
        [1, 0],
        [0.1, Math.SQRT1_2],
      ]) {
        const [x, y] = [(face % 3) + u, Math.floor(face / 3) + v];
        const { position, du, dv } = limitSurfaceOf(cage).evaluate(face, u, v);
        expectNear(position, [x, y, f(x) * g(y)], 1e-13);
        expectNear([du[2], dv[2]], [(0.3 * x * x - 1) * g(y), f(x) * (2 * y - 0.75 * y * y)], 1e-12);
      }
    }
  });

  test('three points give a parabola, and two a line', () => {
    const cage = under(
      'four_point',
      grid(2, 1, (x, y) => x * x * (1 + y)),
    );
    for (const [x, y, z] of pointsOf(subdivide(cage, 3))) expectNear(z, x * x * (1 + y), 1e-14);
  });

  test.each([
    [8, 8.471e-3],
    [16, 5.503e-4],
    [32, 3.472e-5],
  ])('a tube of %d sides is round to the fourth order', (sides, expected) => {
    const { positions } = createTessellator(tube(sides), { level: 6 }).tessellateExactly(tube(sides).positions);
    let error = 0;
    for (let i = 0; i < positions.length; i += 3)
      error = Math.max(error, Math.abs(Math.hypot(positions[i], positions[i + 1]) - 1));
    expectNear(error / expected, 1, 1e-3);
  });

  test.each([0.02, 0.09, 0.12, 0.15])('at the tension %d an open end keeps its tangent', (w) => {
    const surface = limitSurfaceOf(jittered(under(`four_point(tension: ${w})`, grid(4, 3)), 0.2));
    expectSlopes(surface, 0, 0, 0);
  });

  test.each([-0.3, 0.3, 0.45])('at the tension %d the surface stays bounded, and has no derivatives', (w) => {
    const cage = under(`four_point(tension: ${w})`, grid(4, 3));
    const { position, singular } = limitSurfaceOf(cage).evaluate(0, 1e-9, 1e-9);
    expectNear(position, [0, 0, 0], 0.3);
    expect(singular).toBe(true);
    expectOneSurface(cage, 1);
  });
});

describe('the surface', () => {
  const creased = tagged(under(UNEVEN, grid(5, 4)), { creases: [[8, 14, Infinity]], holes: [3] });

  test.each([
    ['a sheet', under(UNEVEN, grid(4, 2))],
    ['a tube', tube(3)],
    ['a torus', under(UNEVEN, torus(5, 3))],
    ['a creased sheet', creased],
  ])('steps, sampling, evaluation and weights agree on %s', (_, plain) => {
    const cage = jittered(turned(plain), 0.2);
    expectOneSurface(cage);
    for (const seed of range(6)) expectSameAfterStep(withRandomUvs(cage, seed));
    expectSlopes(limitSurfaceOf(cage), 1, 0.3, 0.5);
  });

  test('a crease parts two surfaces along its whole line, with a warning', () => {
    const half = limitSurfaceOf(under(UNEVEN, grid(2, 4)));
    expectNear(
      limitSurfaceOf(creased).evaluate(limitSurfaceOf(creased).patchOf(16), 0.9, 0.4).position,
      half.evaluate(7, 0.9, 0.4).position,
      1e-14,
    );
    expect(checkCage(creased)).toMatchObject([{ severity: 'warning', code: 'extended-crease' }]);
    expect(checkCage(subdivide(creased, 1))).toEqual([]);
    expect(checkCage(tagged(creased, { corners: [[8, Infinity]] }))).toMatchObject([{ code: 'idle-sharpness' }]);
  });

  test('even UVs stay even across the seam of a tube', () => {
    const coordinates = Float64Array.from(range(10).flatMap((k) => [(k % 5) / 4, Math.floor(k / 5)]));
    const indices = Int32Array.from(range(4).flatMap((k) => [k, k + 1, k + 6, k + 5]));
    const surface = uvSurfaceOf({ ...tube(4), uvs: { coordinates, indices } });
    for (const face of range(4))
      expectNear(surface.evaluate(face, 0.3, 0.8).position, [(face + 0.3) / 4, 0.8, 0], 1e-14);
  });

  test('a tolerance is met', () => {
    const { mesh, largest } = measureTolerance(under('four_point', torus(4, 3)), 0.2, 5);
    expectClosed(mesh.layout, 0);
    expect(largest).toBeLessThanOrEqual(mesh.maxError);
    expect(mesh.maxError).toBeLessThanOrEqual(0.2);
  });

  test('a parabolic trough has its area', () => {
    const { area } = measureSurface(
      limitSurfaceOf(
        under(
          'four_point',
          grid(2, 1, (x) => (x * x) / 2),
        ),
      ),
    );
    expectNear(area, Math.sqrt(5) + Math.asinh(2) / 2, 1e-9);
  });
});

describe('what is no grid is refused where it is at fault', () => {
  const sheet = grid(2, 2);
  const ell = { ...sheet, ...packFaces(range(3).map((face) => [...verticesOfFace(sheet, face)])) };
  const bowTie = { ...sheet, ...packFaces([0, 3].map((face) => [...verticesOfFace(sheet, face)])) };

  test.each([
    [/vertex 0 has 3 faces, not 4/, cube(), 'vertex'],
    [/vertex 4 on the boundary has 3 faces/, ell, 'vertex'],
    [/faces at vertex 4 do not form one sheet/, bowTie, 'vertex'],
    [/face \d has 5 sides/, prism(5), 'face'],
  ])('%s', (message, cage, kind) => {
    const faults = checkCage(under('four_point', cage));
    expect(faults).toMatchObject([{ severity: 'error', code: 'not-a-grid', element: { kind } }]);
    expect(() => subdivide(under('four_point', cage), 1)).toThrow(message);
  });
});
