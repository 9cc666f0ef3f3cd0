import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { energyMatrix } from '../../../src/analysis/energy';
import { CAGE_DEFAULTS, packFaces } from '../../../src/mesh/cage';
import { fitBorders } from '../../../src/modeling/reconstruction/borders';
import { buildControlMesh } from '../../../src/modeling/reconstruction/control-mesh';
import { GeometricEnergy } from '../../../src/modeling/reconstruction/geometric-energy';
import { layoutOf } from '../../../src/modeling/reconstruction/layout';
import { reconstruct } from '../../../src/modeling/reconstruction/reconstruct';
import { seamsOf } from '../../../src/modeling/reconstruction/seams';
import { across, angleBetween, DEGREE } from '../../../src/numerics/directions';
import { dotProduct, times } from '../../../src/numerics/sparse';
import { Cancelled, UNWATCHED } from '../../../src/numerics/task';
import { axisOf, distance, length, magnitudeOf, pointAt, unit } from '../../../src/numerics/vector';
import { createCircle } from '../../../src/splines/circle';
import { pointOnCurve } from '../../../src/splines/curve';
import { fitCurve } from '../../../src/splines/curve-fit';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { arc, CUBE_EDGES, ELL, flat, greatArc, networkOf, polyline, samplesOf, through } from '../../splines/support';
import { closureOf, expectNear } from '../../support/geometry';
import { range } from '../../support/shapes';
import { largest, limitMesh } from './support';

const RING = createCircle([0, 0, 0], 1, [0, 0, 1]);

/** How far the points of curves at `steps` even parameters are from the nearest vertices of a limit mesh. */
const missOf = (curves, steps, { points }) =>
  largest(
    curves.flatMap((curve) => range(steps + 1).map((k) => pointOnCurve(curve, k / steps))),
    (point) =>
      points.reduce(
        (least, other) => (Math.abs(other[0] - point[0]) < 1e-3 ? Math.min(least, distance(point, other)) : least),
        Infinity,
      ),
  );

function halton(index, base) {
  return index === 0 ? 0 : ((index % base) + halton(Math.floor(index / base), base)) / base;
}

describe('the energy', () => {
  it('of a regular patch is that of a thin plate', () => {
    const [size, at] = [6, (i, j) => 6 * j + i];
    const points = range(36).map((k) => [
      (k % size) + Math.floor(k / size) / 2,
      (Math.floor(k / size) * Math.sqrt(3)) / 2,
      0,
    ]);
    const faces = range(25).flatMap((k) => {
      const [i, j] = [k % 5, Math.floor(k / 5)];
      return [
        [at(i, j), at(i + 1, j), at(i, j + 1)],
        [at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)],
      ];
    });
    const cage = { ...CAGE_DEFAULTS, scheme: 'piecewise_loop', positions: flat(points), ...packFaces(faces) };
    const matrix = energyMatrix(cage, { bending: 1 }, UNWATCHED, [24]);
    const energyOf = (height) =>
      dotProduct(Float64Array.from(points, height), times(matrix, Float64Array.from(points, height)));
    const heights = [([x]) => x * x, ([x, y]) => x * y, ([x, y]) => x * x + y * y, ([x, y]) => 1 + 2 * x - y];
    expectNear(
      heights.map(energyOf),
      [1, 0.5, 2, 0].map((share) => share * Math.sqrt(3)),
      1e-10,
    );
    const dense = new Matrix(
      range(36).map((k) => [
        ...times(
          matrix,
          Float64Array.from(points, (_, i) => Number(i === k)),
        ),
      ]),
    );
    const { realEigenvalues } = new EigenvalueDecomposition(dense, { assumeSymmetric: true });
    expect(realEigenvalues.filter((value) => Math.abs(value) > 1e-10)).toHaveLength(9);
  });

  it('in the metric of a flat surface is zero for a tilted plane, however uneven the triangles', () => {
    const { cage } = reconstruct(networkOf([polyline(ELL, { closed: true })]));
    const matrix = new GeometricEnergy(cage, UNWATCHED).about(cage, 0, UNWATCHED);
    const [x, y] = [0, 1].map((axis) => axisOf(cage.positions, axis));
    const heights = x.map((value, i) => 1 + 2 * value - y[i]);
    expect(Math.abs(dotProduct(heights, times(matrix, heights)))).toBeLessThan(1e-10);
    expect(dotProduct(heights, times(energyMatrix(cage, { bending: 1 }, UNWATCHED), heights))).toBeGreaterThan(0.1);
  });
});

describe.each(['parametric', 'geometric'])('a patch with four curves and 61 points, by the %s energy', (energy) => {
  const height = (x, y) => 0.3 * (x * x - y * y) + 0.4 * (1 - x * x) * (1 - y * y);
  const on = (x, y) => [x, y, height(x, y)];
  const sides = [(t) => on(t, -1), (t) => on(1, t), (t) => on(t, 1), (t) => on(-1, t)];
  const curves = sides.map((side) => fitCurve(samplesOf(side, 101, -1, 1), { tolerance: 0, fewest: 8, most: 8 }).curve);
  const network = networkOf(curves);
  const points = flat(range(61).map((i) => on(1.8 * halton(i + 1, 2) - 0.9, 1.8 * halton(i + 1, 3) - 0.9)));
  const errorOf = (mesh) => largest(mesh.points, ([x, y, z]) => z - height(x, y));

  it('misses the bump without the points', () => {
    const { cage } = reconstruct(network, { energy });
    expect(cage.positions).toHaveLength(3 * 325);
    expectNear(errorOf(limitMesh(cage, 3)), 0.4, 0.05);
  });

  it('finds it with them, on the curves and without a flipped triangle, and nearer for more weight', () => {
    const [usual, heavy] = [undefined, 1e4].map((weight) => reconstruct(network, { energy, points, weight }));
    const mesh = limitMesh(usual.cage, 3);
    expect(errorOf(mesh)).toBeLessThan(0.015);
    expect(mesh.facings().every(([, , z]) => z > 0)).toBe(true);
    expect(missOf(curves, 7 * 16, mesh)).toBeLessThan(1e-12);
    expect(heavy.fromPoints.rms).toBeLessThan(usual.fromPoints.rms / 5);
  });

  it('is flat in a flat border', () => {
    const tilted = through((t) => [Math.cos(t), 0.6 * Math.sin(t) + 0.1 * Math.sin(2 * t), 0], 0, 2 * Math.PI);
    const positions = tilted.positions.map((value, i, all) => (i % 3 === 2 ? 1 + all[i - 2] - 2 * all[i - 1] : value));
    const { cage } = reconstruct(networkOf([{ ...tilted, positions }]), { energy });
    expect(largest(limitMesh(cage, 1).points, ([x, y, z]) => 1 + x - 2 * y - z)).toBeLessThan(1e-10);
  });
});

describe('a sphere cut by the twelve arcs of a cube', () => {
  const curves = CUBE_EDGES.map(([a, b]) => {
    const tangents = [unit(across(b, unit(a))), unit(across(a, unit(b)))];
    return fitCurve(
      samplesOf((t) => pointOnCurve(greatArc(a, b), t), 41),
      { tolerance: 0, fewest: 8, most: 8, tangents },
    ).curve;
  });

  it('is closed, round and smooth, and holds its curves', () => {
    const points = range(180).map((i) => {
      const point = [1.8 * halton((i % 30) + 1, 2) - 0.9, 1.8 * halton((i % 30) + 1, 3) - 0.9];
      return unit(point.toSpliced(Math.floor(i / 60), 0, i % 60 < 30 ? 1 : -1));
    });
    const { cage, jumps, residual, cautions } = reconstruct(networkOf(curves), { points: flat(points) });
    const mesh = limitMesh(cage, 1);
    expect(closureOf(mesh)).toMatchObject({ open: [], repeated: 0, euler: 2 });
    expect(missOf(curves, 7 * 4, mesh)).toBeLessThan(1e-10);
    expect(largest(mesh.points, (point) => length(point) - 1)).toBeLessThan(2e-2);
    expect([residual < 1e-12, cautions]).toEqual([true, []]);

    // The tessellation has a normal for each side of a tagged edge.
    const corners = CUBE_EDGES.flat().map(unit);
    const reach = distance(pointOnCurve(curves[0], 0), pointOnCurve(curves[0], 2 / 7)) - 1e-9;
    const splits = Array.from(mesh.splitSources, (source, k) => ({
      isFar: corners.every((corner) => distance(corner, mesh.points[source]) > reach),
      jump: angleBetween(pointAt(mesh.normals, source), pointAt(mesh.normals, mesh.weldedCount + k)),
    }));
    expect(splits.filter(({ isFar }) => isFar).length).toBeGreaterThan(100);
    expect(largest(splits, ({ isFar, jump }) => (isFar ? jump : 0))).toBeLessThan(1e-6);
    expect(jumps.far).toBeLessThan(1e-6);
    expect(jumps.near).toBeGreaterThan(0.9 * largest(splits, ({ jump }) => jump));
    expect(jumps.near).toBeLessThan(DEGREE);
  });

  it('couples nothing across an arc that is sharp', () => {
    const seamsWith = (sharp) => {
      const network = networkOf(curves.with(0, { ...curves[0], sharp }));
      const layout = layoutOf(network);
      const mesh = buildControlMesh(
        network,
        layout,
        fitBorders(network, layout, { tolerance: 1 }, UNWATCHED),
        1,
        UNWATCHED,
      );
      const middles = seamsOf(mesh, layout).map(
        ({ corner, depth }) => depth > 1 && limitSurfaceOf(mesh.cage).limitOfVertex(mesh.cage.faceVertices[corner]),
      );
      return {
        count: middles.length,
        onFirst: middles.some((point) => point && distance(point, pointOnCurve(curves[0], 0.5)) < 0.2),
      };
    };
    expect(seamsWith(false)).toEqual({ count: 12 * 14, onFirst: true });
    expect(seamsWith(true)).toEqual({ count: 11 * 14, onFirst: false });
  });
});

describe('a fair surface', () => {
  const star = through(
    (t) => [Math.cos(t), Math.sin(t), 0].map((part) => part * (1 + 0.3 * Math.cos(3 * t))),
    0,
    2 * Math.PI,
  );
  const band = [
    arc([1, 0, 0], [0, 1, 0], [0, -1, 0]),
    arc([1.3, 0, 0], [0, 1.3, 0], [0, -1.3, 0]),
    polyline([
      [1, 0, 0],
      [1.3, 0, 0],
    ]),
    polyline([
      [0, -1, 0],
      [0, -1.3, 0],
    ]),
  ];
  it.each([
    ['a concave corner', [polyline(ELL, { closed: true })], 3],
    [
      'a long strip',
      [
        polyline(
          [
            [0, 0, 0],
            [20, 0, 0],
            [20, 1, 0],
            [0, 1, 0],
          ],
          { closed: true },
        ),
      ],
      20,
    ],
    ['a bent band', band, 0.75 * Math.PI * 0.69],
    ['three lobes', [star], Math.PI * 1.045],
    [
      'arcs that meet without a corner',
      [arc([1, 0, 0], [0, 1, 0], [-1, 0, 0]), arc([1, 0, 0], [0, -1, 0], [-1, 0, 0])],
      Math.PI,
    ],
    [
      'a seam with a kink',
      [
        RING,
        polyline([
          [-1, 0, 0],
          [0, 0.4, 0],
          [1, 0, 0],
        ]),
      ],
      Math.PI,
    ],
  ])('covers %s once, without a fold', (_, curves, area) => {
    const heights = limitMesh(reconstruct(networkOf(curves)).cage, 2)
      .facings()
      .map(([, , z]) => z / 2);
    expect(Math.min(...heights)).toBeGreaterThan(0);
    expectNear(heights.reduce((sum, part) => sum + part) / area, 1, 5e-3);
  });

  it('makes a cube of sharp lines, and warns of smooth ones', () => {
    const fill = (sharp) => reconstruct(networkOf(CUBE_EDGES.map((ends) => polyline(ends, { sharp }))));
    const [cube, puffed] = [fill(true), fill(false)];
    expect(largest(limitMesh(cube.cage, 1).points, (point) => magnitudeOf(point) - 1)).toBeLessThan(1e-10);
    expect([cube.jumps, cube.cautions]).toEqual([undefined, []]);
    expect(puffed.cautions[0].message).toMatch(/are up to \d+° off any one plane.*as at 7 more/);
  });

  it('warns of a fold', () => {
    const knot = through(
      (t) => [Math.sin(t) + 2 * Math.sin(2 * t), Math.cos(t) - 2 * Math.cos(2 * t), -Math.sin(3 * t)],
      0,
      2 * Math.PI,
    );
    expect(reconstruct(networkOf([knot])).cautions).toMatchObject([{ code: 'folded-surface' }]);
  });
});

describe('points', () => {
  it('draw a disc out into a bulb that overhangs its rim', () => {
    const points = range(120).map((i) => {
      const z = 1 - (1.55 * i) / 120;
      return [Math.sqrt(1 - z * z) * Math.cos(2.4 * i), Math.sqrt(1 - z * z) * Math.sin(2.4 * i), z];
    });
    const { cage, cautions } = reconstruct(networkOf([createCircle([0, 0, -0.6], 0.8, [0, 0, 1])]), {
      points: flat(points),
    });
    expect(cautions).toEqual([]);
    expect(largest(limitMesh(cage, 1).points, (point) => length(point) - 1)).toBeLessThan(0.03);
  });

  it('give the same shape at any size and place', () => {
    const fit = (size, x) =>
      reconstruct(networkOf([createCircle([x, 0, 0], size, [0, 0, 1])]), {
        points: flat([[x + 0.2 * size, 0, size / 2]]),
      }).cage.positions;
    expectNear(
      fit(1e-3, 1e3).map((value, i) => (value - (i % 3 ? 0 : 1e3)) * 1e3),
      fit(1, 0),
      1e-3,
    );
  });

  it('that cannot be reached are a warning, or with a tolerance a shortfall', () => {
    const points = flat([[3, 0, 0]]);
    expect(reconstruct(networkOf([RING]), { points }).cautions[0].message).toContain(
      'The point (3, 0, 0) is 2 from the surface.',
    );
    expect(reconstruct(networkOf([RING]), { points, tolerance: 0.01 }).shortfall).toContain('over the tolerance 0.01');
  });
});

it('says which curve misses the tolerance', () => {
  const { shortfall } = reconstruct(networkOf([RING]), { controlPoints: 8, tolerance: 1e-5 });
  expect(shortfall).toMatch(
    /^With 8 control points the surface misses curve 0 by 0\.000\d+, over the tolerance 0\.00001\./,
  );
});

it('refuses a loop with too many points', () => {
  expect(() => reconstruct(networkOf([polyline(ELL, { closed: true })]), { controlPoints: 102 })).toThrow(
    'over 600 control points round loop 0',
  );
});

it('can be cancelled in each of its stages', () => {
  const run = (step) => reconstruct(networkOf([RING]), { points: flat([[0, 0, 0.5]]) }, { step });
  const stages = new Set();
  run((stage) => stages.add(stage));
  expect([...stages]).toEqual(
    expect.arrayContaining(['Fitting the curves', 'Meshing the loops', 'Fitting to the points']),
  );
  for (const last of stages) {
    const step = (stage) => {
      if (stage === last) throw new Cancelled();
    };
    expect(() => run(step)).toThrow(Cancelled);
  }
});
