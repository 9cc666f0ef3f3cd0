import { describe, expect, it } from 'vitest';
import { energyMatrix } from '../../src/analysis/energy';
import { faceCountOf, verticesOfFace } from '../../src/mesh/cage';
import { centerOfFaces, normalOfFaces } from '../../src/modeling/regions';
import { stretch } from '../../src/modeling/stretch';
import { rotate } from '../../src/modeling/transform';
import { dotProduct, times } from '../../src/numerics/sparse';
import { Cancelled, UNWATCHED } from '../../src/numerics/task';
import { axisOf, distance, length, pointAt, subtract, unit } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { descendantOffsets, subdivide } from '../../src/subdivision/subdivide';
import { expectNear, gap } from '../support/geometry';
import { bipyramid, cube, grid, prism, range, torus } from '../support/shapes';

const FACTORS = [1.3, 1.2, 1.1];
const stretched = (cage, options, factors = FACTORS) => stretch(cage, factors, options, UNWATCHED);
const scaled = (positions, factors = FACTORS) => positions.map((value, i) => value * factors[i % 3]);

const fine = subdivide(cube(), 3);
const top = range(384)
  .sort((a, b) => centerOfFaces(fine, [b])[2] - centerOfFaces(fine, [a])[2])
  .slice(0, 16);

/** Distances between limit points of some faces are the same on both cages. */
function expectRigid(before, after, faces) {
  const [was, is] = [before, after].map((cage) => {
    const points = faces.flatMap((face) =>
      [0, 0.3].map((u) => limitSurfaceOf(cage).evaluate(face, u, 0.6 * u).position),
    );
    return points.flatMap((a) => points.map((b) => distance(a, b)));
  });
  expectNear(is, was, 1e-12);
}

function childrenOf(cage, levels, face) {
  const offsets = descendantOffsets(cage, levels);
  return range(offsets[face + 1]).slice(offsets[face]);
}

describe('stretching', () => {
  it('has the reference values on the cube', () => {
    const { cage, warnings } = stretched(fine, { keep: top, levels: 0 });
    const plain = scaled(fine.positions);
    const moves = cage.positions.map((value, i) => value - plain[i]);
    const shiftOf = (vertex) => subtract(pointAt(cage.positions, vertex), pointAt(fine.positions, vertex));
    const shift = shiftOf(verticesOfFace(fine, top[0])[0]);
    expectNear(shift, [0, 0, 0.0770897], 1e-7);
    const rigid = range(386).filter((vertex) => gap(shiftOf(vertex), shift) < 1e-12);
    const untouched = range(386).filter((vertex) => length(pointAt(moves, vertex)) === 0);
    expect([rigid.length, 386 - rigid.length - untouched.length, untouched.length]).toEqual([49, 96, 241]);

    const matrix = energyMatrix(fine, { deformation: 1 }, UNWATCHED);
    const energyOf = (d) =>
      range(3).reduce((sum, k) => sum + dotProduct(axisOf(d, k), times(matrix, axisOf(d, k))) / 2, 0);
    expectNear(energyOf(moves.map((move, i) => (rigid.includes(Math.floor(i / 3)) ? move : 0))), 0.690769, 1e-6);
    expectNear(energyOf(moves), 0.558628, 1e-6);
    expectRigid(fine, cage, top);
    expect(warnings).toEqual([]);
  });

  it('turns the feature of a turned cube into the scaled plane', () => {
    const turned = rotate(fine, [1, 0, 0], 30);
    const { cage } = stretched(turned, { keep: top, levels: 0 });
    expectRigid(turned, cage, top);
    // The rim is not quite flat, so its plane does not scale exactly.
    expectNear(normalOfFaces(cage, top), unit([0, -Math.sin(Math.PI / 6) / 1.2, Math.cos(Math.PI / 6) / 1.1]), 1e-3);
    const plain = scaled(turned.positions);
    expect(range(386).filter((k) => gap(pointAt(cage.positions, k), pointAt(plain, k)) === 0)).toHaveLength(241);
  });

  it('returns the refined cage for factors of 1', () => {
    expectNear(stretched(cube(), { keep: [1] }, [1, 1, 1]).cage.positions, fine.positions, 1e-14);
  });

  it.each([
    ['a prism', prism(5), [2, 4]],
    ['an open, creased sheet', grid(5, 3, undefined, { creases: [[7, 8, 2.5]] }), [0, 8]],
    ['a Loop cage', bipyramid(6, { scheme: 'loop' }), [0, 7]],
    ['a piecewise Loop cage', bipyramid(6, { scheme: 'piecewise_loop', creases: [[0, 1, Infinity]] }), [0, 7]],
  ])('keeps each of several features of %s', (_, cage, keep) => {
    const fit = stretched(cage, { keep, levels: 2, band: 1 });
    expect(fit.featureCount).toBe(2);
    for (const face of keep) expectRigid(subdivide(cage, 2), fit.cage, childrenOf(cage, 2, face).slice(0, 16));
  });

  it('does not spin a tube, whose two rims have no plane', () => {
    const ring = torus(6, 8);
    const keep = range(8).map((j) => 6 * j + 1);
    const [before, after] = [subdivide(ring, 1), stretched(ring, { keep, levels: 1, band: 1 }).cage];
    const faces = childrenOf(ring, 1, keep[1]);
    expectNear(normalOfFaces(after, faces), normalOfFaces(before, faces), 1e-9);
  });

  it('warns of strong factors and of folds', () => {
    expect(stretched(cube(), { keep: [1], levels: 2, band: 1 }, [1.5, 1, 1]).warnings).toMatchObject([
      { code: 'strong-stretch' },
    ]);
    expect(stretched(grid(3, 3), { keep: [4], levels: 2, band: 1 }, [0.3, 1, 1]).warnings).toMatchObject([
      { code: 'folded-surface' },
    ]);
  });

  it('unfolds under a wider band', () => {
    const codes = (band) => stretched(grid(3, 3), { keep: [4], band }, [0.7, 1, 1]).warnings.map(({ code }) => code);
    expect([codes(3), codes(6)]).toEqual([['folded-surface'], ['strong-stretch']]);
  });

  it.each([
    [grid(3, 3), { keep: [0, 4] }, FACTORS, /faces 0 and 4 are too close/],
    [cube(), { keep: [1], levels: 1 }, FACTORS, /nothing to scale/],
    [cube(), { keep: [] }, FACTORS, /at least one face/],
    [cube(), { keep: [faceCountOf(cube())] }, FACTORS, /no face 6/],
    [cube(), { keep: [1] }, [1, -1, 1], /above 0/],
    [cube(), { keep: [1], levels: 9 }, FACTORS, /1,572,864 faces.*Lower levels/],
    [cube({ scheme: 'doo_sabin' }), { keep: [1] }, FACTORS, /with_scheme/],
  ])('refuses case %#', (cage, options, factors, message) => {
    expect(() => stretched(cage, options, factors)).toThrow(message);
  });

  it('can be cancelled', () => {
    const step = (stage) => {
      if (stage === 'Solving') throw new Cancelled();
    };
    expect(() => stretch(cube(), FACTORS, { keep: [1] }, { step })).toThrow(Cancelled);
  });
});
