import { describe, expect, test } from 'vitest';
import { faceCountOf } from '../../../src/mesh/cage';
import { loft } from '../../../src/modeling/lofting/loft';
import { centerOf } from '../../../src/numerics/directions';
import { Cancelled } from '../../../src/numerics/task';
import { length, pointAt } from '../../../src/numerics/vector';
import { createCircle } from '../../../src/splines/circle';
import { createCurve } from '../../../src/splines/curve';
import { subdivide } from '../../../src/subdivision/subdivide';
import { evaluate, faults } from '../../language/support';
import { arc, CUBE_EDGES, ELL, flat, greatArc, networkOf, polyline, samplesOf } from '../../splines/support';
import { range } from '../../support/shapes';
import { largest, limitMesh } from '../reconstruction/support';
import { measureOnCurves } from './support';

const GLOBE = range(3).map((axis) => createCircle([0, 0, 0], 1, [0, 0, 0].with(axis, 1)));
const GLOBE_TEXT = 'let rings = [circle((0, 0, 0), 1, normal: n) for n in [(1, 0, 0), (0, 1, 0), (0, 0, 1)]]\n';
const DOME = [GLOBE[2], arc([-1, 0, 0], [0, 0, 0.6], [1, 0, 0])];

describe('loft', () => {
  test.each([1e-2, 3e-4])('follows arcs to a tolerance of %d, and reports the true distance', (tolerance) => {
    const { cage, fromCurves, shortfall } = loft(networkOf(DOME), { tolerance });
    const { off, jump } = measureOnCurves(cage, DOME);
    expect(shortfall).toBeUndefined();
    expect(fromCurves.max).toBeLessThan(tolerance);
    expect(off).toBeLessThan(1.05 * fromCurves.max);
    expect(off).toBeGreaterThan(0.5 * fromCurves.max);
    expect(jump).toBeLessThan(0.1);
  });

  test('holds B-splines exactly that cross at their knots, however uneven', () => {
    const net = (i, j) => [i + 0.1 * i * i, j, 0.3 * Math.sin(i + 2 * j)];
    const knot = (at, k) => (k % 4 ? centerOf([-1, 0, 0, 0, 0, 1].map((step) => at(k + step))) : at(k));
    const spline = (at) => createCurve(flat(range(5).map(at)), { scheme: 'bspline' });
    const curves = [0, 1, 4].flatMap((k) => [
      spline((i) => knot((j) => net(i, j), k)),
      spline((j) => knot((i) => net(i, j), k)),
    ]);
    const { cage, fromCurves } = loft(networkOf(curves));
    expect(fromCurves.max).toBeLessThan(1e-10);
    expect(measureOnCurves(cage, curves, 7).off).toBeLessThan(1e-10);
  });

  test('sees detail that is finer than its first spans', () => {
    const bump = (t) => 0.05 * Math.exp(-(((t - 1) / 0.04) ** 2));
    const ring = createCurve(samplesOf((t) => [Math.cos(t), Math.sin(t), bump(t)], 400, 0, 2 * Math.PI));
    expect(loft(networkOf([ring]), { spans: 8 }).fromCurves.max).toBeGreaterThan(0.035);
  });

  test.each(['lofted', 'combined'] as const)('makes three great circles into a sphere under %s', (method) => {
    const offSphere = (energy) => {
      const { cage } = loft(networkOf(GLOBE), { method, energy });
      return largest(limitMesh(cage, 1).points, (point) => length(point) - 1);
    };
    expect(offSphere('geometric')).toBeLessThan(0.003);
    expect(offSphere('parametric')).toBeGreaterThan(0.01);
  });

  test.each([
    ['a circle', GLOBE[2], Math.PI],
    ['an L', polyline(ELL, { closed: true }), 3],
  ])('fills %s flat, and covers it once', (_, curve, area) => {
    const { points, facings } = limitMesh(loft(networkOf([curve])).cage, 2);
    expect(largest(points, ([, , z]) => z)).toBeLessThan(1e-9);
    expect(facings().every(([, , z]) => z > 0)).toBe(true);
    expect(facings().reduce((sum, [, , z]) => sum + z / 2, 0)).toBeCloseTo(area, 1);
  });

  test('leaves no groove between two curves that run close together', () => {
    const across = (x) =>
      arc([x, -Math.sqrt(1 - x * x), 0], [x, 0, Math.sqrt(1 - x * x)], [x, Math.sqrt(1 - x * x), 0]);
    const { cage } = loft(networkOf([GLOBE[2], arc([-1, 0, 0], [0, 0, 1], [1, 0, 0]), across(0.2), across(0.26)]));
    expect(largest(limitMesh(cage, 1).points, (point) => length(point) - 1)).toBeLessThan(0.01);
  });

  test('warns where straight curves come to a point, at one of them', () => {
    const slopes = range(3).map((k) =>
      polyline([
        [Math.cos(2.1 * k), Math.sin(2.1 * k), 0],
        [0, 0, 0.5],
      ]),
    );
    const { cautions } = loft(networkOf([GLOBE[2], ...slopes]), { spans: 4 });
    expect(cautions).toMatchObject([{ code: 'pointed-junction', message: expect.stringContaining('27°') }]);
    expect(cautions[0].element).toMatchObject({ kind: 'curve', index: expect.toBeOneOf([1, 2, 3]) });
  });

  test('warns of a fold just when a flat surface has one', () => {
    const outline = (sweep) => (t) => {
      const [radius, angle] = [1 + 0.3 * Math.sin(t), sweep * Math.cos(t)];
      return [radius * Math.cos(angle), radius * Math.sin(angle), 0];
    };
    const verdicts = [0.4, 2.8].map((sweep) => {
      const { cage, cautions } = loft(networkOf([createCurve(samplesOf(outline(sweep), 61, 0, 2 * Math.PI))]), {
        spans: 32,
      });
      const sides = new Set(
        limitMesh(cage, 1)
          .facings()
          .map(([, , z]) => z > 0),
      );
      return [sides.size > 1, cautions.some(({ code }) => code === 'folded-surface')];
    });
    expect(verdicts).toEqual([
      [false, false],
      [true, true],
    ]);
  });

  test('makes a box of twelve sharp edges', () => {
    const { cage } = loft(networkOf(CUBE_EDGES.map((edge) => polyline(edge, { sharp: true }))));
    expect(largest(limitMesh(cage, 1).points, (point) => Math.max(...point.map(Math.abs)) - 1)).toBeLessThan(1e-9);
  });

  test('takes a smooth curve that ends on another', () => {
    const curves = [...DOME, arc([0, 0, 0.6], [0, 0.6, 0.43], [0, 1, 0])];
    const { cage, shortfall, cautions } = loft(networkOf(curves));
    expect([shortfall, cautions]).toEqual([undefined, []]);
    expect(measureOnCurves(cage, curves, 3).off).toBeLessThan(3e-3);
  });

  test("attaches the curves to the user's cage, and leaves its other points", () => {
    const own = subdivide(evaluate('let c = box(2)').shown[0].shape as never, 1);
    const { cage } = loft(networkOf(GLOBE), { method: 'combined', cage: own });
    expect(faceCountOf(cage)).toBe(24);
    for (const corner of range(8)) expect(pointAt(cage.positions, corner)).toEqual(pointAt(own.positions, corner));
    expect(measureOnCurves(cage, GLOBE).off).toBeLessThan(1e-10);
  });

  test('can be cancelled at every stage', () => {
    const network = networkOf(CUBE_EDGES.map(([a, b]) => greatArc(a, b)));
    for (const last of ['Skinning the loops', 'Fitting the curves', 'Measuring', 'Solving', 'Rounding']) {
      const step = (stage) => {
        if (stage === last) throw new Cancelled();
      };
      expect(() => loft(network, {}, { step }), last).toThrow(Cancelled);
    }
  });

  test('refuses too many faces before it makes them', () => {
    expect(() => loft(networkOf(GLOBE), { spans: 256 })).toThrow(/the limit is 100,000/);
  });
});

describe('the diagnostics of loft', () => {
  const RIM = 'let rim = circle((0, 0, 0), 1)\n';
  const RIB = 'let rib = arc((-1, 0, 0), (0, 0, 0.6), (1, 0, 0))\n';

  test.each([
    [
      'a dangling curve',
      'arc((0, 1, 0), (0, 0.6, 0.5), (0, 0.2, 0.6))',
      '',
      'dangling-curve',
      /misses curve 'rib' by 0\.2/,
    ],
    [
      'a T under combined',
      'arc((0, 1, 0), (0, 0.6, 0.43), (0, 0, 0.6))',
      ', method: combined',
      undefined,
      /curve 'rib' near \(0, 0, 0\.6\).*3 curves meet/,
    ],
    [
      'curves that pass each other too far apart to meet',
      'arc((0, 1, 0), (0, 0, 0.61), (0, -1, 0))',
      '',
      'no-loop',
      /'rib' passes curve 'odd' at \(0, 0, 0\.6\) with a gap of 0\.01/,
    ],
    [
      'the place of a gap under combined',
      'arc((0, 1, 0), (0, 0, 0.6001), (0, -1, 0))',
      ', method: combined',
      'curves-miss',
      /near \(0, 0, 0\.6(001)?\), miss each other by 0\.0001/,
    ],
    [
      'a corner at a crossing under combined',
      'curve([(0, 1, 0), (0, 0, 0.6), (0, -1, 0)], scheme: polyline)',
      ', method: combined',
      'unfit-junction',
      /curve 'odd' near \(0, 0, 0\.6\)\. It turns a corner there/,
    ],
    [
      'a gap that is over the tolerance',
      'arc((0, 1, 0), (0, 0, 0.602), (0, -1, 0))',
      ', tolerance: 0.0009',
      'missed-tolerance',
      /stays 0\.001 from its junction/,
    ],
  ])('name %s', (_, odd, options, code, message) => {
    const text = `${RIM}${RIB}let odd = ${odd}\nlet shape = loft([rim, rib, odd]${options})`;
    const { diagnostics } = evaluate(text);
    expect(diagnostics).toMatchObject([
      { severity: 'error', ...(code && { code }), message: expect.stringMatching(message) },
    ]);
    expect(faults(text)[0][1]).toMatch(/^(odd|rib)$/);
  });

  test('give the place of a junction without rounding noise', () => {
    const ribs = '[arc((-0.6, -y, 0), (0, 0, 0.6), (0.6, y, 0)) for y in [-0.8, 0.8]]';
    const { diagnostics } = evaluate(`${RIM}${RIB}let shape = loft([rim, rib, ${ribs}], method: combined)`);
    expect(diagnostics[0].message).toContain('near (0, 0, 0.6).');
  });

  test('name a curve where two loops only touch', () => {
    const text = `${RIM}let other = circle((2, 0, 0), 1)\nlet shape = loft(network([rim, other], loops: [[rim], [other]]))`;
    expect(faults(text)).toEqual([['bad-junction', 'other']]);
  });

  test('name a smooth curve that turns a corner alone', () => {
    const bent = 'let bent = curve([(-1, 0, 0), (0, 0.4, 0.3), (1, 0, 0)], scheme: polyline)\n';
    expect(faults(`${RIM}${bent}let shape = loft([rim, bent])`)).toEqual([['bad-junction', 'bent']]);
  });

  test.each([
    ['spans: 3, tolerance: 1e-7', 'missed-tolerance'],
    ['method: combined, tolerance: 1e-30', 'missed-tolerance'],
    ['cage: box(2)', 'bad-argument'],
    ['method: combined, cage: box(2)', 'unmatched-curve'],
    ['tolerance: 0', 'bad-argument'],
  ])('refuse %s', (options, code) => {
    expect(faults(`${GLOBE_TEXT}let ball = loft(rings, ${options})`).map(([own]) => own)).toEqual([code]);
  });
});
