import { describe, expect, it } from 'vitest';
import { packFaces, packTags, vertexCountOf, verticesOfFace } from '../../../src/mesh/cage';
import { curveVerticesOf } from '../../../src/mesh/schemes/curve-vertices';
import { checkCage } from '../../../src/mesh/validate';
import { angleBetween, DEGREE } from '../../../src/numerics/directions';
import { UNWATCHED } from '../../../src/numerics/task';
import { distance, length, pointAt, scale, subtract, unit } from '../../../src/numerics/vector';
import { createCircle } from '../../../src/splines/circle';
import { pointOnCurve } from '../../../src/splines/curve';
import { createNetwork } from '../../../src/splines/networks/build';
import { attachCurves } from '../../../src/subdivision/combined/attach';
import { baseNetOf } from '../../../src/subdivision/combined/net';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { subdivide } from '../../../src/subdivision/subdivide';
import { createTessellator } from '../../../src/subdivision/tessellator';
import { tessellateToTolerance } from '../../../src/surface/adaptive';
import { border, cageOf, curveOf, grid, octahedron, OCTAHEDRON_FACES, OCTAHEDRON_POINTS, pathOn } from './cases';

const ripple = (u) => 1 + 0.05 * Math.sin(2 * Math.PI * u) ** 2;
const wavy = (x, y) => 0.4 * Math.sin(1.3 * x) * Math.cos(0.9 * y) + 0.03 * Math.sin(7 * x + 5 * y);
const PLACES = [
  [0.3, 0.6],
  [0, 0.37],
  [0.81, 1],
  [1e-5, 3e-5],
  [0.999, 0.02],
  [1, 1],
  [0, 0],
];
const sheet = (sharp = false) =>
  grid({ size: 4, height: wavy, lines: [...border(4), [0, 2, 4, 2, sharp], [1, 0, 1, 4]] });

function measure(cage, level) {
  const fine = subdivide(cage, level);
  const at = (vertex) => pointAt(fine.positions, vertex);
  const radii = Array.from({ length: vertexCountOf(fine) }, (_, vertex) => length(at(vertex)));
  const gaps = fine.curves.flatMap(({ vertices, source }) =>
    vertices.map((vertex, k) => distance(at(vertex), pointOnCurve(source.curve, source.intervals[2 * k]))),
  );
  const kinks = curveVerticesOf(fine)
    .filter(({ kind }) => kind === 'regular')
    .map(({ vertex, spokes, neighbours }) => {
      const [a, b] = neighbours.filter((_, k) => !spokes[k]).map(at);
      return angleBetween(subtract(at(vertex), a), subtract(b, at(vertex))) / DEGREE;
    });
  return {
    count: radii.length,
    gap: Math.max(...gaps),
    least: Math.min(...radii),
    most: Math.max(...radii),
    kink: Math.max(...kinks),
  };
}

function expectNear(value, reference, within) {
  expect(Math.abs(value - reference)).toBeLessThanOrEqual(within);
}

function eachPlace(surface, visit) {
  for (let patch = 0; patch < surface.patchCount; patch++) {
    for (const [u, v] of PLACES) visit(surface.evaluate(patch, u, v), patch, u, v);
  }
}

describe('the step of combined', () => {
  it.each([
    [1, 26, 1.953e-1, 1e-4, 1.12074, 1.19526, 40.93],
    [4, 1538, 3.21e-3, 1e-6, 1.00253, 1.01417, 5.16],
    [5, 6146, 8.03e-4, 1e-7, 1.00063, 1.01224, 2.69],
    [6, 24578, 2.008e-4, 1e-7, 1.00016, 1.01176, 1.38],
  ])('gives the reference values on three circles at level %i', (level, count, gap, digit, least, most, kink) => {
    const found = measure(octahedron(), level);
    expect(found.count).toBe(count);
    expectNear(found.gap, gap, digit);
    expectNear(found.least, least, 1e-5);
    expectNear(found.most, most, 1e-5);
    expectNear(found.kink, kink, 0.01);
  });

  it('finds detail that is finer than the cage', () => {
    const rippled = octahedron({ radius: ripple });
    const plain = subdivide(octahedron(), 1).positions;
    subdivide(rippled, 1).positions.forEach((value, i) => expectNear(value, plain[i], 1e-12));
    const { most, kink } = measure(rippled, 6);
    expectNear(most, 1.0504, 1e-5);
    expectNear(kink, 1.5, 0.01);
  });

  it('leaves a crease along sharp curves', () => {
    expectNear(measure(octahedron({ radius: ripple, sharp: true }), 6).kink, 45.5, 0.1);
  });

  it('commutes with affine maps', () => {
    const map = (points) =>
      points.map((_, i) => [2, -1, 0.5][i % 3] * points[i] + 0.3 * points[i - (i % 3) + ((i + 1) % 3)] + (i % 3));
    const cage = sheet();
    const curves = cage.curves.map((path) => {
      const { curve } = path.source;
      return { ...path, source: { ...path.source, curve: { ...curve, positions: map(curve.positions) } } };
    });
    const expected = map(subdivide(cage, 2).positions);
    subdivide({ ...cage, curves, positions: map(cage.positions) }, 2).positions.forEach((value, i) =>
      expectNear(value, expected[i], 1e-12),
    );
  });

  it('takes d from the control points by default, also where two curves run side by side', () => {
    const cage = grid({ size: 4, height: wavy, lines: [...border(4), [0, 1, 4, 1], [0, 2, 4, 2]] });
    const { points, spans, level } = baseNetOf(cage);
    const inner = [...spans].filter(
      ([corner, { span, from }]) => level.topology.twin[corner] >= 0 && !span.ends[from].isJunction,
    );
    expect(inner).toHaveLength(12);
    for (const [corner, { span, from }] of inner) {
      const at = 3 * level.topology.cornerVertex[corner] + 2;
      expectNear(points[at - 15] - 2 * points[at] + points[at + 15], span.ends[from].across[2], 1e-13);
    }
  });
});

describe('the surface of combined', () => {
  it('reproduces a quadric round an outward corner', () => {
    const height = (x, y) => x * x + x * y - (y * y) / 2;
    const cage = grid({
      size: 4,
      height,
      control: (x, y) => height(x, y) - 1 / 6,
      across: (_x, _y, alongX) => (alongX ? -1 : 2),
      keep: (x, y) => x < 2 || y > 1,
      lines: [
        [0, 0, 2, 0],
        [2, 0, 2, 2],
        [2, 2, 4, 2],
        [4, 2, 4, 4],
        [0, 4, 4, 4],
        [0, 0, 0, 4],
      ],
    });
    eachPlace(limitSurfaceOf(cage), ({ position: [x, y, z], normal }) => {
      expectNear(z, height(x, y), 1e-10);
      expect(angleBetween(normal, [-2 * x - y, y - x, 1])).toBeLessThan(1e-7);
    });
  });

  it('reproduces a bicubic spline from a knot line that is one cubic, with d linear along it', () => {
    const spline = (y) => 0.01 * y ** 3 - 0.05 * Math.max(y - 4, 0) ** 3;
    const bend = (y) => 0.06 * y - 0.3 * Math.max(y - 4, 0);
    const height = (x, y) => (1 + x) * spline(y) + 0.002 * x ** 3 * y;
    const cage = grid({
      size: 8,
      height,
      control: (x, y) => height(x, y) - ((1 + x) * bend(y) + 0.012 * x * y) / 6,
      lines: [...border(8), [0, 4, 8, 4]],
    });
    const surface = limitSurfaceOf(cage);
    for (const face of [27, 28, 35, 36]) {
      for (const [u, v] of PLACES) {
        const {
          position: [x, y, z],
          duu,
          dvv,
        } = surface.evaluate(face, u, v);
        expectNear(z, height(x, y), 1e-12);
        expectNear(duu[2], 0.012 * x * y, 1e-6);
        expectNear(dvv[2], (1 + x) * bend(y), 1e-6);
      }
    }
  });

  it.each([false, true])('holds its curves, and has one normal along them unless sharp is %s', (sharp) => {
    const surface = limitSurfaceOf(sheet(sharp));
    const angles = [0.03, 0.3, 0.5, 0.77].map((u) => {
      const [below, on, above] = [
        [6, 1 - 1e-9],
        [10, 0],
        [10, 1e-9],
      ].map(([face, v]) => surface.evaluate(face, u, v));
      for (const { position } of [below, on, above])
        expect(distance(position, [2 + u, 2, wavy(2 + u, 2)])).toBeLessThan(5e-9);
      return (
        angleBetween(surface.evaluate(6, u, 1 - 2 ** -11).normal, surface.evaluate(10, u, 2 ** -11).normal) / DEGREE
      );
    });
    expect(Math.max(...angles) > (sharp ? 5 : 0.1)).toBe(sharp);
  });

  it('has the derivatives of its points', () => {
    const surface = limitSurfaceOf(octahedron({ radius: ripple }));
    for (const [u, v] of [
      [0.3, 0.07],
      [0.9, 0.6],
      [0.04, 0.8],
      [0.7, 0.95],
    ]) {
      const point = surface.evaluate(1, u, v);
      const slope = (key, a, b) =>
        scale(subtract(surface.evaluate(1, u + a, v + b)[key], surface.evaluate(1, u - a, v - b)[key]), 5e5);
      for (const [key, of, a, b] of [
        ['du', 'position', 1e-6, 0],
        ['dv', 'position', 0, 1e-6],
        ['duu', 'du', 1e-6, 0],
        ['duv', 'du', 0, 1e-6],
        ['dvv', 'dv', 0, 1e-6],
      ]) {
        expect(distance(point[key], slope(of, a, b))).toBeLessThan(1e-5);
      }
    }
  });

  it('stays the same under subdivide, with unequal intervals too', () => {
    const cage = sheet(true);
    const uneven = curveOf((t) => [3 * t + t * t, 0, wavy(3 * t + t * t, 0)]);
    cage.curves[0] = pathOn(cage.curves[0].vertices, uneven, {
      stops: [0, 1, 2, 3, 4].map((x) => Math.sqrt(2.25 + x) - 1.5),
    });
    const [coarse, fine] = [cage, subdivide(cage, 1)].map(limitSurfaceOf);
    for (const face of [0, 1, 5, 10, 15]) {
      for (const [u, v] of PLACES) {
        expect(
          distance(fine.evaluate(4 * face, u, v).position, coarse.evaluate(face, u / 2, v / 2).position),
        ).toBeLessThan(1e-10);
      }
    }
    expect(distance(coarse.limitOfVertex(8), coarse.evaluate(7, 0, 0).position)).toBeLessThan(1e-13);
    expect(distance(coarse.limitOfVertex(7), coarse.evaluate(6, 0, 0).position)).toBeLessThan(1e-13);
  });

  it.each([
    ['a closed cage', () => octahedron(), 1],
    ['a finer level', () => octahedron(), 3],
    ['an open cage with a crease', () => sheet(true), 2],
  ])('is sampled as it is evaluated, for %s', (_, make, level) => {
    const cage = make();
    const tessellator = createTessellator(cage, { level });
    const { positions, normals } = tessellator.tessellateExactly(cage.positions);
    const { patches, parameters } = tessellator.layout.locate();
    patches.forEach((patch, vertex) => {
      if (level > 1 && vertex % 5 > 0) return;
      const { position, normal } = limitSurfaceOf(cage).evaluate(
        patch,
        parameters[2 * vertex],
        parameters[2 * vertex + 1],
      );
      expect(distance(position, pointAt(positions, vertex))).toBeLessThan(1e-11);
      expect(angleBetween(normal, pointAt(normals, vertex)) / DEGREE).toBeLessThan(0.02);
    });
  });

  it('is the limit of its steps where extraordinary vertices, odd faces and tags lie near the curves', () => {
    const plain = grid({
      size: 5,
      height: (x, y) => 0.002 * x ** 4 - 0.01 * x * y ** 3,
      lines: [...border(5), [0, 1, 5, 1]],
    });
    const faces = Array.from({ length: 25 }, (_, face) => [...verticesOfFace(plain, face)]);
    const [a, b, c, d] = faces[11];
    faces.splice(11, 1, [a, b, c], [a, c, d]);
    const cage = { ...plain, ...packFaces(faces), creases: packTags([15, 16, 16, 22], [1.5, Infinity]) };
    const surface = limitSurfaceOf(cage);
    const fine = subdivide(cage, 3);
    const bare = limitSurfaceOf({ ...fine, scheme: 'sabin', curves: undefined });
    const tessellator = createTessellator(cage, { level: 1 });
    const { positions, normals } = tessellator.tessellateExactly(cage.positions);
    const { patches, parameters } = tessellator.layout.locate();
    patches.forEach((patch, vertex) => {
      const { position, normal } = surface.evaluate(patch, parameters[2 * vertex], parameters[2 * vertex + 1]);
      expect(distance(position, pointAt(positions, vertex))).toBeLessThan(1e-11);
      expect(angleBetween(normal, pointAt(normals, vertex)) / DEGREE).toBeLessThan(0.02);
    });
    for (const vertex of [13, 14, 15, 16, 19, 20, 22]) {
      expect(
        distance(pointAt(positions, tessellator.layout.vertexAt(vertex)), bare.limitOfVertex(vertex)),
      ).toBeLessThan(1e-12);
    }
  });

  it('holds the edges of a box of sharp curves', () => {
    const corners = Array.from({ length: 8 }, (_, k) => [k & 1, (k >> 1) & 1, k >> 2].map((bit) => 2 * bit - 1));
    const arc = (a, b, t) => unit(corners[a].map((value, axis) => value + t * (corners[b][axis] - value)));
    const edges = corners.flatMap((_, a) => [1, 2, 4].filter((bit) => !(a & bit)).map((bit) => [a, a | bit]));
    const faces = [
      [0, 2, 3, 1],
      [4, 5, 7, 6],
      [0, 1, 5, 4],
      [2, 6, 7, 3],
      [0, 4, 6, 2],
      [1, 3, 7, 5],
    ];
    const paths = edges.map(([a, b]) =>
      pathOn(
        [a, b],
        curveOf((t) => arc(a, b, t)),
        { sharp: true },
      ),
    );
    const surface = limitSurfaceOf(cageOf(corners, faces, paths));
    for (const u of [0, 1e-4, 0.3, 0.999]) {
      expect(distance(surface.evaluate(1, u, 1e-10).position, arc(4, 5, u))).toBeLessThan(1e-8);
    }
  });

  it('claims neither weights nor a certain tolerance', () => {
    const surface = limitSurfaceOf(grid({ size: 1, height: (x, y) => x * y, lines: border(1) }));
    expect(() => surface.weightsAt(0, 0.5, 0.5)).toThrow(/depends on the curves too/);
    expect(tessellateToTolerance(surface, { tolerance: 0.1 }).estimated).toBe(true);
  });
});

describe('the checks of combined', () => {
  const firstFault = (cage) => checkCage(cage).find(({ severity }) => severity === 'error');
  const withLines = (lines) => grid({ size: 4, height: wavy, lines });

  it.each([
    [border(4).slice(1), /on the boundary but on no curve/],
    [[...border(4), [0, 2, 2, 2]], /vertex 12: a curve ends there without meeting another/],
    [[...border(4), [0, 2, 4, 2], [1, 0, 1, 2]], /vertex 11: a curve ends there, which it may only do on a boundary/],
    [[...border(4), [0, 2, 4, 2], [1, 0, 1, 2], [1, 2, 1, 4]], /vertex 11: 3 curves meet there/],
  ])('names the vertex and the reason', (lines, message) => {
    expect(firstFault(withLines(lines)).message).toMatch(message);
  });

  it('lets curves end on a crease, and holds them', () => {
    const surface = limitSurfaceOf(withLines([...border(4), [0, 2, 4, 2, true], [1, 0, 1, 2]]));
    expect(distance(surface.evaluate(5, 1e-9, 0.9).position, [1, 1.9, wavy(1, 1.9)])).toBeLessThan(1e-8);
    expect(distance(surface.evaluate(9, 0.01, 1e-9).position, [1.01, 2, wavy(1.01, 2)])).toBeLessThan(1e-8);
  });

  it('refuses intervals that skip or are too uneven', () => {
    const cage = withLines(border(4));
    const [path, ...others] = cage.curves;
    const along = (intervals) => ({
      ...cage,
      curves: [{ ...path, source: { ...path.source, intervals: Float64Array.from(intervals) } }, ...others],
    });
    expect(firstFault(along([0, 0.2, 0.3, 0.5, 0.5, 0.7, 0.7, 1]))).toMatchObject({
      code: 'bad-path',
      element: { kind: 'path', index: 0 },
    });
    expect(() => subdivide(along([0, 0.01, 0.01, 0.02, 0.02, 0.99, 0.99, 1]), 1)).toThrow(/very unequal parts/);
  });

  it('gives the gap between curves that miss each other', () => {
    expect(() => limitSurfaceOf(octahedron({ radius: () => 1.002 }))).toThrow(/miss each other by 0\.002/);
  });
});

describe('attachCurves', () => {
  function attached(radius) {
    const circles = [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map((normal, k) => createCircle([0, 0, 0], k ? 1 : radius, normal));
    const { network } = createNetwork(
      circles.map((curve) => ({ curve })),
      {},
      UNWATCHED,
    );
    const vertexAt = (junction) =>
      OCTAHEDRON_POINTS.findIndex((point) => distance(point, pointAt(network.junctions, junction)) < 0.1);
    const paths = network.edges.map(({ start, end }) => [start, end].map(vertexAt));
    return attachCurves(cageOf(OCTAHEDRON_POINTS, OCTAHEDRON_FACES, undefined), network, paths);
  }

  it('joins the edges of each curve through its junctions', () => {
    expectNear(measure(attached(1), 4).most, 1.01417, 1e-5);
  });

  it('reports a gap at the curve', () => {
    expect(() => attached(1.001)).toThrow(
      expect.objectContaining({ code: 'curves-miss', element: expect.objectContaining({ kind: 'curve' }) }),
    );
  });
});
