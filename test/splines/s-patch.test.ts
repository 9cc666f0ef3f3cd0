import { describe, expect, test } from 'vitest';
import { add, pointAt, scale, subtract } from '../../src/numerics/vector';
import { binomial } from '../../src/splines/bernstein';
import {
  blossomOf,
  elevate,
  evaluateSPatch,
  fromTensorProduct,
  sPatchOfBlossom,
  toTensorProduct,
} from '../../src/splines/s-patch';
import {
  coordinatesAt,
  domainCorner,
  indexOfCorners,
  multiIndices,
  netSize,
  rankOf,
} from '../../src/splines/s-patch-basis';
import { expectNear } from '../support/geometry';
import { randomNumbers, range } from '../support/shapes';

function randomPatch(sides, depth) {
  const random = randomNumbers(sides);
  return { sides, depth, points: Float64Array.from(range(3 * netSize(sides, depth)), random) };
}

const bernstein = (degree, k, t) => binomial(degree, k) * t ** k * (1 - t) ** (degree - k);
const bezier = (points, t) =>
  points.reduce((sum, p, k) => add(sum, scale(p, bernstein(points.length - 1, k, t))), [0, 0, 0]);
const between = (a, b, t) => a.map((value, axis) => (1 - t) * value + t * b[axis]);

describe('a net', () => {
  test('has the sizes of table 7.1, and a rank for each point', () => {
    const table = [
      [3, 6, 10, 15, 21, 28, 36],
      [4, 10, 20, 35, 56, 84, 120],
      [5, 15, 35, 70, 126, 210, 330],
      [6, 21, 56, 126, 252, 462, 792],
      [7, 28, 84, 210, 462, 924, 1716],
      [8, 36, 120, 330, 792, 1716, 3432],
    ];
    table.forEach((row, k) => {
      expect(range(7).map((depth) => netSize(k + 3, depth + 1))).toEqual(row);
      expect(multiIndices(k + 3, 5).map(rankOf)).toEqual(range(row[4]));
    });
  });
});

describe.each([3, 4, 5, 6, 9])('with %i sides', (sides) => {
  const patch = randomPatch(sides, 3);
  const place = [0.3, -0.2];

  test('the coordinates sum to 1 and give the point, also on a side and at a corner', () => {
    for (const point of [place, domainCorner(sides, 1), between(domainCorner(sides, 0), domainCorner(sides, 1), 0.3)]) {
      const weights = coordinatesAt(sides, point);
      const sum = weights.reduce(
        (total, weight, j) => add(total, scale([...domainCorner(sides, j), 1], weight)),
        [0, 0, 0],
      );
      expectNear(sum, [...point, 1], 1e-14);
      expect(Math.min(...weights)).toBeGreaterThan(-1e-14);
    }
  });

  test('a side is a Bézier curve', () => {
    const points = range(4).map((k) =>
      pointAt(
        patch.points,
        rankOf(
          indexOfCorners(
            sides,
            range(3).map((i) => (i < k ? 2 : 1)),
          ),
        ),
      ),
    );
    const on = between(domainCorner(sides, 1), domainCorner(sides, 2), 0.3);
    expectNear(evaluateSPatch(patch, on).position, bezier(points, 0.3), 1e-14);
  });

  test("de Casteljau's algorithm and elevation give the same point", () => {
    const { position } = evaluateSPatch(patch, place);
    expectNear(blossomOf(patch, [place, place, place]), position, 1e-14);
    expectNear(evaluateSPatch(elevate(patch, 5), place).position, position, 1e-12);
  });

  test('derivatives agree with differences', () => {
    const slope = (key, axis) => {
      const [low, high] = [-1e-6, 1e-6].map((step) => evaluateSPatch(patch, place.with(axis, place[axis] + step))[key]);
      return scale(subtract(high, low), 1 / 2e-6);
    };
    const { du, dv, duu, duv, dvv } = evaluateSPatch(patch, place);
    const slopes = [slope('position', 0), slope('position', 1), slope('du', 0), slope('du', 1), slope('dv', 1)];
    expectNear([du, dv, duu, duv, dvv].flat(), slopes.flat(), 1e-8);
  });
});

test.each([5, 6])('a polynomial becomes a patch of %i sides by its blossom', (sides) => {
  const patch = sPatchOfBlossom(sides, 2, ([[x, y], [s, t]]) => [
    (x + s) / 2,
    (y + t) / 2,
    x * s - (x * t + s * y) / 2,
  ]);
  for (const each of [patch, elevate(patch, 7)])
    expectNear(evaluateSPatch(each, [0.3, -0.2]).position, [0.3, -0.2, 0.15], 1e-12);
});

test('a patch of four sides is a tensor product', () => {
  const patch = randomPatch(4, 5);
  const grid = toTensorProduct(patch);
  const [a, b, c, d] = range(4).map((j) => domainCorner(4, j));
  const place = between(between(a, b, 0.2), between(d, c, 0.2), 0.7);
  const rows = range(6).map((j) =>
    bezier(
      range(6).map((i) => pointAt(grid, 6 * j + i)),
      0.2,
    ),
  );
  for (const each of [patch, fromTensorProduct(grid, 5)])
    expectNear(evaluateSPatch(each, place).position, bezier(rows, 0.7), 1e-13);
});
