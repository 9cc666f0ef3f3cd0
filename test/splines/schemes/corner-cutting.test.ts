import { describe, expect, it } from 'vitest';
import { judgeCurveScheme } from '../../../src/analysis/smoothness/curves';
import { UNWATCHED } from '../../../src/numerics/task';
import { cross, distance, dot, length, scale, subtract, unit } from '../../../src/numerics/vector';
import { evaluateCurve, pathOf, pointOnCurve } from '../../../src/splines/curve';
import { distanceToSegment } from '../../../src/splines/sampling';
import { subdivideCurve } from '../../../src/splines/subdivide-curve';
import { expectNear } from '../../support/geometry';
import { bernstein, combine, curveOf, expectSameCurve, helix, pointsOf, times } from './support';

const SQUARE = [
  [0, 0, 0],
  [1, 0, 0],
  [1, 1, 0],
  [0, 1, 0],
];
const cut = (options, points = SQUARE, closed = true) => curveOf(points, 'corner_cutting', options, closed);
const judge = (curve) => judgeCurveScheme(curve, UNWATCHED);

function largestTurn(curve) {
  const points = pointsOf(curve);
  const edges = points.map((point, i) => subtract(points[(i + 1) % points.length], point));
  const turns = edges.map((edge, i) => Math.atan2(length(cross(edges.at(i - 1), edge)), dot(edges.at(i - 1), edge)));
  return (Math.max(...turns) * 180) / Math.PI;
}

function everyFourthLevel(curve) {
  return times(3, () => (curve = subdivideCurve(curve, 4)));
}

describe("the four settings of Qu's figure 3.4", () => {
  it.each([
    [1 / 4, 1 / 4, [7.125, 0.4476, 0.028], 0.833333, 'C1 is proved'],
    [1 / 9, 2 / 9, [15.7086, 2.2789, 0.3291], 0.936508, 'C1 is proved'],
    [5 / 12, 5 / 12, [31.6232, 30.9803, 30.9642], 0.596774, 'C0 only'],
  ])('with depths %f and %f', (a, b, turns, area, verdict) => {
    const curve = cut({ depth: a, end_depth: b });
    const levels = everyFourthLevel(curve);
    expectNear(levels.map(largestTurn), turns, 1e-4);
    const points = pointsOf(levels[2]);
    expectNear(
      points.reduce((sum, point, i) => sum + cross(points.at(i - 1), point)[2] / 2, 0),
      area,
      1e-6,
    );
    expect(judge(curve).summary).toContain(verdict);
  });

  it('with random depths from 1/9 to 2/9', () => {
    const curve = cut({ depth: 1 / 9, random: 1 / 9 });
    const [fourth, eighth, twelfth] = everyFourthLevel(curve).map(largestTurn);
    expect(eighth).toBeLessThan(fourth / 3);
    expect(twelfth).toBeLessThan(eighth / 3);
    expect(judge(curve).order).toBe(1);
  });
});

it('draws random depths evenly from their range, and by the seed alone', () => {
  const line = times(2001, (i) => [i, 0, 0]);
  const depthsOf = (seed) =>
    pointsOf(subdivideCurve(cut({ depth: 0.1, random: 0.2, seed, ends: 'free' }, line, false), 1)).map(([x]) =>
      Math.abs(x - Math.round(x)),
    );
  const depths = depthsOf(7);
  expectNear([Math.min(...depths), Math.max(...depths)], [0.1, 0.3], 1e-3);
  expectNear(depths.filter((depth) => depth < 0.15).length / 4000, 1 / 4, 0.03);
  expect(depthsOf(7)).toEqual(depths);
  expect(depthsOf(8).filter((depth, k) => depth === depths[k])).toEqual([]);
});

it('takes depths by level and by edge', () => {
  const curve = cut({ depth: [[0.1, 0.2, 0.3, 0.4], 0.25], end_depth: [0.5, [0.1, 0.2]] });
  const step = (points, a, b) =>
    points.flatMap((point, i) => {
      const ends = [point, points[(i + 1) % points.length]];
      return [combine(ends, [1 - a(i), a(i)]), combine(ends, [b(i), 1 - b(i)])];
    });
  let points = step(
    SQUARE,
    (i) => (i + 1) / 10,
    () => 0.5,
  );
  for (let level = 1; level < 3; level++) {
    points = step(
      points,
      () => 0.25,
      (i) => (i % 2 ? 0.2 : 0.1),
    );
  }
  expectNear(subdivideCurve(curve, 3).positions, points.flat(), 1e-15);
});

it('gives an open polygon of n + 2 points 2^k n + 2, and cuts free ends back', () => {
  const fine = subdivideCurve(cut({ ends: 'free' }, helix(5), false), 4);
  expect(pointsOf(fine)).toHaveLength(16 * 3 + 2);
  expectNear(pointsOf(fine)[0], combine(helix(2), [17 / 32, 15 / 32]), 1e-15);
});

describe('the limit', () => {
  it("is by default Chaikin's, the quadratic B-spline", () => {
    const spline = (ends) => curveOf(helix(6), 'bspline', { degree: 2, ends });
    expectSameCurve(cut({ ends: 'free' }, helix(6), false), spline('free'), 1e-13);
    const clamped = subdivideCurve(cut({}, helix(6), false), 1);
    expectNear(pointOnCurve(clamped, 0.5), pointOnCurve(spline('clamped'), 0.5), 1e-13);
  });

  it.each([
    [{ depth: [[0.05, 0.3], 1 / 9], end_depth: 2 / 9, random: 0.05, seed: 3 }, true],
    [{ depth: [[0.05, 0.3], 1 / 9], end_depth: 2 / 9, random: 0.05, seed: 3 }, false],
    [{ depth: 0.001 }, false],
  ])('is where the steps go, for %j', (options, closed) => {
    const curve = cut(options, helix(4), closed);
    const points = pointsOf(subdivideCurve(curve, 9));
    for (const t of times(14, (k) => k / 13)) {
      const point = pointOnCurve(curve, t);
      const gaps = points.map((end, i) => (i > 0 || closed ? distanceToSegment(point, points.at(i - 1), end) : 1));
      expect(Math.min(...gaps)).toBeLessThan(1e-4);
    }
    if (!closed)
      expectNear(
        [0, 1].flatMap((t) => [...pointOnCurve(curve, t)]),
        [helix(4)[0], helix(4)[3]].flat(),
        1e-13,
      );
  });

  it('has a regular parameter, however uneven the cuts', () => {
    const line = times(5, (i) => [2 * i, 0, 0]);
    const free = cut({ depth: 0.02, end_depth: 0.4, ends: 'free' }, line, false);
    for (const t of [0, 0.13, 0.5, 0.71, 1]) expectNear(evaluateCurve(free, t).velocity, [6, 0, 0], 1e-12);
  });
});

it.each([
  [{ depth: [0.45, 0.2] }, 1, 'C1 is proved'],
  [{ depth: 1 / 3 }, 0, 'C1 is not'],
  [{ depth: 0.1, end_depth: 0.5 }, 0, 'C0 only'],
  [{ depth: 0.3, random: 0.1 }, 0, 'C1 is not'],
  [{ depth: [[0.6, 0.1]], end_depth: [[0.1, 0.6]] }, -1, 'Not proved to converge'],
])('judges %j by its late levels', (options, order, summary) => {
  expect(judge(cut(options))).toEqual({ order, summary: expect.stringContaining(summary) });
});

it.each([
  [{ depth: 0 }, 'at least 0.000001'],
  [{ depth: 0.5 }, 'reach 0.5 and 0.5'],
  [{ depth: 0.3, random: 0.2 }, 'reach 0.5 and 0.5'],
  [{ depth: [0.2, [0.1, 0.7]], end_depth: [[0.4, 0.3]] }, 'edge 1 at level 1'],
  [{ depth: Array(40).fill(0.2) }, 'the limit is 32'],
])('refuses %j', (options, message) => expect(() => cut(options)).toThrow(message));

describe("the carpenter's technique", () => {
  const corner = helix(3);

  it.each([2, 5, 16])('cuts between matching marks, along tangents of the parabola, with %i parts', (parts) => {
    const curve = curveOf(corner, 'carpenter', { parts });
    const left = Array.from(pathOf(curve).breaks, (t) => pointOnCurve(curve, t));
    expect(left).toHaveLength(parts + 2);
    for (let mark = 0; mark <= parts; mark++) {
      const t = mark / parts;
      const marks = [combine(corner, [1 - t, t, 0]), combine(corner, [0, 1 - t, t])];
      const [from, to] = [left[mark], left[mark + 1]];
      expect(distanceToSegment(bernstein(corner, t), from, to)).toBeLessThan(1e-12);
      expectNear(unit(subtract(to, from)), unit(subtract(marks[1], marks[0])), 1e-12);
    }
  });

  it('shares each edge between its two corners', () => {
    const curve = curveOf(SQUARE, 'carpenter', { parts: 2 }, true);
    const octagon = times(8, (k) => pointOnCurve(curve, k / 8));
    expectNear(octagon.slice(0, 3).flat(), [0, 0.25, 0, 0.25, 0, 0, 0.75, 0, 0], 1e-15);
    for (const point of octagon) expectNear(distance(scale(point, 4), [2, 2, 0]), Math.sqrt(5), 1e-14);
  });
});
