import { describe, expect, test } from 'vitest';
import { sitesAt } from '../../../src/analysis/smoothness/site';
import { faceCountOf, vertexCountOf, verticesOfFace } from '../../../src/mesh/cage';
import { topologyOf } from '../../../src/mesh/topology';
import { checkCage } from '../../../src/mesh/validate';
import { distance, gatherPoints, pointAt, weightedSum } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { loftedNetworkOf } from '../../../src/subdivision/lofted/network';
import { stepNetwork } from '../../../src/subdivision/lofted/network-step';
import { subdivide } from '../../../src/subdivision/subdivide';
import { expectNear } from '../../support/geometry';
import { expectOneSurface, measureTolerance } from '../../support/interpolating';
import { lofted, measureCurves, networkPoints, onSphere, path, star } from '../../support/lofted';
import { randomCage } from '../../support/random-cages';
import { eigenvaluesOf, ringMatrix } from '../../support/sectors';
import { bipyramid, cube, grid, jittered, randomNumbers, range, tagged, torus } from '../../support/shapes';

function withEveryEdge(cage) {
  const { edgeCount, edgeVertices } = topologyOf(cage);
  return lofted(
    cage,
    range(edgeCount).map((edge) => path([edgeVertices[2 * edge], edgeVertices[2 * edge + 1]])),
  );
}

/** Curves that wander along unused edges. */
function withRandomCurves(cage, seed) {
  const random = randomNumbers(seed);
  const { edgeCount, edgeVertices, vertexCount } = topologyOf(cage);
  const free = new Set(range(edgeCount));
  const curves = range(4).map(() => {
    const vertices = [Math.floor(random() * vertexCount)];
    for (let steps = 1 + Math.floor(random() * 3); steps > 0; steps--) {
      const ends = range(2 * edgeCount).filter((end) => free.has(end >> 1) && edgeVertices[end] === vertices.at(-1));
      if (ends.length === 0) break;
      const end = ends[Math.floor(random() * ends.length)];
      free.delete(end >> 1);
      vertices.push(edgeVertices[end ^ 1]);
    }
    return path(vertices, { sharp: random() < 0.3 });
  });
  return lofted(
    cage,
    curves.filter(({ vertices }) => vertices.length > 1),
  );
}

const ball = onSphere(subdivide(withEveryEdge(cube()), 2));
const CASES = {
  'a ball with joints of three curves': jittered(ball, 0.02),
  'joints next to each other, among triangles': jittered(withEveryEdge(bipyramid(5)), 0.1),
  'a curve along two sides of one face at a joint': star(5, { size: 3, pairs: [[0, 1]] }).cage,
  'seven curves': star(7, { size: 3 }).cage,
  'two pairs among six curves': star(6, {
    size: 3,
    pairs: [
      [0, 2],
      [1, 4],
    ],
  }).cage,
  'a crease with four curves on one side': star(7, { size: 3, pairs: [[0, 5]], sharp: [0] }).cage,
  'creases that cross and end': star(6, { size: 3, pairs: [[0, 3]], sharp: [0, 1] }).cage,
  'a curve through a vertex of valence 5': star(5, { size: 3, pairs: [[0, 2]], bare: [1, 3, 4] }).cage,
  'a curve that ends on another': star(4, { size: 3, pairs: [[0, 2]], bare: [3] }).cage,
};

function expectSameAfterStep(cage) {
  const [before, after] = [cage, subdivide(cage, 1)].map(limitSurfaceOf);
  for (let patch = 0; patch < before.patchCount; patch++) {
    const { face, corner } = before.patch(patch);
    const size = corner === undefined ? 0.5 : 1;
    const child = after.patchOf(cage.faceOffsets[face] + (corner ?? 0));
    expectNear(
      after.evaluate(child, 0.3, 0.6).position,
      before.evaluate(patch, 0.3 * size, 0.6 * size).position,
      1e-12,
    );
  }
}

describe('lofted Catmull-Clark', () => {
  test.each([
    [3, [0.25, 0.1875, 0.1875]],
    [4, [0.25, 0.25, 0.25, 0.125]],
    [5, [0.25, 0.25, 0.25, 0.22613, 0.22613]],
    [6, [0.25, 0.25, 0.25, 0.25, 0.1875, 0.1875]],
    [7, [0.25, 0.25, 0.25, 0.23762, 0.23762]],
    [8, [0.25, 0.25, 0.25, 0.25, 0.21339, 0.21339]],
  ])('has the spectrum and the centre row of a joint of %i curves', (n, rest) => {
    const matrix = ringMatrix(star(n, { size: 3 }).cage, (cage) => subdivide(cage, 1));
    const spectrum = eigenvaluesOf(matrix).map(([real]) => real);
    expectNear(spectrum.slice(0, 3 + rest.length), [1, 0.5, 0.5, ...rest], 1e-5);
    expectNear(matrix.getRow(0), [9 / 16, ...range(n).flatMap(() => [3 / 8 / n, 1 / 16 / n])], 1e-12);
  });

  test('commutes with the step of the network alone', () => {
    let cage = jittered(withEveryEdge(cube()), 0.2);
    let [points, { stations }] = [networkPoints(cage), loftedNetworkOf(cage)];
    let paths = cage.curves.map(({ vertices }) => vertices);
    for (let level = 1; level <= 5; level++) {
      const step = stepNetwork(stations);
      const next = new Float64Array(3 * step.rows.size);
      for (const [point, { indices, weights }] of step.rows) next.set(weightedSum(points, indices, weights), 3 * point);
      paths = paths.map((own) => own.flatMap((point, k) => (k > 0 ? [step.between(own[k - 1], point), point] : point)));
      [cage, points, stations] = [subdivide(cage, 1), next, step.stations];
      const onCurves = cage.curves.flatMap(({ vertices }) => vertices);
      expectNear(gatherPoints(networkPoints(cage), onCurves), gatherPoints(points, paths.flat()), 1e-13);
    }
  });

  test('is the bicubic spline where two curves cross on a grid, or a curve meets the boundary', () => {
    const plain = grid(6, 6);
    const cage = lofted(plain, [path(range(7).map((i) => 21 + i)), path(range(7).map((j) => 3 + 7 * j))]);
    expectNear(subdivide(cage, 1).positions, subdivide(plain, 1).positions, 1e-14);
    expect(measureCurves(cage).gap).toBeLessThan(1e-14);
  });

  test('holds closed curves', () => {
    const plain = jittered(torus(5, 4), 0.1);
    const cage = lofted(plain, [path(range(5), { closed: true }), path([0, 5, 10, 15], { closed: true })]);
    expect(measureCurves(subdivide(cage, 1)).gap).toBeLessThan(1e-14);
  });

  test.each(Object.entries(CASES))('holds its curves with %s', (_, cage) => {
    const { gap, jump } = measureCurves(cage);
    expect(gap).toBeLessThan(1e-13);
    expect(jump).toBeLessThan(1e-10);
    expectSameAfterStep(cage);
    expectOneSurface(cage, 2);
  });

  test('holds random curves among any tags, faces and boundaries', () => {
    const cages = range(20)
      .map((seed) => withRandomCurves(randomCage(seed, { scheme: 'lofted' }), seed))
      .filter((cage) => checkCage(cage).every(({ severity }) => severity !== 'error'));
    expect(cages.length).toBeGreaterThan(2);
    for (const cage of cages) {
      expect(measureCurves(cage, [0, 0.3]).gap).toBeLessThan(1e-13);
      expectSameAfterStep(cage);
    }
  });

  test.each(Object.entries(CASES).filter(([name]) => !name.startsWith('creases')))(
    'has the normal at a joint that the surface tends to, with %s',
    (_, cage) => {
      const surface = limitSurfaceOf(cage);
      for (const face of range(faceCountOf(cage)).filter((own) => verticesOfFace(cage, own)[0] === 0)) {
        const [at, near] = [0, 2 ** -70].map((t) => surface.evaluate(surface.patchOf(face), t, 0.7 * t));
        expectNear(at.normal, near.normal, 1e-6);
        expectNear(surface.limitOfVertex(0), near.position, 1e-9);
      }
    },
  );

  test.each([3, 5])('halves the distances at a joint of %i curves', (n) => {
    const surface = limitSurfaceOf(star(n).cage);
    const reach = (level) => distance(surface.evaluate(0, 2 ** -level, 0).position, surface.limitOfVertex(0));
    expectNear(reach(10) / reach(9), 0.5, 0.005);
  });

  test('has second derivatives, and weights for them, beside a joint', () => {
    const { cage } = star(5);
    const surface = limitSurfaceOf(cage);
    const [point, weights] = [surface.evaluate(0, 0.1, 0.2), surface.weightsAt(0, 0.1, 0.2)];
    const [ahead, behind] = [1e-6, -1e-6].map((h) => surface.evaluate(0, 0.1 + h, 0.2));
    expectNear(
      point.duu,
      ahead.du.map((x, k) => (x - behind.du[k]) / 2e-6),
      1e-7,
    );
    expectNear(
      point.duv,
      ahead.dv.map((x, k) => (x - behind.dv[k]) / 2e-6),
      1e-7,
    );
    for (const key of ['duu', 'duv', 'dvv'])
      expectNear(weightedSum(cage.positions, weights.vertices, weights[key]), point[key], 1e-11);
  });

  test('stays within the overshoot that its hulls allow for', () => {
    for (const cage of Object.values(CASES)) {
      for (const [u, v] of [
        [0.1, 0.1],
        [0.5, 0],
        [0.5, 0.5],
        [0.2, 0.9],
      ]) {
        const { position } = limitSurfaceOf(cage).weightsAt(0, u, v);
        expect(position.reduce((sum, weight) => sum + Math.max(0, -weight), 0)).toBeLessThan(0.5);
      }
    }
  });

  test('meets a tolerance round a joint', () => {
    expect(measureTolerance(star(5, { size: 2 }).cage, 0.01, 11).largest).toBeLessThanOrEqual(0.01);
  });

  test('is not taken for Catmull-Clark by the lab', () => {
    expect(() => sitesAt(star(5).cage, 0)).toThrow('lies on a curve');
  });

  test('samples levels 0 and 4 as it evaluates', () => {
    expectOneSurface(CASES['joints next to each other, among triangles'], 0);
    expectOneSurface(CASES['seven curves'], 4, 17);
  });

  test('makes a crease of a sharp curve, also after a step, without tags', () => {
    const fine = subdivide(lofted(grid(4, 4), [path([10, 11, 12, 13, 14], { sharp: true })]), 1);
    const creased = tagged(grid(4, 4), { creases: range(4).map((k) => [10 + k, 11 + k, Infinity]) });
    expectNear(fine.positions, subdivide(creased, 1).positions, 1e-14);
    expect(fine.creases.sharpness).toHaveLength(0);
    expect(vertexCountOf(fine)).toBe(81);
    expectNear(limitSurfaceOf(fine).limitOfVertex(10), pointAt(creased.positions, 10), 1e-14);
  });
});

describe('curves that lofted cannot take', () => {
  const at = (index) => ({ kind: 'vertex', index });
  const first = { kind: 'path', index: 0 };
  test.each([
    ['curve-turns-in-face', at(12), lofted(grid(4, 4), [path([10, 11, 12, 17, 22])])],
    [
      'curves-touch',
      at(0),
      star(6, {
        pairs: [
          [0, 2],
          [3, 5],
        ],
      }).cage,
    ],
    [
      'curves-touch',
      at(0),
      star(6, {
        pairs: [
          [0, 4],
          [1, 3],
        ],
        sharp: [0],
      }).cage,
    ],
    ['partly-lofted', at(12), lofted(grid(4, 4), [path([10, 11, 12])])],
    ['crowded-curve', at(0), star(6, { pairs: [[0, 2]], bare: [1, 3, 4, 5] }).cage],
    ['semi-sharp-curve', at(0), lofted(tagged(star(3).cage, { creases: [[0, 1, 2]] }), [path([0, 1])])],
    ['too-large', at(0), star(129, { size: 1 }).cage],
    ['missing-edge', first, lofted(grid(4, 4), [path([0, 6])])],
    ['index-out-of-range', first, lofted(grid(4, 4), [path([0, 99])])],
    ['bad-path', first, lofted(grid(4, 4), [path([0, 1, 0])])],
    ['idle-curve', first, { ...grid(4, 4), curves: [path([0, 1])] }],
    ['non-manifold-loft', at(4), lofted(bowTie(), [path([0, 1])])],
  ])('%s', (code, element, cage) => {
    expect(checkCage(cage)[0]).toMatchObject({ code, element });
  });
});

function bowTie() {
  return { ...grid(2, 2), faceOffsets: Int32Array.of(0, 4, 8), faceVertices: Int32Array.of(0, 1, 4, 3, 4, 5, 8, 7) };
}
