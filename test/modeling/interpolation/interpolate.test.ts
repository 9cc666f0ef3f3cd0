import { describe, expect, it } from 'vitest';
import { energyMatrix, energyOf } from '../../../src/analysis/energy';
import { vertexCountOf, withPositions } from '../../../src/mesh/cage';
import { join } from '../../../src/modeling/combine';
import { translate } from '../../../src/modeling/transform';
import { limitAtVertex, limitRows } from '../../../src/modeling/fit';
import { interpolate } from '../../../src/modeling/interpolation/interpolate';
import { times } from '../../../src/numerics/sparse';
import { Cancelled, UNWATCHED } from '../../../src/numerics/task';
import { axisOf, length, pointAt } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { subdivide } from '../../../src/subdivision/subdivide';
import { createTessellator } from '../../../src/subdivision/tessellator';
import { expectNear, gap } from '../../support/geometry';
import { forRandomCages } from '../../support/random-cages';
import { bipyramid, cube, grid, jittered, moved, prism, range, torus } from '../../support/shapes';
import { expectThrough } from './support';

const movedCube = moved(cube(), 7, [1, 1, 1.8]);
const bendingOf = (cage) => energyMatrix(cage, { membrane: 0, bending: 1 }, UNWATCHED);

describe('the exact method', () => {
  it('doubles the cube, although its system is singular', () => {
    const fit = interpolate(cube(), { method: 'exact' });
    expectNear(
      fit.cage.positions,
      cube().positions.map((value) => 2 * value),
      1e-9,
    );
    expect(fit.shortfall).toBeUndefined();
  });

  it('reports that the moved cube has no solution', () => {
    const fit = interpolate(movedCube, { method: 'exact' });
    expectNear(fit.maxError, 0.1, 1e-9);
    expect(fit.shortfall).toMatch(/misses a vertex by 0\.1\b.*fair/);
  });

  it('is not misled by a far vertex that no face uses', () => {
    const cage = withPositions(movedCube, Float64Array.of(...movedCube.positions, 1e9, 0, 0));
    expect(interpolate(cage, { method: 'exact' }).shortfall).toMatch(/by 0\.1\b/);
  });

  it('solves the torus', () => {
    expectNear(pointAt(interpolate(torus(6, 4), { method: 'exact' }).cage.positions, 0), [4.2, 0, 0], 1e-9);
  });

  it('passes through the vertices of an open, creased sheet', () => {
    const cage = grid(5, 4, undefined, {
      creases: [
        [8, 14, 1.5],
        [14, 20, Infinity],
      ],
    });
    const surface = limitSurfaceOf(interpolate(cage, { method: 'exact' }).cage);
    expectNear(
      range(30).flatMap((vertex) => surface.limitOfVertex(vertex)),
      cage.positions,
      1e-11,
    );
  });
});

describe('the fair method', () => {
  it.each([
    ['a torus', torus(6, 4), 384, 20.9862, 20.594768],
    ['a cube', cube(), 98, 20.127656, 16.587863],
    ['a moved cube', movedCube, 98, undefined, 18.858746],
    ['a pentagonal bipyramid', bipyramid(5), 122, 6.759237, 6.503258],
    ['a bipyramid of 12 sides', bipyramid(12), 290, 8.972495, 8.0966],
  ])('reaches the reference energy on %s', (_, cage, vertices, before, after) => {
    const fit = interpolate(cage);
    expect(vertexCountOf(fit.cage)).toBe(vertices);
    expectNear(fit.energy / after, 1, 1e-5);
    expectThrough(fit.cage, cage);
    if (before === undefined) return;
    const plain = subdivide(interpolate(cage, { method: 'exact' }).cage, 2);
    expectNear(energyOf(bendingOf(plain), plain.positions) / before, 1, 1e-5);
  });

  it('does not cave in at a high valence', () => {
    const { cage } = interpolate(bipyramid(12));
    const { positions } = createTessellator(cage, { level: 1 }).tessellateExactly(cage.positions);
    expect(
      Math.min(...range(positions.length / 3).map((vertex) => length(pointAt(positions, vertex)))),
    ).toBeGreaterThan(0.89);
  });

  it('meets a normal', () => {
    const fit = interpolate(cube(), { normals: [{ vertex: 7, normal: [0, 0, 1] }] });
    expectNear(fit.energy / 17.495882, 1, 1e-5);
    expectNear(limitSurfaceOf(fit.cage).evaluate(fit.cage.faceVertices.indexOf(7) / 4, 0, 0).normal, [0, 0, 1], 1e-9);
    expectThrough(fit.cage, cube());
    expect(fit.shortfall).toBeUndefined();
  });

  it('says so when a normal points into the shape', () => {
    expect(interpolate(cube(), { normals: [{ vertex: 7, normal: [0, 0, -1] }] }).shortfall).toMatch(
      /faces away .* vertex 7/,
    );
  });

  it('passes through the vertices of any cage, and no feasible change lowers its energy', () => {
    forRandomCages(
      20,
      (cage, seed) => {
        if (cage.scheme === 'bilinear') return expect(gap(interpolate(cage).cage.positions, cage.positions)).toBe(0);
        const fit = interpolate(cage, { membrane: seed % 2 });
        expectThrough(fit.cage, cage);
        const vertices = [...new Set(cage.faceVertices)];
        const change = jittered(
          withPositions(
            fit.cage,
            fit.cage.positions.map(() => 0),
          ),
          1e-4,
          seed,
        ).positions;
        for (const axis of range(3)) {
          times(limitRows(fit.cage, vertices), axisOf(change, axis)).forEach((drift, row) => {
            change[3 * vertices[row] + axis] -= drift / limitAtVertex(fit.cage, vertices[row]).position[0];
          });
        }
        const matrix = energyMatrix(fit.cage, { membrane: seed % 2, bending: 1 }, UNWATCHED);
        for (const sign of [1, -1]) {
          expect(
            energyOf(
              matrix,
              fit.cage.positions.map((value, i) => value + sign * change[i]),
            ),
          ).toBeGreaterThan(fit.energy);
        }
      },
      { fins: true },
    );
  });

  it('warns where it doubles back on a short edge between long ones', () => {
    const strip = (xs) => {
      const even = grid(3, 1, () => 0);
      return withPositions(
        even,
        even.positions.map((value, i) => (i % 3 === 0 ? xs[value] : value)),
      );
    };
    const { cage, warnings } = interpolate(strip([0, 5, 5.1, 10]));
    expect(warnings).toMatchObject([{ code: 'folded-surface', message: expect.stringMatching(/on face 1,/) }]);
    // Face 18 starts in the middle of face 1.
    expect(limitSurfaceOf(cage).evaluate(18, 0, 0).normal[2]).toBeCloseTo(-1);
    expect(interpolate(strip([0, 4, 6, 10])).warnings).toEqual([]);
  });

  it('warns of two points that all but contradict each other', () => {
    const points = [0, 1].map((k) => ({ face: 1, u: 0.5, v: 0.5 + 1e-7 * k, vector: [k, 0, 1.5] }));
    expect(interpolate(cube(), { points }).warnings).toMatchObject([{ code: 'folded-surface' }]);
  });

  it('keeps a flat sheet flat and a crease sharp', () => {
    const roof = grid(4, 3, (i) => -Math.abs(i - 2), {
      creases: range(3).map((j) => [2 + 5 * j, 7 + 5 * j, Infinity]),
    });
    const { cage, energy } = interpolate(roof);
    expectNear(energy, 0, 1e-12);
    expectNear(
      axisOf(cage.positions, 2),
      axisOf(cage.positions, 0).map((x) => -Math.abs(x - 2)),
      1e-9,
    );
  });

  it('passes through chosen vertices only, even too few to settle the shape', () => {
    for (const cage of [prism(5), grid(3, 3)]) {
      const fit = interpolate(cage, { vertices: [0, 6] });
      expectThrough(fit.cage, cage, [0, 6]);
      expect(fit.energy).toBeLessThan(interpolate(cage).energy);
    }
  });

  it('leaves alone a piece with no chosen vertex, and reports one that collapses', () => {
    const two = join([cube(), translate(cube(), [5, 0, 0])], UNWATCHED);
    const fit = interpolate(two, { vertices: range(8) });
    expect(fit.shortfall).toBeUndefined();
    expectNear(limitSurfaceOf(fit.cage).limitOfVertex(15), [5.5, 0.5, 0.5], 1e-14);
    for (const vertices of [[0], [0, 7], [0, 1, 2, 3]])
      expect(interpolate(cube(), { vertices }).shortfall).toMatch(/collapsed/);
  });
});

describe.each(['loop', 'piecewise_loop'])('under %s', (scheme) => {
  const creases = [0, 1, 2].map((k) => [k, k + 1, Infinity]).concat([[1, 7, Infinity]]);
  const cages = [jittered(bipyramid(7, { scheme, creases }), 0.1), grid(3, 2, undefined, { scheme })];

  it.each(['fair', 'exact', 'similar'])('the method %s passes through creased and open cages', (method) => {
    for (const cage of cages) {
      const fit = interpolate(cage, { method });
      expect(fit.cage.scheme).toBe(scheme);
      expectThrough(subdivide(fit.cage, method === 'exact' ? 1 : 0), cage);
    }
  });

  it('the method fair bends less than the others', () => {
    const cage = jittered(bipyramid(5, { scheme }), 0.1);
    const { energy, cage: fine } = interpolate(cage);
    for (const [method, steps] of Object.entries({ exact: 2, similar: 1 })) {
      const { positions } = subdivide(interpolate(cage, { method }).cage, steps);
      expect(energyOf(bendingOf(fine), positions)).toBeGreaterThan(energy);
    }
  });
});

describe('refusals', () => {
  it.each([
    [{ vertices: [8] }, /no vertex 8/],
    [{ vertices: [] }, /at least one/],
    [{ normals: [{ vertex: 0, normal: [0, 0, 0] }] }, /vertex 0 has no direction/],
    [{ normals: [{ vertex: 1, normal: [0, 0, 1] }] }, /vertex 1 cannot be set, because a sharp edge/],
    [{ method: 'exact', normals: [{ vertex: 0, normal: [0, 0, 1] }] }, /Normals need the method fair/],
    [{ bending: 0 }, /nor both 0/],
    [{ method: 'similar', membrane: 1 }, /need the method fair, not similar/],
    [{ fullness: 2 }, /needs the method doo_sabin, not fair/],
    [{ method: 'doo_sabin', points: [{ face: 0, u: 0.5, v: 0.5, vector: [0, 0, 0] }] }, /inside a face need/],
    [{ points: [{ face: 0, u: 1.5, v: 0.5, vector: [0, 0, 0] }] }, /outside the patch/],
    [{ points: [{ face: 6, u: 0.5, v: 0.5, vector: [0, 0, 0] }] }, /no face 6/],
    [{ points: [0, 1].map((x) => ({ vertex: 2, vector: [x, 0, 0] })) }, /vertex 2 is given twice/],
    [{ points: [{ vertex: 2, vector: [1e200, 0, 0] }] }, /vertex 2 must have coordinates within/],
    [{ uTangents: [{ vertex: 2, vector: [1, 0, 0] }] }, /differs from face to face/],
  ])('refuses %j', (options, message) => {
    expect(() =>
      interpolate(
        cube({
          creases: [
            [0, 1, Infinity],
            [1, 3, Infinity],
          ],
        }),
        options,
      ),
    ).toThrow(message);
  });

  it.each([
    ['fair', 130, /270,400 faces; the limit is 250,000/],
    ['similar', 160, /102,400 faces; the limit is 100,000/],
  ])('refuses a cage too large for the method %s', (method, size, message) => {
    expect(() => interpolate(grid(size, size), { method })).toThrow(message);
  });

  it('refuses valences whose energy would take minutes', () => {
    expect(() => interpolate(prism(401))).toThrow(/Face 0 has 401 sides/);
    expect(() => interpolate(bipyramid(129), { method: 'similar' })).toThrow(/Vertex 129 has 129 faces/);
  });

  it('can be cancelled while solving', () => {
    const step = (stage) => {
      if (stage === 'Solving') throw new Cancelled();
    };
    for (const method of ['fair', 'exact', 'similar', 'doo_sabin'])
      expect(() => interpolate(movedCube, { method }, { step })).toThrow(Cancelled);
  });
});
