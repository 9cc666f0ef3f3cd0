import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluateCurve, pointOnCurve } from '../../../src/splines/curve';
import { HALVES } from '../../../src/splines/line';
import { stepLine, subdivideCurve } from '../../../src/splines/subdivide-curve';
import { expectNear } from '../../support/geometry';
import { bernstein, choose, combine, curveOf, deBoor, expectSameCurve, helix, pointsOf, times } from './support';

const unevenKnots = (count) => times(count, (i) => i + 0.4 * Math.sin(1.7 * i));
const RATIOS = times(200, (i) => 0.5 + 0.3 * Math.sin(i));

/** One step as a matrix. */
function rowsOf(schemeOptions, count, cuts = HALVES) {
  const { mixes, line } = stepLine({ scheme: 'bspline', schemeOptions, count, closed: false }, cuts);
  const rows = mixes.map(({ indices, weights }) =>
    times(count, (i) => weights.reduce((sum, weight, k) => sum + (indices[k] === i ? weight : 0), 0)),
  );
  return { rows, knots: line.schemeOptions.knots };
}

describe.each([2, 3, 4, 5, 6])('a non-uniform B-spline of order %i', (order) => {
  const degree = order - 1;
  const knots = unevenKnots(14 + order);
  const curve = curveOf(helix(14), 'bspline', { degree, knots });
  const places = times(200, (k) => knots[degree] + ((knots[14] - knots[degree]) * k) / 199);

  it("is what de Boor's algorithm gives", () => {
    places.forEach((x, k) => expectNear(pointOnCurve(curve, k / 199), deBoor(helix(14), knots, degree, x), 1e-12));
  });

  it('stays where it is through three uneven steps, which uniform masks do not manage', () => {
    const fine = subdivideCurve(curve, 3, { ratios: RATIOS });
    const [points, finer] = [pointsOf(fine), fine.schemeOptions.knots];
    expect(points).toHaveLength(8 * (14 - degree) + degree);
    for (const x of places) expectNear(deBoor(points, finer, degree, x), deBoor(helix(14), knots, degree, x), 1e-11);
    const uniform = pointsOf(subdivideCurve(curveOf(helix(14), 'bspline', { degree, ends: 'free' }), 3));
    const misses = places.map((x) => deBoor(uniform, finer, degree, x)[0] - deBoor(helix(14), knots, degree, x)[0]);
    expect(Math.max(...misses.map(Math.abs))).toBeGreaterThan(0.01);
  });

  it('has convex rows, which take Greville abscissae to Greville abscissae', () => {
    const { rows, knots: finer } = rowsOf({ degree, knots }, 14, { ratios: RATIOS });
    const greville = (list, i) => list.slice(i + 1, i + order).reduce((sum, knot) => sum + knot) / degree;
    rows.forEach((row, r) => {
      expect(Math.min(...row)).toBeGreaterThanOrEqual(-1e-15);
      expectNear(
        row.reduce((sum, weight) => sum + weight),
        1,
        1e-15,
      );
      expectNear(
        row.reduce((sum, weight, i) => sum + weight * greville(knots, i), 0),
        greville(finer, r),
        1e-12,
      );
    });
  });

  it("has the weights of Qu's recurrence (3.82), with its sign corrected", () => {
    const x = knots;
    const y = (k) => (k % 2 === 0 ? x[k / 2] : x[k >> 1] + RATIOS[k >> 1] * (x[(k >> 1) + 1] - x[k >> 1]));
    const b = (i, j, n) => {
      if (j < 0 || j > n) return 0;
      if (n === 1) return 1;
      const slope = b(i, j, n - 1) / (x[i + n - 1] - x[i]) - b(i + 1, j - 2, n - 1) / (x[i + n] - x[i + 1]);
      return b(i, j - 1, n) + (y(2 * i + j + n - 1) - y(2 * i + j)) * slope;
    };
    const { rows } = rowsOf({ degree, knots }, 14, { ratios: RATIOS });
    rows.forEach((row, r) =>
      expectNear(
        row,
        times(14, (i) => b(i, r + degree - 2 * i, order)),
        1e-13,
      ),
    );
  });
});

describe('a uniform B-spline', () => {
  it.each([
    [2, [3 / 4, 1 / 4], [1 / 4, 3 / 4]],
    [3, [1 / 2, 1 / 2], [1 / 8, 6 / 8, 1 / 8]],
    [4, [5 / 16, 10 / 16, 1 / 16], [1 / 16, 10 / 16, 5 / 16]],
  ])('of degree %i has the classical masks', (degree, even, odd) => {
    const { rows } = rowsOf({ degree, knots: times(9 + degree, (i) => i) }, 8);
    expectNear(rows[0].slice(0, even.length), even, 1e-15);
    expectNear(rows[1].slice(0, odd.length), odd, 1e-15);
  });

  it.each([1, 2, 3, 4, 7, 25])('of degree %i is refined by doubling and averaging, or by binomials', (degree) => {
    let points = helix(28).flatMap((point) => [point, point]);
    for (let round = 0; round < degree; round++) {
      points = points.slice(1).map((point, i) => combine([points[i], point], [0.5, 0.5]));
    }
    const weights = times(degree + 2, (k) => choose(degree + 1, k));
    for (const [scheme, options] of [
      ['bspline', { degree }],
      ['mask', { weights }],
    ]) {
      const curve = curveOf(helix(28), scheme, { ...options, ends: 'free' });
      expectNear(subdivideCurve(curve, 1).positions, points.flat(), 1e-13);
    }
  });

  it('stays a plain one when it is cubic', () => {
    const fine = subdivideCurve(curveOf(helix(4), 'bspline'), 1);
    expect(fine.schemeOptions).toBeUndefined();
    const [a, b, c] = helix(3);
    expectNear(
      pointsOf(fine).slice(0, 3).flat(),
      [a, combine([a, b], [0.5, 0.5]), combine([a, b, c], [1 / 8, 3 / 4, 1 / 8])].flat(),
      1e-15,
    );
  });
});

it('keeps the curve and its parameter under any ends, knots and cuts', () => {
  const share = fc.integer({ min: 1, max: 19 }).map((k) => k / 20);
  const cuts = fc.oneof(
    fc.constant(HALVES),
    fc.record({ ratios: fc.array(share, { minLength: 1, maxLength: 3 }) }),
    fc.record({
      at: fc.uniqueArray(
        share.map((t) => t + 0.0123),
        { minLength: 1, maxLength: 3 },
      ),
    }),
  );
  const kinds = fc.constantFrom('mirrored', 'clamped', 'free', 'uneven', 'repeated');
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.nat(4),
      fc.boolean(),
      kinds,
      cuts,
      (degree, more, closed, kind, cut) => {
        const count = more + (closed || kind === 'mirrored' ? 3 : degree + 3);
        const knots = unevenKnots(count + 1 + (closed ? 0 : degree)).map((knot) => 0.3 + knot / 7);
        if (kind === 'repeated' && degree > 1) knots[count - 1] = knots[count];
        const options = kind === 'uneven' || kind === 'repeated' ? { degree, knots } : { degree, ends: kind };
        const curve = curveOf(helix(count), 'bspline', options, closed);
        const fine = subdivideCurve(curve, 'at' in cut ? 1 : 2, cut);
        // A repeated knot at an end leaves a point without effect, which is dropped.
        if (kind !== 'repeated') expect(fine.positions.length).toBeGreaterThan(curve.positions.length);
        expectSameCurve(fine, curve, 1e-12, 11);
      },
    ),
    { numRuns: 150 },
  );
});

it('closes a ring with uneven knots as smoothly as it runs elsewhere', () => {
  const ring = curveOf(helix(5), 'bspline', { knots: [0, 1, 1.5, 4, 4.2, 7] }, true);
  const [before, after] = [1 - 1e-13, 0].map((t) => evaluateCurve(ring, t));
  for (const name of ['position', 'velocity', 'acceleration']) expectNear(before[name], after[name], 1e-8);
});

describe('inserting a knot', () => {
  const knots = [0, 0, 0, 0, 1, 2.5, 2.5, 4, 4, 4, 4];
  const curve = curveOf(helix(7), 'bspline', { knots });

  it.each([0.1, 0.25, 0.5, 0.625, 0.9])("at %f follows Boehm's rule and keeps the curve", (t) => {
    const x = 4 * t;
    const span = knots.findLastIndex((knot) => knot <= x);
    const old = helix(7);
    const expected = times(8, (i) => {
      const share = i <= span - 3 ? 1 : i > span ? 0 : (x - knots[i]) / (knots[i + 3] - knots[i]);
      return combine([old[i - 1], old[i]], [1 - share, share]);
    });
    const fine = subdivideCurve(curve, 1, { at: [t] });
    expectNear(fine.positions, expected.flat(), 1e-14);
    expectSameCurve(fine, curve, 1e-12);
  });

  it('is refused beyond the degree', () => {
    expect(() => subdivideCurve(curve, 1, { at: [0.625, 0.625] })).toThrow('The knot 2.5 comes more often');
  });
});

describe('a Bézier curve', () => {
  it.each([1, 2, 3, 8])('of degree %i is matched by its pieces', (degree) => {
    const points = helix(degree + 1);
    const curve = curveOf(points, 'bezier');
    const pieces = pointsOf(subdivideCurve(curve, 1, { at: [0.3] }));
    for (const t of times(11, (k) => k / 10)) {
      expectNear(pointOnCurve(curve, t), bernstein(points, t), 1e-13);
      expectNear(bernstein(pieces.slice(0, degree + 1), t), bernstein(points, 0.3 * t), 1e-13);
      expectNear(bernstein(pieces.slice(degree), t), bernstein(points, 0.3 + 0.7 * t), 1e-13);
    }
    expectSameCurve(subdivideCurve(curve, 3), curve, 1e-13);
  });

  it('has (f1 + 2 f2 + f3) / 4 as the second point of its right half', () => {
    const halves = pointsOf(subdivideCurve(curveOf(helix(4), 'bezier'), 1));
    expectNear(halves[4], combine(helix(4), [0, 1 / 4, 1 / 2, 1 / 4]), 1e-15);
  });

  it('makes a closed chain', () => {
    const points = helix(6);
    const ring = curveOf(points, 'bezier', { degree: 3 }, true);
    expectNear(pointOnCurve(ring, 0.9), bernstein([...points.slice(3), points[0]], 0.8), 1e-13);
    expectSameCurve(subdivideCurve(ring, 2), ring, 1e-13);
  });
});

it.each([
  ['bspline', 5, { knots: [0, 1, 2] }, 'needs 9 knots, but has 3'],
  ['bspline', 2, { degree: 1, knots: [0, 2, 1, 3] }, '1 follows 2'],
  ['bspline', 2, { degree: 1, knots: [0, 1, 1, 3] }, 'both are 1'],
  ['bspline', 4, { degree: 1, knots: [0, 0, 1, 1, 2, 2] }, 'tear the curve'],
  ['bspline', 2, { degree: 1, knots: [0, 0, 1e-20, 1] }, 'too near'],
  ['bspline', 2, { degree: 1, knots: [0, 0, 1, 1], ends: 'free' }, 'The knots decide the ends'],
  ['bspline', 3, { ends: 'clamped' }, 'at least 4 points, but has 3'],
  ['bezier', 6, { degree: 3 }, 'a multiple of 3, plus 1, not 6'],
  ['bezier', 30, {}, 'the limit is 25'],
])('refuses a %s of %i points with %j', (scheme, count, options, message) => {
  expect(() => curveOf(helix(count), scheme, options)).toThrow(message);
});
