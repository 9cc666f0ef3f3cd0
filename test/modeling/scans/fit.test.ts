import { describe, expect, it } from 'vitest';
import { vertexCountOf } from '../../../src/mesh/cage';
import { featuresOf } from '../../../src/mesh/features';
import { triangulate } from '../../../src/mesh/triangulate';
import { checkCage } from '../../../src/mesh/validate';
import { Cancelled, UNWATCHED } from '../../../src/numerics/task';
import { diagonalOf, pointAt } from '../../../src/numerics/vector';
import { SCAN_OPERATIONS } from '../../../src/operations/scans';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { subdivide } from '../../../src/subdivision/subdivide';
import { expectNear } from '../../support/geometry';
import { seededPoints } from '../../support/mesh-distance';
import { distancesBetween, distancesOfPoints, fineMeshOf, foldedEdges, polygonsOf } from '../../support/scan-distance';
import { cube, grid, jittered, moved, range } from '../../support/shapes';

const [fit, compare] = SCAN_OPERATIONS.map(
  ({ call }) =>
    (args, task = UNWATCHED) =>
      call(args, { task }),
);
const codesOf = ({ remarks }) => remarks.map(({ code }) => code);
const cloudOf = (points) => ({ kind: 'points', positions: Float64Array.from(points.flat()) });
const sampled = (cage, count = 600) => seededPoints(limitSurfaceOf(cage), count);
const meshOf = (cage) => fineMeshOf(cage, 15_000);
const mapped = (shape, map) => ({ ...shape, positions: shape.positions.map(map) });
const polygons = (cage, levels) => ({ ...subdivide(cage, levels), scheme: 'bilinear' });

const lump = moved(cube({ creases: [[0, 1, Infinity]] }), 7, [1.6, 1.3, 1.5]);

describe('moving a cage', () => {
  it.each([
    ['catmull_clark', lump],
    ['loop', triangulate(lump)],
  ])('finds the %s surface that a cloud came from, and keeps tags and pins', (scheme, shape) => {
    const truth = { ...shape, scheme };
    const cage = moved(jittered(truth, 0.15), 0, pointAt(truth.positions, 0));
    const outcome = fit({ target: cloudOf(sampled(truth)), cage, pinned: [0] });
    expect(distancesOfPoints(cloudOf(sampled(truth, 300)).positions, meshOf(outcome.shape)).rms).toBeLessThan(3e-4);
    expect(outcome.shape).toMatchObject({ faceVertices: cage.faceVertices, creases: cage.creases });
    expect(pointAt(outcome.shape.positions, 0)).toEqual(pointAt(cage.positions, 0));
    expect(codesOf(outcome)).toEqual([]);
  });

  it('gives the same at any size and place, and every time', () => {
    const [target, cage] = [cloudOf(sampled(lump, 200)), cube()];
    const { positions } = fit({ target, cage }).shape;
    expect(fit({ target: structuredClone(target), cage }).shape.positions).toEqual(positions);
    const far = (value) => 1e-9 * value + 1e-3;
    const shrunk = fit({ target: mapped(target, far), cage: mapped(cage, far) }).shape.positions;
    expectNear([...shrunk.map((value) => 1e9 * (value - 1e-3))], [...positions], 1e-3);
  });

  it('fetches a cage from afar and refines it until the tolerance holds', () => {
    const truth = subdivide(moved(cube(), 7, [2, 2, 2]), 1);
    const target = polygons(moved(truth, 0, [-0.9, -0.9, -0.9]), 3);
    const outcome = fit({ target, cage: mapped(cube(), (value) => 50 * value + 400), tolerance: 0.01 });
    expect(codesOf(outcome)).toEqual([]);
    expect(vertexCountOf(outcome.shape)).toBeGreaterThan(8);
    const { max } = distancesBetween(meshOf(outcome.shape), polygonsOf(target), 500);
    expect(max * diagonalOf(target.positions)).toBeLessThan(0.01);
  });

  it.each([0.01, 100])('reaches a few points in units %d times those of the cage', (unit) => {
    const target = mapped(cloudOf(sampled(cube(), 60)), (value) => unit * value);
    const { shape } = fit({ target, cage: cube() });
    const truth = mapped(cube(), (value) => unit * value);
    expect(distancesBetween(meshOf(shape), meshOf(truth), 200).max).toBeLessThan(0.01);
  });

  it('reports a tolerance that it may not refine for', () => {
    const outcome = fit({ target: cloudOf(sampled(lump, 200)), cage: cube(), tolerance: 1e-3, vertices: 20 });
    expect(outcome.remarks).toMatchObject([{ severity: 'error', code: 'missed-tolerance' }]);
    expect(outcome.report.maxError).toBeGreaterThan(1e-3);
  });

  it('ignores strays, and leaves alone what a partial cloud does not show', () => {
    const ball = subdivide(cube(), 1);
    const top = sampled(
      mapped(ball, (value) => 1.05 * value),
      3000,
    ).filter(([, , z]) => z > 0.2);
    const outcome = fit({ target: cloudOf([...top, [3, 3, 3], [-3, 2, 4]]), cage: ball });
    expect(codesOf(outcome)).toEqual(['partial-target', 'stray-points']);
    expect(distancesOfPoints(cloudOf(top.slice(0, 200)).positions, meshOf(outcome.shape)).max).toBeLessThan(1e-3);
    expect(Math.min(...sampled(outcome.shape).map(([, , z]) => z))).toBeCloseTo(-0.84, 0.7);
  });

  it('leaves out what lies beyond a pinned boundary', () => {
    const cage = grid(3, 3, () => 0);
    const pinned = range(16).filter((vertex) =>
      pointAt(cage.positions, vertex).some((value, axis) => axis < 2 && value % 3 === 0),
    );
    const lifted = moved(cage, 5, [1, 1, 0.5]);
    const outside = range(100).map((i) => [4 + (i % 10) / 10, i / 33, 1]);
    const outcome = fit({ target: cloudOf([...sampled(lifted, 300), ...outside]), cage, pinned });
    expect(codesOf(outcome)).toEqual(['beyond-boundary']);
    expect(distancesOfPoints(cloudOf(sampled(lifted, 100)).positions, meshOf(outcome.shape)).max).toBeLessThan(3e-4);
  });

  it("draws a boundary to the target's", () => {
    const target = polygons(
      grid(3, 3, (i, j) => (i * j) / 9),
      3,
    );
    const { shape } = fit({
      target,
      cage: mapped(
        grid(3, 3, () => 0),
        (value) => 0.8 * value + 0.5,
      ),
    });
    expect(distancesBetween(meshOf(shape), polygonsOf(target), 500).max).toBeLessThan(3e-3);
  });
});

describe('making a cage', () => {
  it.each(['loop', 'catmull_clark'])(
    'tags the sharp rim of a dome under %s, and reports its true distance',
    (scheme) => {
      const rim = [0, 1, 3, 2].map((vertex, k, all) => [vertex, all[(k + 1) % 4], Infinity]);
      const target = polygons(cube({ creases: rim }), 4);
      const outcome = fit({ target, vertices: 30, scheme });
      const { shape, report } = outcome;
      expect([shape.scheme, vertexCountOf(shape), ...codesOf(outcome), ...checkCage(shape)]).toEqual([scheme, 30]);
      const { creases, closed } = featuresOf(shape);
      expect(closed && creases.length > 3).toBe(true);
      for (const { from } of creases) expect(limitSurfaceOf(shape).limitOfVertex(from)[2]).toBeCloseTo(-1, 1);

      const mesh = meshOf(shape);
      const { rms } = distancesBetween(mesh, polygonsOf(target), 1500);
      expect(rms).toBeLessThan(1.5e-3);
      expect(report.deviation.rms / rms / Math.hypot(1.83, 1.83, 1.84)).toBeCloseTo(1, 0.6);
      expect(foldedEdges(mesh)).toBe(0);
    },
  );

  it('meets a tolerance on an open mesh', () => {
    const target = polygons(grid(3, 3), 3);
    const outcome = fit({ target, tolerance: 0.02 });
    expect(codesOf(outcome)).toEqual([]);
    expect(vertexCountOf(outcome.shape)).toBeLessThan(100);
    expect(distancesBetween(meshOf(outcome.shape), polygonsOf(target), 1000).max * 3 * Math.SQRT2).toBeLessThan(0.02);
  });

  it.each([{ vertices: 4 }, { vertices: 12, smoothing: 1000 }])(
    'does not let fairing shrink a cage with %j',
    (options) => {
      const target = polygons(cube(), 3);
      const { shape } = fit({ target, ...options });
      expect(distancesBetween(meshOf(shape), polygonsOf(target), 300).rms).toBeLessThan(0.06);
    },
  );

  it('uses no more vertices than an exact result needs', () => {
    const { shape } = fit({ target: cube({ scheme: 'bilinear' }), vertices: 100 });
    expectNear([...shape.positions.map(Math.abs)], Array(24).fill(1), 1e-9);
  });

  it('can be cancelled at any stage', () => {
    for (const stage of [/Cleaning/, /Simplifying/, /Fitting/]) {
      const step = (name, fraction) => {
        expect(fraction >= 0 && fraction <= 1).toBe(true);
        if (stage.test(name)) throw new Cancelled();
      };
      expect(() => fit({ target: polygons(cube(), 2), vertices: 20 }, { step })).toThrow(Cancelled);
    }
  });
});

describe('comparing', () => {
  const sheet = grid(2, 2, () => 0);

  it('measures both ways, and returns the cage itself', () => {
    const block = cube({ scheme: 'bilinear' });
    const { shape, report } = compare({ cage: block, target: mapped(block, (value) => 1.5 * value) });
    expect(shape).toBe(block);
    expect(report.deviation.max).toBeCloseTo(Math.sqrt(0.75), 9);
    expectNear([...report.deviation.at(Float64Array.of(0, 0, 1))], [0.5], 1e-12);
  });

  it('takes untagged triangles for polygons, unless told otherwise', () => {
    const [cage, target] = [cube({ scheme: 'bilinear' }), triangulate(cube())];
    expect(compare({ cage, target }).report.maxError).toBeLessThan(1e-12);
    expect(compare({ cage, target, surface: 'limit' }).report.maxError).toBeGreaterThan(0.3);
  });

  it('leaves out only what an exact part does not show', () => {
    const part = mapped({ ...sheet, scheme: 'bilinear' }, (value, i) => (i % 3 < 2 ? 0.49 + 0.51 * value : 0));
    expect(compare({ cage: sheet, target: part }).remarks[0].message).toMatch(/near 7\d%/);
  });

  it('reports a fold', () => {
    const outcome = compare({ cage: moved(sheet, 4, [9, 1, 0]), target: cloudOf([[1, 1, 0]]) });
    expect(codesOf(outcome)).toContain('folded-surface');
  });
});

it.each([
  ['needs-cage', { target: cloudOf(sampled(lump, 10)) }],
  ['empty-cage', { target: lump, cage: mapped(cube(), () => 1) }],
  ['bad-tolerance', { target: lump, tolerance: 0 }],
  ['empty-target', { target: mapped(cube({ scheme: 'bilinear' }), (value, i) => (i % 3 ? 0 : value)) }],
  [
    'too-few-vertices',
    {
      target: polygons(
        grid(6, 6, () => 0),
        1,
      ),
      vertices: 2,
    },
  ],
  ['conflicting-arguments', { target: lump, cage: cube(), scheme: 'loop' }],
  ['conflicting-arguments', { target: lump, cage: cube(), vertices: 100 }],
  ['conflicting-arguments', { target: lump, cage: cube(), pinned: range(8) }],
])('refuses with %s', (code, args) => {
  expect(() => fit(args)).toThrow(expect.objectContaining({ code }));
});
