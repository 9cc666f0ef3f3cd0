import { describe, expect, it } from 'vitest';
import { patchAt, subdivisionDepths } from '../../src/analysis/depth';
import * as bounds from '../../src/analysis/depth-bounds';
import { faceCountOf, verticesOfFace } from '../../src/mesh/cage';
import { pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { WHOLE_DOMAIN } from '../../src/surface/cell';
import { Facet } from '../../src/surface/facet';
import { expectNear } from '../support/geometry';
import { bipyramid, cube, grid, jittered, prism, range, tetrahedron } from '../support/shapes';

function gapOfFace(cage, face) {
  const corners = Array.from(verticesOfFace(cage, face), (vertex) => pointAt(cage.positions, vertex));
  return new Facet(corners, WHOLE_DOMAIN).sampledGap(limitSurfaceOf(cage), face);
}

describe('the published tables, for a norm of 2', () => {
  // Where the print differs, these are what its own formulas give.
  it.each([
    [3, 0.6667, 0.2917, [14, 9, 19, 12]],
    [5, 0.72, 0.4016, [16, 11, 23, 16]],
    [6, 0.8889, 0.5098, [19, 16, 28, 22]],
    [7, 0.801, 0.5121, [23, 14, 33, 22]],
    [8, 1.0078, 0.5691, [26, 18, 37, 26]],
  ])('hold at valence %i', (n, one, two, depths) => {
    expectNear(bounds.matrixRates(n), [one, two], 1e-4);
    expect([0.01, 0.001].flatMap((eps) => [bounds.secondOrderDepth(n, 2, eps), bounds.matrixDepth(n, 2, eps)])).toEqual(
      depths,
    );
  });

  it('has the first-order depths of the paper', () => {
    expect([0.25, 0.2, 0.1, 0.01, 0.001, 0.0001].map((eps) => bounds.firstOrderDepth(5, 0.08, 0, eps))).toEqual([
      1, 3, 8, 24, 40, 56,
    ]);
  });

  it('has the known depths at valence 16', () => {
    expect([bounds.matrixDepth(16, 2, 0.01), bounds.secondOrderDepth(16, 2, 0.01)].sort()).toEqual([27, 36]);
  });
});

describe('the once-refined cube', () => {
  const cage = subdivide(cube(), 1);

  it('has the known norms and corner distances', () => {
    expectNear(
      [bounds.secondOrderNorm(patchAt(cage, 0)), bounds.firstOrderNorm(patchAt(cage, 0))],
      [0.707107, 1.06066],
      1e-6,
    );
    const gaps = range(4).map((level) => gapOfFace(subdivide(cage, level), 0));
    expectNear(gaps, [0.1986, 0.03778, 0.01015, 0.003932], 1e-4);
  });

  it.each([
    [0.1, 13, 5, 4, 1],
    [0.01, 21, 11, 7, 3],
    [0.001, 29, 17, 11, 5],
  ])('has the known depths at %d', (eps, firstOrder, secondOrder, matrix, measured) => {
    expect(subdivisionDepths(cage, eps)).toEqual({ firstOrder, secondOrder, matrix, measured, uncovered: 0 });
  });
});

it('attains the bound for regular patches on a paraboloid', () => {
  const cage = grid(3, 3, (i, j) => i * i + j * j);
  expectNear([bounds.regularDistance(patchAt(cage, 16).grid), gapOfFace(cage, 4)], [2 / 3, 2 / 3], 1e-14);
  expect(bounds.regularDepth(patchAt(cage, 16).grid, 0.01)).toBe(4);
});

it.each([3, 4, 5, 6, 7, 8, 9, 12])('never underestimates the distance at valence %i', (n) => {
  const base = subdivide(bipyramid(n), 2);
  const corner = base.faceVertices.indexOf(n);
  for (const seed of range(100)) {
    const cage = jittered(base, 2 ** (2 - (seed % 10)), seed);
    const patch = patchAt(cage, corner);
    const norm = bounds.secondOrderNorm(patch);
    const bound =
      n === 4
        ? bounds.regularDistance(patch.grid)
        : Math.min(bounds.secondOrderDistance(n, norm), bounds.matrixDistance(n, norm));
    expect(gapOfFace(cage, corner / 4)).toBeLessThanOrEqual(bound);
  }
});

it('measures the level at which all faces of a creased prism come within the tolerance', () => {
  const cage = jittered(
    prism(5, {
      creases: [
        [0, 1, 1.5],
        [1, 2, Infinity],
      ],
    }),
    0.2,
  );
  const report = subdivisionDepths(cage, 0.02);
  const worst = (level) => {
    const fine = subdivide(cage, level);
    return Math.max(...range(faceCountOf(fine)).map((face) => gapOfFace(fine, face)));
  };
  expect([worst(report.measured - 1) > 0.02, worst(report.measured) <= 0.02]).toEqual([true, true]);
  expect(report.uncovered).toBeGreaterThan(0);
});

it('refuses other schemes', () => {
  expect(() => subdivisionDepths(tetrahedron({ scheme: 'loop' }), 0.1)).toThrow(/catmull_clark, not loop/);
});

it('refuses a tolerance that the coordinates cannot show', () => {
  expect(() => subdivisionDepths(cube(), 1e-18)).toThrow(/lost in the rounding/);
});
