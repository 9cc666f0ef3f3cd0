import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UNWATCHED } from '../../src/numerics/task';
import { add, distance, dot, length, pointAt, scale, subtract, unit, weightedSum } from '../../src/numerics/vector';
import { createCircle } from '../../src/splines/circle';
import { projectOnCurve } from '../../src/splines/closest';
import { createCurve, CURVE_SCHEMES, evaluateCurve, pathOf, pointOnCurve } from '../../src/splines/curve';
import { traceFunction } from '../../src/splines/from-function';
import { distanceToSegment, sampleCurve, sampleSparsely } from '../../src/splines/sampling';
import { expectNear } from '../support/geometry';
import { arc, flat, samplesOf } from './support';

const wavy = (count) => samplesOf((t) => [t + Math.sin(t), Math.cos(2 * t), 0.3 * t * t], count, 0, count / 2);

describe.each(Object.keys(CURVE_SCHEMES))('a %s curve', (scheme) => {
  const open = createCurve(wavy(7), { scheme });
  const ring = createCurve(wavy(6), { scheme, closed: true });

  it('reaches its ends, or comes round again', () => {
    expectNear(pointOnCurve(open, 0), pointAt(open.positions, 0), 1e-14);
    expectNear(pointOnCurve(open, 1), pointAt(open.positions, 6), 1e-14);
    expectNear(pointOnCurve(ring, 1 - 1e-12), pointOnCurve(ring, 0), 1e-9);
  });

  it('has the derivatives of its points', () => {
    for (const curve of [open, ring]) {
      for (const t of [0.013, 0.21, 0.47, 0.77, 0.99]) {
        const [before, here, after] = [-1e-6, 0, 1e-6].map((step) => evaluateCurve(curve, t + step));
        expectNear(scale(subtract(after.position, before.position), 5e5), here.velocity, 1e-6);
        if (['four_point', 'corner_cutting', 'mask'].includes(scheme)) continue;
        expectNear(scale(subtract(after.velocity, before.velocity), 5e5), here.acceleration, 1e-4);
      }
    }
  });

  it.each([sampleCurve, sampleSparsely])('is sampled to a tolerance', (sample) => {
    const { points } = sample(open, 1e-3);
    const segments = Array.from({ length: points.length / 3 - 1 }, (_, i) => [
      pointAt(points, i),
      pointAt(points, i + 1),
    ]);
    for (let t = 0; t <= 1; t += 0.023) {
      const point = pointOnCurve(open, t);
      expect(Math.min(...segments.map(([a, b]) => distanceToSegment(point, a, b)))).toBeLessThan(1.1e-3);
    }
  });
});

it('gives a piecewise_loop curve the limit of the crease rules', () => {
  const refined = (points) =>
    points.flatMap((point, i) => {
      const last = points.length - 1;
      if (i === last) return [point];
      const share = i === 0 && last > 1 ? 5 / 8 : i === last - 1 && last > 1 ? 3 / 8 : 1 / 2;
      const moved = i === 0 ? point : scale(add(add(points[i - 1], points[i + 1]), scale(point, 6)), 1 / 8);
      return [moved, add(scale(point, 1 - share), scale(points[i + 1], share))];
    });
  for (const count of [2, 3, 4, 5, 6, 9]) {
    const curve = createCurve(wavy(count), { scheme: 'piecewise_loop' });
    let points = Array.from({ length: count }, (_, i) => pointAt(curve.positions, i));
    for (let level = 0; level < 4; level++) points = refined(points);
    const spans = points.length - 1;
    for (let i = 1; i < spans - 1; i++) {
      const mask = i === 1 ? [7 / 48, 33 / 48, 8 / 48] : [1 / 6, 4 / 6, 1 / 6];
      expectNear(pointOnCurve(curve, i / spans), weightedSum(flat(points), [i - 1, i, i + 1], mask), 1e-13);
    }
  }
});

describe('a curve through points', () => {
  it('passes through them with continuous curvature', () => {
    fc.assert(
      fc.property(fc.integer({ min: 3, max: 12 }), fc.boolean(), (count, closed) => {
        const curve = createCurve(wavy(count), { closed });
        pathOf(curve).breaks.forEach((t, i) => {
          expectNear(pointOnCurve(curve, t), pointAt(curve.positions, i % count), 1e-12);
          const [before, after] = [-1e-11, 1e-11].map((step) => evaluateCurve(curve, t + step));
          expectNear([...before.velocity, ...before.acceleration], [...after.velocity, ...after.acceleration], 1e-4);
        });
      }),
      { numRuns: 20 },
    );
  });

  it('is of fourth order up to its ends', () => {
    const errorWith = (count) => {
      const curve = createCurve(samplesOf((t) => [Math.cos(t), Math.sin(t), 0], count, 0, 3));
      return Math.max(...Array.from({ length: 500 }, (_, i) => Math.abs(length(pointOnCurve(curve, i / 499)) - 1)));
    };
    expect(errorWith(17) / errorWith(33)).toBeGreaterThan(14);
  });

  it('is closed if it ends where it starts, unless told otherwise', () => {
    const points = flat([
      [0, 0, 0],
      [1, 0, 0],
      [1, 1, 0],
      [0, 0, 0],
    ]);
    expect(createCurve(points)).toMatchObject({ closed: true, positions: points.slice(0, 9) });
    expect(createCurve(points, { closed: false })).toMatchObject({ closed: false, positions: points });
  });
});

it('makes exact circles and arcs', () => {
  const normal = unit([1, -2, 3]);
  const circle = createCircle([1, 2, 3], 2, normal);
  const long = arc([1, 0, 0], [0, 1, 0], [Math.cos(6), Math.sin(6), 0]);
  for (let t = 0; t < 1; t += 0.07) {
    const spoke = subtract(pointOnCurve(circle, t), [1, 2, 3]);
    expectNear([length(spoke), dot(spoke, normal)], [2, 0], 1e-14);
    expectNear(pointOnCurve(long, t), [Math.cos(6 * t), Math.sin(6 * t), 0], 1e-14);
  }
  expectNear(pointOnCurve(createCircle([0, 0, 0], 1, [0, 0, 1]), 0.25), [0, 1, 0], 1e-15);
  expectNear(pointOnCurve(arc([0, 0, 0], [1, 0, 0], [4, 0, 0]), 0.5), [2, 0, 0], 0);
});

it.each([
  [[], {}, 'at least two different points'],
  [
    [
      [0, 0, 0],
      [1, 0, 0],
    ],
    { closed: true },
    'at least three points',
  ],
  [
    [
      [0, 0, 0],
      [1, 0, 0],
      [1, 0, 0],
      [2, 1, 0],
    ],
    {},
    'Points 1 and 2 are the same',
  ],
  [
    [
      [0, 0, 0],
      [2, 0, 0],
      [1, 0, 0],
    ],
    { scheme: 'arcs' },
    'No arc runs through the points 0, 1, 2',
  ],
  [
    [
      [0, 0, 0],
      [2, 0, 0],
    ],
    { scheme: 'arcs' },
    'needs an odd number of points',
  ],
  [
    [
      [0, 0, 0],
      [NaN, 0, 0],
    ],
    {},
    'A coordinate must be a number',
  ],
])('refuses the points %j', (points, options, message) => {
  expect(() => createCurve(flat(points), options)).toThrow(message);
});

describe('a function of t', () => {
  const trace = (at, options = {}) => traceFunction(at, { from: 0, to: 1, ...options }, UNWATCHED);

  it.each([
    ['a kink', (t) => [t, Math.abs(t - 0.3), 0]],
    ['a rest', (t) => [Math.max(t, 0.5), Math.max(t, 0.5) ** 2, 0]],
    ['a period that fits the first samples', (t) => [4 * t, 0.1 * Math.sin(32 * Math.PI * t), 0]],
    ['an infinite speed', (t) => [t, Math.sqrt(t), 0]],
  ])('is followed to the tolerance through %s', (_, at) => {
    const { curve } = trace(at, { tolerance: 1e-5 });
    const { breaks } = pathOf(curve);
    for (let t = 0; t <= 1; t += 0.0137) {
      const gaps = Array.from(breaks, (_, i) => distance(pointAt(curve.positions, i), at(t)));
      expect(projectOnCurve(curve, at(t), breaks[gaps.indexOf(Math.min(...gaps))]).distance).toBeLessThan(1.2e-5);
    }
  });

  it('is closed if it comes round', () => {
    expect(trace((t) => [Math.cos(t), Math.sin(t), 0], { to: 2 * Math.PI }).curve.closed).toBe(true);
  });

  it('says where it jumps', () =>
    expect(() => trace((t) => [t, Math.floor(2.5 * t), 0])).toThrow('jumps near t = 0.4.'));
  it('must move', () => expect(() => trace(() => [1, 1, 1])).toThrow('one point for all t'));
});
