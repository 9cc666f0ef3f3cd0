import { describe, expect, it } from 'vitest';
import { cageOfGrid, gridOfRows } from '../../../src/modeling/control-nets';
import { length } from '../../../src/numerics/vector';
import { evaluateCurve, pointOnCurve } from '../../../src/splines/curve';
import { subdivideCurve } from '../../../src/splines/subdivide-curve';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { expectNear } from '../../support/geometry';
import { choose, combine, curveOf, expectSameCurve, helix, pointsOf, times } from './support';

describe('a 4-point curve', () => {
  it.each([false, true])('keeps its points bit for bit, and follows the rule between them (closed: %s)', (closed) => {
    const curve = curveOf(helix(7), 'four_point', { tension: 0.1 }, closed);
    const fine = pointsOf(subdivideCurve(curve, 3));
    expect(fine.filter((_, i) => i % 8 === 0)).toEqual(helix(7));
    expectNear(fine[20], combine(helix(7).slice(1), [-0.1, 0.6, 0.6, -0.1]), 1e-15);
    fine.forEach((point, i) => expectNear(pointOnCurve(curve, i / (closed ? 56 : 48)), point, 1e-13));
  });

  it('reproduces a cubic up to its ends', () => {
    const cubic = (x) => [x, x * x - 3, x ** 3 / 5 - x];
    const curve = curveOf(times(6, cubic), 'four_point');
    expectNear(
      pointsOf(subdivideCurve(curveOf(helix(6), 'four_point'), 1))[1],
      combine(helix(4), [5 / 16, 15 / 16, -5 / 16, 1 / 16]),
      1e-15,
    );
    for (const t of [0, 0.013, 1 / 3, 0.77, 0.999, 1]) {
      const { position, velocity } = evaluateCurve(curve, t);
      expectNear(position, cubic(5 * t), 1e-12);
      expectNear(velocity, [5, 50 * t, 75 * t * t - 5], 1e-7);
    }
  });

  it.each([
    [8, 8.471e-3],
    [16, 5.503e-4],
    [32, 3.472e-5],
  ])('through a regular %i-gon strays %f from the circle', (sides, error) => {
    const polygon = times(sides, (k) => [Math.cos((2 * Math.PI * k) / sides), Math.sin((2 * Math.PI * k) / sides), 0]);
    const fine = pointsOf(subdivideCurve(curveOf(polygon, 'four_point', {}, true), 6));
    expectNear(Math.max(...fine.map((point) => Math.abs(length(point) - 1))) / error, 1, 0.01);
  });

  it.each([2, 3, 5])('of %i points is the boundary of the four_point surface', (count) => {
    const rows = times(3, (j) => helix(count).map(([x, y, z]) => [x, y + j, z * (1 + j)]));
    const options = { tension: 0.09 };
    const surface = limitSurfaceOf({
      ...cageOfGrid(gridOfRows(rows), 0),
      scheme: 'four_point',
      schemeOptions: options,
    });
    const curve = curveOf(rows[0], 'four_point', options);
    for (const u of [0.1, 0.5, 0.83]) {
      expectNear(pointOnCurve(curve, u / (count - 1)), surface.evaluate(0, u, 0).position, 1e-10);
    }
  });
});

describe('a mask', () => {
  it.each([
    ['chaikin', 2],
    ['cubic', 3],
    ['quartic', 4],
    [times(9, (k) => choose(8, k)), 7],
  ])('%j has the B-spline of degree %i as its limit', (weights, degree) => {
    for (const ends of ['mirrored', 'free']) {
      const [curve, spline] = [
        curveOf(helix(9), 'mask', { weights, ends }),
        curveOf(helix(9), 'bspline', { degree, ends }),
      ];
      expectSameCurve(curve, spline, 1e-13);
      expectSameCurve(subdivideCurve(curve, 2), spline, 1e-13);
      expectNear(evaluateCurve(curve, 0.37).velocity, evaluateCurve(spline, 0.37).velocity, 1e-7);
    }
  });

  it('serves the 4-point scheme', () => {
    const ring = curveOf(helix(5), 'mask', { weights: [0, -1, 0, 9, 16, 9, 0, -1] }, true);
    expectSameCurve(ring, curveOf(helix(5), 'four_point', {}, true), 1e-14);
  });

  it('may be lopsided, and then has free ends', () => {
    const curve = curveOf(helix(6), 'mask', { weights: [1, 7, 8, 2] });
    const cut = curveOf(helix(6), 'corner_cutting', { depth: 1 / 9, end_depth: 2 / 9, ends: 'free' });
    expectNear(subdivideCurve(curve, 3).positions, subdivideCurve(cut, 3).positions, 1e-14);
    expectSameCurve(subdivideCurve(curve, 2), curve, 1e-6);
    for (const t of [0, 1]) expectNear(pointOnCurve(curve, t), pointOnCurve(cut, t), 1e-6);
  });
});

it.each([2, 3, 6])('subdivides a piecewise_loop curve or a polyline of %i points in place', (count) => {
  for (const scheme of ['piecewise_loop', 'polyline']) {
    for (const closed of count > 2 ? [false, true] : [false]) {
      const curve = curveOf(helix(count), scheme, {}, closed);
      expectSameCurve(subdivideCurve(curve, 2), curve, 1e-13);
    }
  }
});
