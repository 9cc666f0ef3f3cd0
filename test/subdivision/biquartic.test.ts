import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { faceCountOf, verticesOfFace } from '../../src/mesh/cage';
import { factorOf, frequencyBlock } from '../../src/mesh/schemes/biquartic-spectrum';
import { triangulate } from '../../src/mesh/triangulate';
import { checkCage } from '../../src/mesh/validate';
import {
  add,
  cross,
  distance,
  dot,
  gatherPoints,
  pointAt,
  scale,
  subtract,
  unit,
  weightedSum,
} from '../../src/numerics/vector';
import { baseLevelOf } from '../../src/subdivision/level';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { changeBySubdividing, subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { sampleGrid } from '../../src/surface/cell';
import { expectNear } from '../support/geometry';
import { bipyramid, cageOf, cube, grid, jittered, prism, range, tagged, torus } from '../support/shapes';

const scheme = 'biquartic';

const combine = (points, weight) => points.reduce((sum, point, k) => add(sum, scale(point, weight(k))), [0, 0, 0]);
const centroidOf = (points) => combine(points, () => 1 / points.length);
const pointsOf = (cage, face) => Array.from(verticesOfFace(cage, face), (vertex) => pointAt(cage.positions, vertex));
const weightsOf = (sides, schemeOptions = {}) =>
  baseLevelOf(cube({ scheme, schemeOptions })).rules.scheme.dual.faceRule(sides).weights;

/** The uniform B-spline of a degree, centred on 0, by Cox and de Boor. */
function bSpline(degree, t) {
  if (degree === 0) return Number(t >= -0.5 && t < 0.5);
  const reach = (degree + 1) / 2;
  return ((reach + t) * bSpline(degree - 1, t + 0.5) + (reach - t) * bSpline(degree - 1, t - 0.5)) / degree;
}

/** A face of n sides, face 0, with sectors of size by size points round it. Point (x, y) of sector s is `at(s, x, y)`. */
function disc(n, size, options = {}) {
  const at = (s, x, y) => ((s % n) * size + y) * size + x;
  const faces = [range(n).map((s) => at(s, 0, 0))];
  const points = [];
  for (const s of range(n)) {
    const axis = (k) => [Math.cos((2 * Math.PI * (s + k)) / n), Math.sin((2 * Math.PI * (s + k)) / n), 0];
    for (const y of range(size)) {
      for (const x of range(size)) {
        points.push(add(scale(axis(0), x + 0.5), scale(axis(1), y + 0.5)));
        if (x && y) faces.push([at(s, x - 1, y - 1), at(s, x, y - 1), at(s, x, y), at(s, x - 1, y)]);
      }
      if (y) faces.push([at(s, 0, y - 1), at(s, 0, y), at(s + 1, y, 0), at(s + 1, y - 1, 0)]);
    }
  }
  return { cage: cageOf(points, faces, { scheme, ...options }), at };
}

/** The points of the disc of that size round a face of a cage whose other faces nearby are quads. */
function discRound(cage, face, size) {
  const next = new Map();
  for (const f of range(faceCountOf(cage))) {
    const vertices = verticesOfFace(cage, f);
    vertices.forEach((a, k) =>
      next.set(`${a} ${vertices[(k + 1) % vertices.length]}`, vertices[(k + 2) % vertices.length]),
    );
  }
  const left = (a, b) => next.get(`${a} ${b}`);
  const straight = (a, b) => left(left(a, b), b);
  const lineFrom = (...line) => {
    while (line.length <= size) line.push(straight(line.at(-2), line.at(-1)));
    return line;
  };
  const corners = [...verticesOfFace(cage, face)];
  return corners.flatMap((corner, s) => {
    const column = lineFrom(corners.at(s - 1), corner);
    const rowAt = (y) => lineFrom(column[y + 1], left(straight(column[y], column[y + 1]), column[y + 1]));
    return range(size).flatMap((y) => rowAt(y).slice(0, size));
  });
}

/** One real step of the points of a disc, as a matrix. */
function stepMatrix(n, size, options) {
  const { cage, at } = disc(n, size + 1, options);
  const inner = range(n).flatMap((s) => range(size * size).map((k) => at(s, k % size, Math.floor(k / size))));
  const rows = discRound(subdivide(cage, 1), 0, size);
  const columns = range(Math.ceil(inner.length / 3)).flatMap((k) => {
    const positions = new Float64Array(cage.positions.length);
    inner.slice(3 * k, 3 * k + 3).forEach((vertex, axis) => (positions[3 * vertex + axis] = 1));
    const fine = subdivide({ ...cage, positions }, 1).positions;
    return range(3).map((axis) => rows.map((vertex) => fine[3 * vertex + axis]));
  });
  return new Matrix(columns.slice(0, inner.length)).transpose();
}

function moduliOf(matrix) {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((real, i) => Math.hypot(real, imaginaryEigenvalues[i])).sort((a, b) => b - a);
}

/** How the top of a bent pentagonal prism shrinks at level 12, in its plane and out of it. */
function shrinkingOfPentagon(options) {
  let cage = subdivide(jittered(prism(5, options), 0.1), 3);
  let face = range(faceCountOf(cage)).findLast((f) => verticesOfFace(cage, f).length === 5);
  const sizes = range(10).map(() => {
    const points = pointsOf(cage, face);
    const wave = (k, phase) => combine(points, (j) => phase((2 * Math.PI * k * j) / 5));
    const normal = unit(cross(wave(1, Math.cos), wave(1, Math.sin)));
    const size = [
      Math.hypot(...points.map((point) => distance(point, centroidOf(points)))),
      Math.hypot(...points.map((point) => dot(subtract(point, centroidOf(points)), normal))),
    ];
    const positions = gatherPoints(cage.positions, discRound(cage, face, 3));
    [cage, face] = [subdivide({ ...disc(5, 3, options).cage, positions }, 1), 0];
    return size;
  });
  return [0, 1].map((k) => sizes[9][k] / sizes[8][k]);
}

describe('the derived weights', () => {
  test.each([
    [3, 122 / 63, 0.5, 0.25],
    [5, -1.544261, 0.56396, 0.318051],
    [6, -1.403604, 0.633039, 0.400738],
    [7, -1.102498, 0.694831, 0.48279],
    [8, -0.814494, 0.744845, 0.554795],
    [12, -0.142103, 0.854615, 0.730367],
  ])('give a face of %i sides a second eigenvalue that is the square of the first', (n, factor, first, second) => {
    expectNear([factorOf(weightsOf(n), (2 * Math.PI) / n)], [factor], 1e-6);
    expectNear(moduliOf(stepMatrix(n, 2)).slice(0, 4), [1, first, first, second], 1e-6);
  });

  test('are the known ones for a pentagon', () =>
    expectNear(weightsOf(5), [-0.417704, 0.009119, 0.699733, 0.699733, 0.009119], 1e-6));

  test('leave frequency 0, and the outer rings, the eigenvalues of the thesis', () => {
    expectNear(moduliOf(frequencyBlock(0, 1)), [1, 1 / 4, 1 / 16, 1 / 16], 1e-6);
    expectNear(moduliOf(frequencyBlock(Math.PI, 1)), [1 / 4, 1 / 4, 1 / 16, 1 / 64], 1e-6);
    const whole = stepMatrix(5, 4);
    const block = range(16).map((i) =>
      range(16).map((j) => range(5).reduce((sum, s) => sum + whole.get(i, 16 * s + j), 0)),
    );
    const moduli = moduliOf(new Matrix(block));
    expectNear(
      moduli.slice(0, 9),
      [1, 4, 16, 16, 16, 32, 64, 128, 256].map((x) => 1 / x),
      1e-6,
    );
    expect(moduli[9]).toBeLessThan(1e-6);
  });

  test.each([3, 5, 6, 8, 12, 16, 17, 40])('keep the surface round a flat face of %i sides from folding', (n) => {
    const surface = limitSurfaceOf(disc(n, 4).cage);
    for (const [u, v] of sampleGrid('quad', 4).filter(([s, t]) => s >= 0.5 || t >= 0.5))
      for (const size of [1, 2 ** -4, 2 ** -30])
        expect(surface.evaluate(surface.patchOf(0), 1 - size * u, 1 - size * v).normal[2]).toBeGreaterThan(0.999);
  });
});

describe('a pentagon', () => {
  test('flattens with the square of the rate at which it shrinks', () => {
    expectNear(shrinkingOfPentagon({ scheme }), [0.56396, 0.31805], 1e-3);
    expectNear(shrinkingOfPentagon({ scheme: 'doo_sabin' }), [0.5, 0.25], 1e-3);
  });

  test('has its limit at (121, 11, 11, 1) / 144 of the points round it', () => {
    const cage = jittered(disc(5, 4).cage, 0.2);
    const weights = range(20).map((k) => [121, 11, 11, 1][k % 4] / 720);
    const surface = limitSurfaceOf(cage);
    const expected = weightedSum(cage.positions, discRound(cage, 0, 2), weights);
    for (const t of [1, 1 - 2 ** -50])
      expectNear(surface.evaluate(surface.patchOf(0, 2), t, t).position, expected, 1e-11);
  });
});

describe("a user's weights", () => {
  const schemeOptions = { a1: 0.05, a2: 0.6, sides: 5 };

  test('make the pseudo-point of the faces that they are meant for', () => {
    const { cage, at } = disc(5, 3, { schemeOptions });
    const { positions } = jittered(cage, 0.2);
    const pseudoPoint = weightedSum(positions, verticesOfFace(cage, 0), [-0.3, 0.05, 0.6, 0.6, 0.05]);
    const others = [
      at(4, 0, 0),
      at(4, 0, 1),
      at(1, 0, 0),
      at(0, 0, 0),
      at(0, 1, 0),
      at(1, 1, 0),
      at(0, 0, 1),
      at(0, 1, 1),
    ];
    const sum = add(scale(pseudoPoint, 25), weightedSum(positions, others, [50, 5, 50, 100, 10, 5, 10, 1]));
    expectNear(pointsOf(subdivide({ ...cage, positions }, 1), 0)[0], scale(sum, 1 / 256), 1e-14);
    expect(weightsOf(6, schemeOptions)).toEqual(weightsOf(6));
    expectNear(weightsOf(6, { a3: 0.5 }), [0, 0, 0, 1, 0, 0], 0);
  });

  test('are refused if they leave no limit, at a face or at a vertex of that valence', () => {
    for (const cage of [prism(5), bipyramid(5)]) {
      const [fault] = checkCage({ ...cage, scheme, schemeOptions: { a2: -2, sides: 5 } });
      expect(fault).toMatchObject({ severity: 'error', code: 'bad-option' });
      expect(fault.message).toMatch(/5 sides.*frequency 1/);
    }
    expect(moduliOf(frequencyBlock((2 * Math.PI) / 5, 5 - 4 * Math.cos((4 * Math.PI) / 5)))[0]).toBeGreaterThan(1);
    expect(checkCage(prism(6, { scheme, schemeOptions: { a2: -2, sides: 5 } }))).toEqual([]);
    expect(checkCage(cube({ scheme, schemeOptions: { sides: 4 } }))).toMatchObject([{ code: 'bad-option' }]);
  });
});

describe('a regular cage', () => {
  const splineOf = (at) => (x, y) =>
    range(49).reduce(
      (sum, k) => {
        const [i, j] = [Math.floor(x) - 2 + (k % 7), Math.floor(y) - 2 + Math.floor(k / 7)];
        return add(sum, scale(at(i, j), bSpline(4, x - i) * bSpline(4, y - j)));
      },
      [0, 0, 0],
    );

  test('has the biquartic B-spline, before and after a step', () => {
    const cage = jittered(torus(10, 8, { scheme }), 0.2);
    const [surface, fine] = [cage, subdivide(cage, 1)].map(limitSurfaceOf);
    const spline = splineOf((i, j) => pointAt(cage.positions, ((i + 10) % 10) + 10 * ((j + 8) % 8)));
    for (const face of range(80)) {
      const [x, y] = [face % 10, Math.floor(face / 10)];
      expectNear(surface.evaluate(face, 0.3, 0.85).position, spline(x + 0.3, y + 0.85), 1e-12);
      expectNear(fine.evaluate(face, 0.1, 0.7).position, spline(x + 0.3, y + 0.6), 1e-12);
    }
    expect(changeBySubdividing(cage)).toBeUndefined();
  });

  test('that is open has the B-spline of its points and their mirror images', () => {
    const cage = jittered(grid(3, 2, undefined, { scheme }), 0.2);
    const at = (i, j) => {
      const [x, y] = [Math.min(3, Math.max(0, i)), Math.min(2, Math.max(0, j))];
      if (x !== i) return subtract(scale(at(x, j), 2), at(2 * x - i, j));
      return y !== j ? subtract(scale(at(i, y), 2), at(i, 2 * y - j)) : pointAt(cage.positions, i + 4 * j);
    };
    for (const face of range(6)) {
      for (const [u, v] of sampleGrid('quad', 3)) {
        const expected = splineOf(at)((face % 3) + u, Math.floor(face / 3) + v);
        expectNear(limitSurfaceOf(cage).evaluate(face, u, v).position, expected, 1e-12);
      }
    }
  });
});

describe('irregular features', () => {
  const loop = (vertices) => vertices.map((vertex, k) => [vertex, vertices[(k + 1) % vertices.length], Infinity]);
  // The crease has one face on one side. On the other it has three at the equator and five at the pole.
  const CREASED = jittered(bipyramid(6, { scheme, creases: loop([0, 1, 6]) }), 0.1);
  const CAGES = {
    'triangles and valence 7': jittered(bipyramid(7, { scheme }), 0.1),
    'a face too large to tune': jittered(prism(18, { scheme }), 0.05),
    "a user's weights": jittered(prism(5, { scheme, schemeOptions: { a2: 0.6, sides: 5 } }), 0.1),
    'a crease': CREASED,
    'a dart and a corner': tagged(jittered(cube({ scheme }), 0.1), {
      creases: [
        [0, 1, Infinity],
        [1, 3, Infinity],
      ],
      corners: [[7, Infinity]],
    }),
  };

  test('leave a crease the quartic B-spline of its own vertices', () => {
    const points = [0, 1, 6].map((vertex) => pointAt(CREASED.positions, vertex));
    const surface = limitSurfaceOf(CREASED);
    for (const t of [0, 0.01, 0.2, 0.5]) {
      const expected = combine([...points, ...points], (k) => bSpline(4, t + 3 - k));
      expectNear(surface.evaluate(surface.patchOf(0), 2 * t, 0).position, expected, 1e-13);
    }
  });

  test('leave a flat sheet of triangles flat, also at its rounded corners', () => {
    const cage = triangulate(grid(3, 3, () => 0, { scheme, boundary: 'edge_only' }));
    const { normals } = createTessellator(cage, { level: 5 }).tessellate(cage.positions);
    expect(Math.min(...normals.filter((_, i) => i % 3 === 2))).toBe(1);
  });

  test.each(Object.entries(CAGES))('have the limit and the normal that the surface tends to: %s', (_, cage) => {
    const surface = limitSurfaceOf(cage);
    for (const patch of range(3)) {
      for (const [t, near] of [
        [0, 2 ** -90],
        [1, 1 - 2 ** -50],
      ]) {
        const [at, beside] = [surface.evaluate(patch, t, t), surface.evaluate(patch, near, near)];
        expectNear(beside.position, at.position, 1e-7);
        if (distance(at.position, pointAt(cage.positions, 7)) !== 0) expectNear(beside.normal, at.normal, 1e-5);
      }
    }
  });

  test.each(Object.entries(CAGES))('are sampled as they are evaluated: %s', (_, cage) => {
    const tessellator = createTessellator(cage, { level: 3 });
    const { positions, normals } = tessellator.tessellateExactly(cage.positions);
    const { patches, parameters } = tessellator.layout.locate();
    patches.forEach((patch, vertex) => {
      if (patch > 5) return;
      const point = limitSurfaceOf(cage).evaluate(patch, parameters[2 * vertex], parameters[2 * vertex + 1]);
      expectNear(pointAt(positions, vertex), point.position, 1e-13);
      expectNear(pointAt(normals, vertex), point.normal, 1e-10);
    });
  });

  test.each([bipyramid(7, { scheme }), prism(18, { scheme })])('keep their surface across a step', (plain) => {
    const cage = jittered(plain, 0.1);
    const [surface, fine] = [cage, subdivide(cage, 1)].map(limitSurfaceOf);
    expectNear(fine.evaluate(0, 0.2, 0.5).position, surface.evaluate(0, 0.6, 0.75).position, 1e-13);
  });
});
