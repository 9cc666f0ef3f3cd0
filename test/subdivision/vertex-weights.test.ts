import { inverse, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { matrixOf } from '../../src/analysis/patch-energy';
import { faceCountOf, verticesOfFace } from '../../src/mesh/cage';
import { parseScheme } from '../../src/mesh/scheme-options';
import { checkCage } from '../../src/mesh/validate';
import { evaluateJet } from '../../src/numerics/polynomial';
import { distance, pointAt, weightedSum } from '../../src/numerics/vector';
import { baseLevelOf } from '../../src/subdivision/level';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { extractNeighbourhood } from '../../src/subdivision/neighbourhood';
import { PrimalShape, ShapeTable } from '../../src/subdivision/patch-shape';
import { REGULAR_BASIS } from '../../src/subdivision/regular-basis';
import { catmullClarkSpectrum, OUTER_EIGENVALUES } from '../../src/subdivision/schemes/catmull-clark';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { sampleGrid, WHOLE_DOMAIN } from '../../src/surface/cell';
import { expectNear, gap } from '../support/geometry';
import { eigenvaluesOf, multiplicity, sectorDisc } from '../support/sectors';
import { bipyramid, cube, jittered, prism, range, torus } from '../support/shapes';

const under = (cage, text) => ({ ...cage, ...parseScheme(text) });
const meanOf = ({ positions }, vertices) =>
  weightedSum(
    positions,
    vertices,
    vertices.map(() => 1 / vertices.length),
  );
const mix = (...terms) => range(3).map((axis) => terms.reduce((sum, [weight, point]) => sum + weight * point[axis], 0));

/** The step of the 2n + 8 points of the patch at a disc's centre. */
function patchStep(cage) {
  const { level, vertices } = extractNeighbourhood(baseLevelOf(cage), 0, 4);
  const shape = new PrimalShape(level, new ShapeTable());
  const matrixTo = (quarter) => matrixOf({ stencils: shape.stencils, points: shape.quarter(quarter).points });
  // A regular quarter lists its points as a net, so the columns are put in that order too.
  const order =
    cage.faceVertices.filter((vertex) => vertex === 0).length === 4 && new ShapeTable().shapeAt(level, 0).points;
  const step = order ? matrixTo(0).subMatrixColumn([...order]) : matrixTo(0);
  return { step, matrixTo, vertices };
}

describe("Loop's vertex weight", () => {
  it.each([
    ['standard', 0.6568255587],
    ['first_attempt', 5 / 8],
    [0.3, 0.3],
    [-0.4, -0.4],
    [1.2, 1.2],
  ])('%s moves a vertex of valence 7, and sets its limit', (written, alpha) => {
    const cage = under(jittered(bipyramid(7), 0.2), `loop(alpha: ${written})`);
    const [pole, ring] = [pointAt(cage.positions, 7), meanOf(cage, range(7))];
    expectNear(pointAt(subdivide(cage, 1).positions, 7), mix([alpha, pole], [1 - alpha, ring]), 1e-9);
    const beta = 3 / (11 - 8 * alpha);
    expectNear(limitSurfaceOf(cage).limitOfVertex(7), mix([beta, pole], [1 - beta, ring]), 1e-9);
  });

  it.each([-0.5, 1.25])('%f keeps the surface inside its hulls', (alpha) => {
    const surface = limitSurfaceOf(under(bipyramid(7), `loop(alpha: ${alpha})`));
    let top = -Infinity;
    surface.enclose(0, WHOLE_DOMAIN, 100, (u, v, x, y, z) => (top = Math.max(top, Math.abs(z))));
    for (const [u, v] of sampleGrid('triangle', 8))
      expect(Math.abs(surface.evaluate(0, u, v).position[2])).toBeLessThan(top);
    expectNear(surface.limitOfVertex(7)[2], 3 / (11 - 8 * alpha), 1e-14);
  });

  it('leaves the box spline of a regular mesh alone', () => {
    const cage = jittered(torus(4, 3, { scheme: 'loop' }), 0.2);
    expectNear(subdivide(under(cage, 'loop(alpha: 0.2)'), 2).positions, subdivide(cage, 2).positions, 0);
  });
});

describe("Catmull and Clark's vertex rule", () => {
  it('weighs the old ring by beta and gamma, except at valence 4', () => {
    const { cage, at } = sectorDisc(5, 2, 'catmull_clark(beta: 0.4, gamma: 0.1)', (x, y) => Math.sin(x + 2 * y));
    const [edges, faces] = [0, 1].map((j) =>
      meanOf(
        cage,
        range(5).map((s) => at(s, 1, j)),
      ),
    );
    const expected = subdivide(under(cage, 'catmull_clark'), 1).positions.slice();
    expected.set(mix([0.5, pointAt(cage.positions, 0)], [0.4, edges], [0.1, faces]));
    expectNear(subdivide(cage, 1).positions, expected, 1e-15);
  });

  it('weighs the new face points and the old neighbours, among any faces', () => {
    const cage = jittered(bipyramid(5), 0.2);
    const fan = range(faceCountOf(cage))
      .map((face) => [...verticesOfFace(cage, face)])
      .filter((face) => face.includes(5));
    const fine = subdivide(under(cage, 'catmull_clark(face_weight: 0.3, edge_weight: 0.15)'), 1);
    const expected = mix(
      [0.55, pointAt(cage.positions, 5)],
      [0.3, meanOf(cage, fan.flat())],
      [0.15, meanOf(cage, range(5))],
    );
    expectNear(pointAt(fine.positions, 5), expected, 1e-15);
    const usual = under(cage, 'catmull_clark(face_weight: 1/5, edge_weight: 1/5)');
    expectNear(subdivide(usual, 1).positions, subdivide(cage, 1).positions, 1e-15);
  });

  it('refuses weights that add up to more than 1, and a mix of the two forms', () => {
    const messages = (text) => checkCage(under(cube(), text)).map(({ severity, message }) => `${severity} ${message}`);
    expect(messages('catmull_clark(beta: 0.95)')).toEqual([
      expect.stringMatching(/^error .*valence 3, the weight -0.0333/),
    ]);
    expect(messages('catmull_clark(beta: 0.5, face_weight: 0.2)')).toEqual([expect.stringMatching(/^error Give/)]);
    expect(messages('catmull_clark(beta: 0.9, gamma: 0.1)')).toEqual([]);
  });

  it.each([
    ...[3, 4, 5, 6, 7, 8, 12, 20].map((n) => [n, '']),
    [5, 'beta: 0.4, gamma: 0.1'],
    [5, 'beta: 0.25, gamma: 0.25'],
    [7, 'beta: 0.1, gamma: 0.02'],
    [6, 'face_weight: 0.3, edge_weight: 0.1'],
  ])('has the spectrum of the closed form at valence %i (%s)', (n, options) => {
    const { cage } = sectorDisc(n, 3, `catmull_clark(${options})`);
    const computed = eigenvaluesOf(patchStep(cage).step);
    const closed = catmullClarkSpectrum(n, cage.schemeOptions).map(({ real, imaginary }) => [real, imaginary]);
    const all = [...closed, ...OUTER_EIGENVALUES.map((real) => [real, 0])];
    for (const value of all) expect(multiplicity(computed, value, 1e-12)).toBeGreaterThan(0);
    // Zero is a double root with one eigenvector at valence 3, which costs a numerical method half its digits.
    for (const value of computed)
      expect(multiplicity(all, value, Math.hypot(...value) < 1e-6 ? 1e-6 : 1e-12)).toBeGreaterThan(0);
    const distinct = all.filter((value, k) => multiplicity(all.slice(0, k), value, 1e-12) === 0).length;
    if (!options) expect(distinct).toBe({ 4: 7, 8: 13, 12: 17, 20: 25 }[n] ?? n + 6);
  });

  it('has the known eigenvalues, which may be complex', () => {
    const ofCups = (n, options = {}) =>
      catmullClarkSpectrum(n, options)
        .slice(1, 3)
        .flatMap(({ real, imaginary }) => [real, imaginary]);
    expectNear(
      [3, 4, 5].flatMap((n) => ofCups(n)),
      [1 / 6, 0, 0, 0, 1 / 4, 0, 1 / 16, 0, 0.3224745, 0, 0.0775255, 0],
      1e-7,
    );
    expectNear(ofCups(5, { beta: 0.25, gamma: 0.25 }), [0.125, 0.125, 0.125, -0.125], 1e-15);
    const tangents = [3, 4, 5, 6, 7, 8].map((n) => catmullClarkSpectrum(n, {})[3].real);
    expectNear(tangents, [0.4100971, 0.5, 0.5499884, 0.5796823, 0.5985103, 0.6111165], 1e-7);
  });

  it.each([3, 5, 6, 7, 8, 9, 10, 11, 12])('sums over its eigenvalues to the evaluated surface at valence %i', (n) => {
    const { cage } = sectorDisc(n, 3, 'catmull_clark', (x, y) => Math.sin(x + 2 * y));
    const { step, matrixTo, vertices } = patchStep(cage);
    const points = new Matrix(Array.from(vertices, (vertex) => pointAt(cage.positions, vertex)));
    const values = [...catmullClarkSpectrum(n, {}).map(({ real }) => real), ...OUTER_EIGENVALUES];
    const distinct = values.filter(
      (value, k) => value > 1e-9 && values.findIndex((x) => Math.abs(x - value) < 1e-9) === k,
    );
    const depth = 4;
    const sum = Matrix.zeros(points.rows, 3);
    for (const value of distinct) {
      const svd = new SingularValueDecomposition(Matrix.sub(step, Matrix.eye(step.rows).mul(value)));
      const kernel = range(step.rows).filter((k) => svd.diagonal[k] < 1e-12);
      const [left, right] = [
        svd.leftSingularVectors.subMatrixColumn(kernel).transpose(),
        svd.rightSingularVectors.subMatrixColumn(kernel),
      ];
      sum.add(
        right
          .mmul(inverse(left.mmul(right)))
          .mmul(left.mmul(points))
          .mul(value ** depth),
      );
    }
    const net = matrixTo(1).mmul(sum);
    const jet = new Float64Array(6);
    const terms = REGULAR_BASIS.quad.map(
      (basis, k) => (evaluateJet(basis, 0, 0.3, 0.6, jet, 0), [jet[0], net.getRow(k)]),
    );
    const { position } = limitSurfaceOf(under(cage, 'blended(delta: 1)')).evaluate(
      0,
      0.65 / 2 ** depth,
      0.3 / 2 ** depth,
    );
    expectNear(mix(...terms), position, 1e-10);
  });
});

it.each([
  ['catmull_clark', 'catmull_clark(beta: 0.2)', 'catmull_clark(gamma: 0.2)'],
  ['loop', 'loop(alpha: 0.3)', 'loop(alpha: 0.5)'],
  ['blended', 'blended(delta: 0.5)', 'blended(delta: 0.5, delay: 2)'],
])('keeps the cached shapes and masks of %s apart from those of its variants', (...texts) => {
  // The cages share their arrays, by which topology is cached, and their masks at the crease are cached for all cages.
  const creases = [[0, 1, 1.5]];
  const shared = texts[0] === 'loop' ? bipyramid(5, { creases }) : prism(5, { creases });
  const results = [...texts, texts[0]].map((text) => {
    const cage = under(shared, text);
    const tessellator = createTessellator(cage, { level: 1 });
    const { positions } = tessellator.tessellateExactly(cage.positions);
    const deep = limitSurfaceOf(subdivide(cage, 2)).limitOfVertex(0);
    expectNear(limitSurfaceOf(cage).limitOfVertex(0), deep, 1e-14);
    expect(Math.min(...range(positions.length / 3).map((i) => distance(pointAt(positions, i), deep)))).toBeLessThan(
      1e-14,
    );
    return limitSurfaceOf(cage).evaluate(0, 0.01, 0.02).position;
  });
  expect(results[3]).toEqual(results[0]);
  for (const k of [1, 2]) expect(gap(results[k], results[k - 1])).toBeGreaterThan(1e-6);
});
