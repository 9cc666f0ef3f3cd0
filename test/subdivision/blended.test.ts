import { describe, expect, it } from 'vitest';
import { smoothnessWarnings } from '../../src/analysis/smoothness/warnings';
import { parseScheme, schemeText } from '../../src/mesh/scheme-options';
import { UNWATCHED } from '../../src/numerics/task';
import { cross, dot, length, subtract, unit, weightedSum } from '../../src/numerics/vector';
import { familyOf } from '../../src/subdivision/families';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { automaticDelta } from '../../src/subdivision/schemes/blended';
import { subdivide } from '../../src/subdivision/subdivide';
import { expectNear, gap } from '../support/geometry';
import { centreRing, eigenvaluesOf, largestCurvature, multiplicity, ringMatrix, sectorDisc } from '../support/sectors';
import { cube, jittered, prism, range, tagged, torus } from '../support/shapes';

const blended = (delta) => `blended(delta: ${delta})`;
const under = (cage, text) => ({ ...cage, ...parseScheme(text) });
const steadyStep = (cage) => familyOf(cage).steadyStep(cage);
const SADDLE = (x, y) => 0.1 * (x * x - y * y);
const DOME = (x, y) => 0.1 * (x * x + y * y);
const spectrumOf = (n, delta) => eigenvaluesOf(ringMatrix(sectorDisc(n, 2, blended(delta)).cage, steadyStep));

describe('a blended step', () => {
  it.each([3, 5, 8])('has the printed weights at valence %i, and changes no other point', (n) => {
    const d = 0.3;
    const cage = jittered(sectorDisc(n, 3, blended(d)).cage, 0.3);
    const [fine, plain] = [steadyStep(cage), subdivide(under(cage, 'catmull_clark'), 1)];
    const [ring, child] = [centreRing(cage), centreRing(fine)];
    const [E, F] = [1, 2].map((first) => (j) => ring[first + 2 * ((j + 2 * n) % n)]);
    const sum = (...terms) =>
      weightedSum(
        cage.positions,
        terms.flatMap(([, ...vertices]) => vertices),
        terms.flatMap(([weight, ...vertices]) => vertices.map(() => weight)),
      );
    const expected = plain.positions.slice();
    for (const j of range(n)) {
      const face = [
        [1 / 4, 0],
        [(1 + d) / 8, E(j), E(j + 1)],
        [(1 - d) / 8, E(j - 1), E(j + 2), F(j - 1), F(j + 1)],
        [d / 4, F(j)],
      ];
      const edge = [
        [3 / 8, 0],
        [(5 + d) / 16, E(j)],
        [1 / 16, E(j - 1), E(j + 1)],
        [(1 + d) / 32, F(j - 1), F(j)],
        [(1 - d) / 32, E(j - 2), E(j + 2), F(j - 2), F(j + 1)],
      ];
      expected.set(sum(...edge), 3 * child[1 + 2 * j]);
      expected.set(sum(...face), 3 * child[2 + 2 * j]);
    }
    expectNear(fine.positions, expected, 1e-14);
    for (const first of [1, 2]) {
      const points = range(n).map((j) => child[first + 2 * j]);
      const total = ({ positions }) => weightedSum(positions, points, Array(n).fill(1));
      expectNear(total(fine), total(plain), 1e-13);
    }
  });

  it('is Catmull-Clark with delta 1, and on a regular mesh with any', () => {
    for (const [cage, delta] of [
      [jittered(prism(5), 0.2), 1],
      [jittered(torus(4, 3), 0.2), 0],
    ])
      expectNear(subdivide(under(cage, blended(delta)), 4).positions, subdivide(cage, 4).positions, 1e-15);
  });

  it.each([
    ['parted vertices', subdivide(cube(), 1), 2],
    ['neighbouring ones', cube(), 3],
    ['odd faces between them', prism(5), 4],
  ])('first comes one step after it could, with %s', (_, cage, first) => {
    const change = (levels) =>
      gap(subdivide(under(cage, blended(0.5)), levels).positions, subdivide(cage, levels).positions);
    expect(change(first - 1)).toBe(0);
    expect(change(first)).toBeGreaterThan(1e-3);
  });

  it('is counted off in the options, so that steps can be taken one by one', () => {
    const cage = under(jittered(cube(), 0.2), blended(0.5));
    const once = subdivide(cage, 1);
    expect(schemeText(once)).toBe('blended(delta: 0.5, delay: 1)');
    const sorted = ({ positions }) => positions.toSorted();
    expectNear(sorted(subdivide(subdivide(once, 1), 2)), sorted(subdivide(cage, 4)), 1e-14);
  });

  it('leaves vertices on creases and boundaries alone', () => {
    const { cage, at } = sectorDisc(5, 2, 'catmull_clark', SADDLE);
    const dart = tagged(cage, { creases: [[0, at(0, 1, 0), Infinity]] });
    expectNear(subdivide(under(dart, blended(0.2)), 3).positions, subdivide(dart, 3).positions, 0);
  });

  it.each([
    [3, 1, 0.410097, undefined, 0.166667],
    [3, 0.5, 0.270324, undefined, 0.166667],
    [5, 1, 0.549988, 0.340107, 0.322474],
    [5, 0.75, 0.48573, 0.275957, 0.322474],
    [5, 0.5, 0.424316, 0.252518, 0.322474],
    [6, 1, 0.579682, 0.410097, 0.375],
    [6, 0.75, 0.529539, 0.325191, 0.375],
    [8, 1, 0.611117, 0.5, 0.443091],
    [8, 0.5, 0.548216, 0.347597, 0.443091],
    [8, 0, 0.486898, 0.25, 0.443091],
    [12, 1, 0.634796, 0.579682, 0.512747],
    [12, 0.5, 0.6044, 0.480588, 0.512747],
  ])('has the known spectrum at valence %i with delta %f', (n, delta, tangent, saddle, dome) => {
    const spectrum = spectrumOf(n, delta);
    expectNear(spectrum.slice(0, 3).flat(), [1, 0, tangent, 0, tangent, 0], 1e-6);
    expect(multiplicity(spectrum, [dome], 1e-6)).toBe(1);
    if (saddle) expect(multiplicity(spectrum, [saddle], 1e-6)).toBeGreaterThanOrEqual(2);
  });

  it('loses the tangent plane at valence 5 when delta is below 0.03', () => {
    expectNear(spectrumOf(5, 0.02)[1], [0.322474, 0], 1e-6);
    expect(spectrumOf(5, 0.03)[2][0]).toBeGreaterThan(0.322475);
    const codes = (delta) =>
      smoothnessWarnings(sectorDisc(5, 3, blended(delta)).cage, UNWATCHED).map(({ code }) => code);
    expect([0.02, 0.1].map(codes)).toEqual([['not-smooth'], []]);
  });

  it('takes the delta with the slowest growth of curvature unless one is given', () => {
    expect([3, 5, 6, 7, 8, 12].map(automaticDelta)).toEqual([1, 0.95, 0.91, 0.87, 0.83, 0.67]);
    const spectrum = spectrumOf(8, 'auto');
    expectNear(spectrum[3][0] / spectrum[1][0] ** 2, 1.279, 1e-3);
  });
});

describe('the blended surface', () => {
  const surfaceOf = (delta, height, n = 8) => limitSurfaceOf(sectorDisc(n, 5, blended(delta), height).cage);

  it.each([
    [0.8, 0.3, [1.092976, 0.212884, 0.143943], [1.092976, 0.212884, 0.143943]],
    [0.5, 0.5, [0.895467, 0.370915, 0.092468], [0.893424, 0.370068, 0.091937]],
    [0.5, 0, [0.723005, 0, 0.077737], [0.714833, 0, 0.075611]],
    [0.3, 0.1, [0.510821, 0.083444, 0.045452], [0.475319, 0.074956, 0.036607]],
  ])('has the known points at (%f, %f)', (u, v, plain, half) => {
    expectNear(surfaceOf(1, SADDLE).evaluate(0, u, v).position, plain, 1e-6);
    expectNear(surfaceOf(0.5, SADDLE).evaluate(0, u, v).position, half, 1e-6);
  });

  it.each([
    ['saddle', SADDLE, [1.3389, 1.1566, 1.0545]],
    ['dome', DOME, [1.1864, 1.4743, 1.8691]],
  ])('is not C2: the curvature of a %s grows from ring to ring', (_, height, growths) => {
    const places = range(81)
      .map((k) => [(k % 9) / 8, Math.floor(k / 9) / 8])
      .filter((place) => Math.max(...place) >= 0.5);
    const growthOf = (delta) => {
      const surface = surfaceOf(delta, height);
      const largest = (size) =>
        Math.max(...places.map(([u, v]) => largestCurvature(surface.evaluate(0, u * size, v * size))));
      return largest(2 ** -12) / largest(2 ** -11);
    };
    expectNear([1, 0.5, 0].map(growthOf), growths, 2e-3);
  });

  it('has the same limit point for every delta, and there the normal of the rings round it', () => {
    for (const [n, delta] of [
      [3, 0],
      [3, 0.5],
      [5, 0.5],
      [8, 0],
      [8, 0.5],
    ]) {
      const cage = jittered(sectorDisc(n, 2, blended(delta), DOME).cage, 0.2);
      const weights = range(2 * n + 1).map((k) => (k === 0 ? n * n : k % 2 ? 4 : 1) / (n * (n + 5)));
      const surface = limitSurfaceOf(cage);
      const { position, normal } = surface.evaluate(0, 0, 0);
      expectNear(position, weightedSum(cage.positions, centreRing(cage), weights), 1e-13);
      const near = surface.evaluate(0, 2 ** -99, 2 ** -99);
      expectNear(unit(cross(near.du, near.dv)), normal, 1e-3);
      expect(dot(normal, [0, 0, 1])).toBeGreaterThan(0.5);
    }
  });

  it('is C2 across the seams of its rings', () => {
    const surface = surfaceOf(0.5, (x, y) => Math.sin(x + 2 * y));
    for (const size of [1, 2, 3, 4].flatMap((ring) => [2 ** -ring, 1.5 * 2 ** -ring])) {
      for (const along of [0, 0.3, 0.8]) {
        const [inner, outer] = [1 - 1e-13, 1 + 1e-13].map((nudge) => surface.evaluate(0, size * nudge, size * along));
        for (const key of ['position', 'du', 'dv', 'duu', 'duv', 'dvv'])
          expect(length(subtract(inner[key], outer[key]))).toBeLessThan(1e-9 * length(outer[key]));
      }
    }
  });

  it("differs from Catmull-Clark's only in the inner three quarters of a vertex's faces", () => {
    const [plain, other] = [1, 0].map((delta) => surfaceOf(delta, SADDLE));
    for (const place of [
      [0, 0.75, 0.2],
      [0, 0.1, 0.75],
      [1, 0.1, 0.1],
      [5, 0, 0],
    ])
      expectNear(other.evaluate(...place).position, plain.evaluate(...place).position, 1e-14);
    expect(gap(other.evaluate(0, 0.7, 0).position, plain.evaluate(0, 0.7, 0).position)).toBeGreaterThan(1e-6);
  });
});
