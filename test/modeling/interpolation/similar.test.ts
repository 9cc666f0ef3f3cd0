import { describe, expect, it } from 'vitest';
import { CROSS_PRODUCTS, Similarity } from '../../../src/analysis/similarity';
import { withPositions } from '../../../src/mesh/cage';
import { join } from '../../../src/modeling/combine';
import { pointsBy } from '../../../src/modeling/fit';
import { conditionsOn, targetsOf } from '../../../src/modeling/interpolation/conditions';
import { interpolate } from '../../../src/modeling/interpolation/interpolate';
import { scaledToFit, throughVertices } from '../../../src/modeling/interpolation/similar';
import { rotationOf } from '../../../src/modeling/rotation';
import { translate } from '../../../src/modeling/transform';
import { angleBetween, DEGREE } from '../../../src/numerics/directions';
import { dotProduct } from '../../../src/numerics/sparse';
import { UNWATCHED } from '../../../src/numerics/task';
import { axisOf, unit } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { subdivide } from '../../../src/subdivision/subdivide';
import { sampleGrid } from '../../../src/surface/cell';
import { expectNear } from '../../support/geometry';
import { forRandomCages } from '../../support/random-cages';
import { bipyramid, cube, grid, moved, range, torus } from '../../support/shapes';
import { expectThrough } from './support';

const similar = (cage, options = {}) => interpolate(cage, { method: 'similar', ...options });
const movedCube = moved(cube(), 7, [1.5, 1.2, 2]);

function unlikeness(reference, positions) {
  const form = new Similarity(reference, UNWATCHED).form(CROSS_PRODUCTS);
  return dotProduct(positions, form.multiply(positions));
}

/** The largest angle between the first derivatives of two surfaces, by exact evaluation. */
function largestTurn(reference, fitted) {
  const surfaces = [reference, fitted].map(limitSurfaceOf);
  const turns = range(surfaces[0].patchCount).flatMap((patch) =>
    sampleGrid('quad', 2).flatMap(([u, v]) => {
      const [a, b] = surfaces.map((surface) => surface.evaluate(patch, u, v));
      return [angleBetween(a.du, b.du), angleBetween(a.dv, b.dv)];
    }),
  );
  return Math.max(...turns) / DEGREE;
}

describe('the method similar', () => {
  it('doubles the refined cube', () => {
    const doubled = subdivide(cube(), 1).positions.map((value) => 2 * value);
    expectNear(similar(cube()).cage.positions, doubled, 1e-13);
  });

  it.each([
    ['a torus', torus(8, 6), [111.166, 15.4776, 0.100586]],
    ['a moved cube', movedCube, [5101.48, 518.966, 43.8555]],
  ])('has the reference values on %s: unmoved, at the start and at the minimum', (_, cage, values) => {
    const fine = subdivide(cage, 1);
    const targets = targetsOf(cage, range(cage.positions.length / 3), {});
    const conditions = conditionsOn({ cage, fine, steps: 1 }, targets, {}, UNWATCHED);
    const scaled = scaledToFit(fine.positions, pointsBy(conditions.rows, fine.positions), conditions.targets);
    const fit = similar(cage);
    const stages = [
      throughVertices(fine.positions, conditions),
      throughVertices(scaled, conditions),
      fit.cage.positions,
    ];
    stages.forEach((positions, k) => expectNear(unlikeness(fine, positions) / values[k], 1, 1e-5));
    expectThrough(fit.cage, cage, undefined, 1e-12);
    expect(fit.warnings).toEqual([]);
  });

  it('interpolates when stopped after one iteration', () => {
    const cage = torus(8, 6);
    const fit = similar(cage, { iterations: 1 });
    expectThrough(fit.cage, cage, undefined, 1e-12);
    const value = unlikeness(subdivide(cage, 1), fit.cage.positions);
    expect(value).toBeGreaterThan(0.2);
    expect(value).toBeLessThan(15);
  });

  it('keeps the first derivatives of the torus within 2.6 degrees', () => {
    expectNear(largestTurn(subdivide(torus(8, 6), 1), similar(torus(8, 6)).cage), 2.48, 0.01);
  });

  it('meets a normal that is tilted by 15 degrees', () => {
    const cage = torus(8, 6);
    const normal = rotationOf(unit([0, 1, 1]), 15)([1, 0, 0]);
    const fit = similar(cage, { normals: [{ vertex: 0, normal }] });
    const reached = limitSurfaceOf(fit.cage).evaluate(fit.cage.faceVertices.indexOf(0) / 4, 0, 0).normal;
    expect(angleBetween(reached, normal)).toBeLessThan(1e-8);
    expectThrough(fit.cage, cage, undefined, 1e-12);
  });

  it('interpolates an open grid, boundary included', () => {
    const cage = grid(4, 4, (x, y) => Math.sin(x) * Math.cos(y));
    const fit = similar(cage);
    expectThrough(fit.cage, cage);
    expect(largestTurn(subdivide(cage, 1), fit.cage)).toBeLessThan(15);
  });

  it('leaves a flat grid as it is, although its points could slide', () => {
    const cage = grid(4, 3, () => 0);
    expectNear(similar(cage).cage.positions, subdivide(cage, 1).positions, 1e-13);
  });

  it('passes through chosen vertices, and leaves a piece without any alone', () => {
    const two = join([cube(), translate(cube(), [5, 0, 0])], UNWATCHED);
    const { cage } = similar(two, { vertices: [0, 3, 5] });
    expectThrough(cage, two, [0, 3, 5]);
    expectNear(limitSurfaceOf(cage).limitOfVertex(6), [-1, 1, 1], 1e-5);
    expectNear(limitSurfaceOf(cage).limitOfVertex(15), [5.5, 0.5, 0.5], 1e-14);
  });

  it('refines twice unless all faces are quads', () => {
    expect(similar(bipyramid(5)).cage.faceVertices).toEqual(subdivide(bipyramid(5), 2).faceVertices);
  });

  it('does not depend on size or place', () => {
    const far = (positions) => positions.map((value) => 1e4 + 1e-2 * value);
    const fit = similar(withPositions(movedCube, far(movedCube.positions)));
    expectNear(fit.cage.positions, far(similar(movedCube).cage.positions), 1e-8);
  });

  it('avoids the fold that cross products allow between uneven rows, or warns of it', () => {
    const spaced = (rows) => {
      const even = grid(rows.length - 1, 2, (i) => Math.sin(rows[i]) / 4);
      return withPositions(
        even,
        even.positions.map((value, i) => (i % 3 === 0 ? rows[value] : value)),
      );
    };
    const fit = similar(spaced([2, 2.5, 4.5, 6.5, 7, 8]));
    expect(fit.warnings).toEqual([]);
    const surface = limitSurfaceOf(fit.cage);
    const normals = range(surface.patchCount).flatMap((patch) => surface.evaluate(patch, 1, 1).normal);
    expect(Math.min(...axisOf(Float64Array.from(normals), 2))).toBeGreaterThan(0);
    expect(similar(spaced([0, 1, 2, 2.01, 3, 4])).warnings[0].message).toMatch(/backwards on face 2/);
  });

  it('passes through the vertices of any cage', () => {
    forRandomCages(
      8,
      (cage) => {
        const fit = similar(cage, { iterations: 20 });
        expect(fit.shortfall).toBeUndefined();
        if (cage.scheme !== 'bilinear') expectThrough(fit.cage, cage);
      },
      { fins: true },
    );
  });
});
