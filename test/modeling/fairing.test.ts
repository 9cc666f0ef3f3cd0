import { describe, expect, it } from 'vitest';
import { energyMatrix, energyOf } from '../../src/analysis/energy';
import { fair } from '../../src/modeling/fairing';
import { interpolate } from '../../src/modeling/interpolation/interpolate';
import { Cancelled, UNWATCHED } from '../../src/numerics/task';
import { distance, pointAt, unit } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { expectNear } from '../support/geometry';
import { bipyramid, cube, grid, jittered, moved, prism, randomNumbers, range, torus } from '../support/shapes';
import { expectThrough } from './interpolation/support';

const faired = (cage, options) => fair(cage, options, UNWATCHED);
const wiggly = (cage) => subdivide(interpolate(cage, { method: 'exact' }).cage, 2);
const changedOf = (before, after) =>
  range(before.positions.length / 3).filter((k) => distance(pointAt(before.positions, k), pointAt(after.positions, k)));

describe('fairing', () => {
  it('takes the plain interpolant of a cube to the fair one', () => {
    const fit = faired(wiggly(cube()), { through: range(8) });
    expectNear([fit.energyBefore / 20.127656, fit.energy / 16.587863], [1, 1], 1e-5);
    expectThrough(fit.cage, cube());
  });

  it('moves only a selection, and still interpolates', () => {
    const cage = wiggly(cube());
    const vertices = range(98).filter((vertex) => cage.positions[3 * vertex + 2] > 0.1);
    const fit = faired(cage, { vertices, through: range(8) });
    expect(changedOf(cage, fit.cage)).toEqual(vertices);
    expectThrough(fit.cage, cube());
    expect(fit.energy).toBeLessThan(fit.energyBefore);
    expect(fit.shortfall).toBeUndefined();
  });

  it.each(['catmull_clark', 'loop', 'piecewise_loop'])('takes a dent out of a sloping plane under %s', (scheme) => {
    const plane = grid(8, 8, (i, j) => i / 2 - j / 3, { scheme });
    const dented = moved(plane, 40, [4.2, 3.9, -1]);
    const fit = faired(dented, { vertices: [39, 40, 41, 49] });
    expectNear(fit.cage.positions, plane.positions, 1e-9);
  });

  it('leaves no lower energy nearby on a coarse cage with pentagons and a crease', () => {
    const cage = jittered(prism(5, { creases: [[0, 1, 1.5]] }), 0.2);
    const { positions } = faired(cage, { vertices: [0, 1, 6], membrane: 0.5 }).cage;
    const matrix = energyMatrix(cage, { membrane: 0.5, bending: 1 }, UNWATCHED);
    const random = randomNumbers(1);
    for (let trial = 0; trial < 20; trial++) {
      const nearby = positions.map(
        (value, i) => value + ([0, 1, 6].includes(Math.floor(i / 3)) ? 1e-5 * (random() - 0.5) : 0),
      );
      expect(energyOf(matrix, nearby)).toBeGreaterThan(energyOf(matrix, positions));
    }
  });

  it('meets a normal', () => {
    const normal = unit([0.3, 0, 1]);
    const fit = faired(grid(4, 4), { vertices: [7, 11, 12, 13, 17], normals: [{ face: 5, u: 0.8, v: 0.9, normal }] });
    expectNear(limitSurfaceOf(fit.cage).evaluate(5, 0.8, 0.9).normal, normal, 1e-9);
  });

  it.each([1e-4, 0.05])('uses a tolerance of %d up, and keeps within it', (tolerance) => {
    const cage = jittered(torus(12, 8), 0.1);
    const fit = faired(cage, { tolerance });
    const [before, after] = [cage, fit.cage].map(limitSurfaceOf);
    const farthest = Math.max(...range(96).map((k) => distance(before.limitOfVertex(k), after.limitOfVertex(k))));
    expect(farthest).toBeLessThanOrEqual(tolerance);
    expect(farthest).toBeGreaterThan(0.6 * tolerance);
    expect(fit.energy).toBeLessThan(fit.energyBefore);
  });

  it('stays as it is under a tolerance below rounding', () => {
    const fit = faired(cube(), { tolerance: 1e-30 });
    expect(fit.cage.positions).toEqual(cube().positions);
    expect(fit.shortfall).toBeUndefined();
  });

  it('says what is wrong', () => {
    const normals = [{ vertex: 12, normal: [1, 0, 1] }];
    expect(faired(cube(), { vertices: range(8) }).shortfall).toMatch(/collapsed.*Give a tolerance/);
    expect(faired(grid(4, 4), { normals, tolerance: 0.01 }).shortfall).toMatch(/Raise the tolerance/);
    expect(() => faired(grid(4, 4), { vertices: [0], normals })).toThrow(/vertex 12 is out of reach/);
    expect(() => faired(cube(), { vertices: [] })).toThrow(/at least one/);
    expect(() => faired(cube({ scheme: 'doo_sabin' }), {})).toThrow(/with_scheme/);
  });

  it('can be cancelled', () => {
    const step = (stage) => {
      if (stage === 'Fairing') throw new Cancelled();
    };
    expect(() => fair(bipyramid(5), {}, { step })).toThrow(Cancelled);
  });
});
