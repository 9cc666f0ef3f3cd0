import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkMask, differenceNorm } from '../../../src/analysis/smoothness/masks';
import { regularMaskOf } from '../../../src/analysis/smoothness/regular-mask';
import { parseScheme } from '../../../src/mesh/scheme-options';
import { expectClose, range } from './support';

const ACROSS = [1, 0];
const DOWN = [0, 1];
const fourPoint = (w) => [[-w, 0, 1 / 2 + w, 1, 1 / 2 + w, 0, -w]];

/** The 10-point mask, from its stencil on one edge and the lattice's turn by a third. */
function tenPoint(wing, apex, extension) {
  const rows = range(0, 6).map(() => Array(7).fill(0));
  rows[3][3] = 1;
  const stencil = [
    [1 / 2 - 2 * wing - apex - extension, [0, 0], [1, 0]],
    [apex, [0, -1], [1, 1]],
    [wing, [-1, -1], [1, -1], [0, 1], [2, 1]],
    [extension, [-1, 0], [2, 0]],
  ];
  for (const [weight, ...points] of stencil) {
    for (const [i, j] of points) {
      for (let turn = 0, [x, y] = [1 - 2 * i, -2 * j]; turn < 3; turn++, [x, y] = [-y, x - y])
        rows[y + 3][x + 3] = weight;
    }
  }
  return rows;
}
const butterfly = (w) => tenPoint(w, -2 * w, 0);
const cubic = (t) => tenPoint(t - 9 / 16, 9 / 8 - 2 * t, 1 / 2 - t);
const crossNorm = (mask, levels) => differenceNorm(mask, [ACROSS, DOWN], levels);

describe("Qu's norms", () => {
  test('of the butterfly', () => {
    for (const w of [-0.08, -1 / 16, -0.01, 0.02]) expect(crossNorm(butterfly(w), 1)).toBeGreaterThan(1 - 1e-12);
    expectClose(
      [-0.08, -1 / 12, -1 / 16].map((w) => crossNorm(butterfly(w), 2)),
      [0.9344, 1, 0.875],
      1e-9,
    );
    expect(differenceNorm(butterfly(-1 / 16), [ACROSS], 1)).toBeCloseTo(0.875, 9);
    expect(checkMask(butterfly(0.074)).tests[0]).toMatchObject({ proved: true, levels: 6 });
  });

  test('of the schemes with cubic precision', () => {
    expectClose(
      [0.49, 0.52, 0.4, 0.62].map((t) => crossNorm(cubic(t), 2)),
      [0.9982, 0.8164, 4.1175, 5.4476],
      1e-4,
    );
    expectClose(
      [2, 3].map((levels) => crossNorm(cubic(0.54), levels)),
      [1.064, 0.768],
      1e-3,
    );
    expect(checkMask(cubic(0.54)).order).toBe(1);
  });

  test('show that the printed polygon of tensions is no guarantee', () => {
    const { order, tests } = checkMask(tenPoint(-0.098, 0.196, -0.07));
    expect(order).toBeLessThan(1);
    expect(tests.at(-1).levels).toBe(6);
    expect(crossNorm(tenPoint(-0.098, 0.196, -0.07), 6)).toBeCloseTo(1.13, 2);
  });

  test('of the 4-point scheme', () => {
    const norms = [1 / 16, (Math.sqrt(5) - 1) / 8].map((w) => differenceNorm(fourPoint(w), [ACROSS, ACROSS], 2));
    expectClose(norms, [0.75, 1], 1e-9);
    expect([-0.1, 0, 0.01, 1 / 16, 0.15, 0.25, 0.7].map((w) => checkMask(fourPoint(w)).order)).toEqual([
      0, 0, 1, 1, 1, 0, -1,
    ]);
  });

  test('need the apexes to balance the wings', () => {
    expect(crossNorm(tenPoint(-0.05, 0.12, 0), 1)).toBeUndefined();
    expect(checkMask(tenPoint(-0.02, 0.05, 0)).summary).toBe(
      'C0 is proved. C1 is not: the mask lacks the factors for it.',
    );
    expect(checkMask(tenPoint(-0.3, 0.1, 0)).order).toBe(-1);
  });
});

test('a B-spline of degree d is proved C(d - 1) and no more, and a tensor product as much as its worse factor', () => {
  const spline = (degree) =>
    degree < 0 ? [2] : [...spline(degree - 1), 0].map((weight, k, row) => (weight + (row[k - 1] ?? 0)) / 2);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 7 }), fc.integer({ min: 0, max: 7 }), (first, second) => {
      expect(checkMask([spline(first)]).order).toBe(first - 1);
      const product = spline(first).map((a) => spline(second).map((b) => a * b));
      expect(checkMask(product).order).toBe(Math.min(first, second) - 1);
    }),
    { numRuns: 12 },
  );
});

test('the four-direction box spline is C1', () => {
  const rows = [
    [0, 1, 1, 0],
    [1, 2, 2, 1],
    [1, 2, 2, 1],
    [0, 1, 1, 0],
  ];
  expect(checkMask(rows.map((row) => row.map((weight) => weight / 4))).order).toBe(1);
});

test('the mask of a scheme is read off its refinement', () => {
  const loop = [
    [1, 2, 1, 0, 0],
    [2, 6, 6, 2, 0],
    [1, 6, 10, 6, 1],
    [0, 2, 6, 6, 2],
    [0, 0, 1, 2, 1],
  ];
  expectClose(
    regularMaskOf(parseScheme('loop')).flat(),
    loop.flat().map((weight) => weight / 16),
    1e-15,
  );
  expectClose(regularMaskOf(parseScheme('doo_sabin'))[1], [3 / 16, 9 / 16, 9 / 16, 3 / 16], 1e-15);
  expectClose(regularMaskOf(parseScheme('butterfly(tension: -0.05)')).flat(), butterfly(-0.05).flat(), 1e-15);
});

test('a mask that is not affine has no limit, and a malformed one is refused', () => {
  expect(checkMask([[0.5, 1, 0.6]])).toMatchObject({ affine: false, order: -1 });
  expect(() => checkMask([[1, 1], [1]])).toThrow('Row 2 of the mask is 1 long, but row 1 is 2 long.');
  expect(() => checkMask([[1, NaN]])).toThrow(/within/);
  expect(() => checkMask([Array(65).fill(1)])).toThrow(/limit is 64/);
});
