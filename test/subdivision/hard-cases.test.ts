// Inputs of the kinds that have broken other subdivision libraries.
import { describe, expect, it } from 'vitest';
import { faceCountOf, vertexCountOf, withPositions } from '../../src/mesh/cage';
import { checkCage } from '../../src/mesh/validate';
import { distance, length, pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { expectNear, gap } from '../support/geometry';
import { bipyramid, cageOf, cube, grid, range, tagged } from '../support/shapes';

/** Tessellates, and checks that every point is finite and every normal a unit vector. */
function soundSurface(cage, level = 3) {
  const tessellator = createTessellator(cage, { level });
  const { positions, normals, indices } = tessellator.tessellateExactly(cage.positions);
  expect(indices.length).toBeGreaterThan(0);
  expect(positions.every(Number.isFinite)).toBe(true);
  expectNear(tessellator.tessellate(cage.positions).normals, normals, 1e-3);
  for (const vertex of range(positions.length / 3)) expectNear(length(pointAt(normals, vertex)), 1, 1e-12);
  const at = (vertex) => tessellator.layout.vertexAt(vertex);
  return {
    positions,
    normals,
    pointAt: (vertex) => pointAt(positions, at(vertex)),
    normalAt: (vertex) => pointAt(normals, at(vertex)),
  };
}

describe('an interior vertex of valence 2', () => {
  const points = [
    [0, 0, 1],
    [2, 0, 0],
    [0, 3, 0],
    [-2, 0, 0],
    [0, -3, 0],
  ];
  const faces = [
    [0, 1, 2, 3],
    [0, 3, 4, 1],
  ];

  it('refines by the ordinary rule', () => {
    // No weight on the vertex, and a quarter each on its two neighbours and the two face points.
    expectNear(pointAt(subdivide(cageOf(points, faces), 1).positions, 0), [0, 0, 1 / 8], 1e-15);
    const surface = soundSurface(cageOf(points, faces));
    expectNear([...surface.pointAt(0), ...surface.normalAt(0)], [0, 0, 2 / 7, 0, 0, 1], 1e-14);
  });

  it('has a point and a normal with one sharp edge', () => {
    const cage = cageOf(points, faces, { creases: [[0, 1, Infinity]] });
    const surface = soundSurface(cage);
    expectNear(surface.pointAt(0), limitSurfaceOf(cage).evaluate(0, 1e-25, 1e-25).position, 1e-13);
    expectNear(surface.normalAt(0)[1], 0, 1e-13);
  });

  it('works among triangles', () => {
    // alpha is 25/64, so the limit keeps 8/21 of the vertex and shares the rest between its two neighbours.
    const pillow = cageOf(
      points.slice(0, 3),
      [
        [0, 1, 2],
        [0, 2, 1],
      ],
      { scheme: 'loop' },
    );
    expectNear(soundSurface(pillow).pointAt(0), [13 / 21, 39 / 42, 8 / 21], 1e-14);
  });
});

describe('vanishing or parallel derivatives', () => {
  it('finds the normal at a pole of collapsed quads', () => {
    const sheet = grid(6, 3, () => 0);
    const polar = range(vertexCountOf(sheet)).flatMap((vertex) => {
      const [i, radius] = pointAt(sheet.positions, vertex);
      return [radius * Math.cos(-i / 2), radius * Math.sin(-i / 2), 0];
    });
    const { normals } = soundSurface(withPositions(sheet, Float64Array.from(polar)));
    expectNear(
      normals,
      normals.map((_, i) => Number(i % 3 === 2)),
      1e-9,
    );
  });

  it('finds the normal at a smooth corner, also a straight one', () => {
    const straight = cageOf(
      [
        [0, 0, 0],
        [1, 0, 0],
        [0, 2, 0],
        [-1, 0, 0],
      ],
      [[0, 1, 2, 3]],
      { boundary: 'edge_only' },
    );
    for (const cage of [grid(2, 2, () => 0, { boundary: 'edge_only' }), straight]) {
      expectNear(soundSurface(cage).normalAt(0), [0, 0, 1], 1e-9);
    }
  });

  it('gives unit normals on a cage that is a single point', () => {
    expectNear(soundSurface(withPositions(cube(), new Float64Array(24).fill(2)), 1).pointAt(0), [2, 2, 2], 1e-14);
  });
});

describe.each([64, 360])('a pole of valence %i', (n) => {
  it('has the limit of the closed form under Loop', () => {
    const alpha = 3 / 8 + (3 / 8 + Math.cos((2 * Math.PI) / n) / 4) ** 2;
    const surface = soundSurface(bipyramid(n, { scheme: 'loop' }));
    expectNear([...surface.pointAt(n), ...surface.normalAt(n)], [0, 0, 3 / (11 - 8 * alpha), 0, 0, 1], 1e-12);
  });

  it('has the limit of the closed form under Catmull-Clark', () => {
    // After one step the pole is at 1 - 5 / (3 n), the edge points at 5/12 and the face points at 1/3.
    const height = (n * (1 - 5 / (3 * n)) + 5 / 3 + 1 / 3) / (n + 5);
    const surface = soundSurface(bipyramid(n));
    expectNear([...surface.pointAt(n), ...surface.normalAt(n)], [0, 0, height, 0, 0, 1], 1e-12);
  });
});

describe('open cages', () => {
  it('makes three quads of one triangle', () => {
    const cage = cageOf(
      [
        [0, 0, 0],
        [3, 0, 0],
        [0, 3, 0],
      ],
      [[0, 1, 2]],
    );
    expect([faceCountOf(subdivide(cage, 1)), limitSurfaceOf(cage).patchCount]).toEqual([3, 3]);
    expectNear(limitSurfaceOf(cage).evaluate(1, 1, 1).position, [1, 1, 0], 1e-14);
    expectNear(soundSurface(cage).normalAt(1), [0, 0, 1], 1e-14);
  });

  it.each(['catmull_clark', 'loop'])('has a cubic B-spline as its boundary under %s', (scheme) => {
    const heights = [0, 2, -1, 4, 1];
    const surface = limitSurfaceOf(grid(4, 2, (i, j) => heights[i] + j * i, { scheme }));
    const t = 0.3;
    const basis = [(1 - t) ** 3, 3 * t ** 3 - 6 * t ** 2 + 4, -3 * t ** 3 + 3 * t ** 2 + 3 * t + 1, t ** 3];
    const height = basis.reduce((sum, weight, k) => sum + (weight * heights[k + 1]) / 6, 0);
    expectNear(surface.evaluate(scheme === 'loop' ? 4 : 2, t, 0).position, [2 + t, 0, height], 1e-14);
  });
});

describe('non-manifold cages', () => {
  it('pins a bow-tie vertex, and warns at it', () => {
    const cage = cageOf(
      [
        [0, 0, 1],
        [1, -1, 0],
        [2, 0, 0],
        [1, 1, 0],
        [-1, 1, 0],
        [-2, 0, 0],
        [-1, -1, 0],
      ],
      [
        [0, 1, 2, 3],
        [0, 4, 5, 6],
      ],
      { boundary: 'edge_only' },
    );
    expect(checkCage(cage)).toMatchObject([
      { severity: 'warning', code: 'non-manifold-vertex', element: { kind: 'vertex', index: 0 } },
    ]);
    expectNear(soundSurface(cage).pointAt(0), [0, 0, 1], 0);
  });

  it('joins three faces on an edge by a crease, and warns at the third', () => {
    const fins = range(3).flatMap((k) => [0, 1].map((z) => [Math.cos(2 * k), Math.sin(2 * k), z]));
    const cage = cageOf(
      [[0, 0, 0], [0, 0, 1], ...fins],
      range(3).map((k) => [0, 2 + 2 * k, 3 + 2 * k, 1]),
    );
    expect(checkCage(cage)).toMatchObject([{ code: 'non-manifold-edge', element: { kind: 'face', index: 2 } }]);
    soundSurface(cage);
    for (const face of range(3)) expectNear(limitSurfaceOf(cage).evaluate(face, 0, 0.3).position, [0, 0, 0.3], 1e-14);
  });

  it('survives faces that repeat a vertex or an edge', () => {
    const { positions } = grid(2, 1);
    for (const faces of [
      [
        [0, 0, 1, 4],
        [1, 2, 5, 4],
      ],
      [
        [0, 1, 4, 1],
        [1, 2, 5, 4],
      ],
      [[0, 1, 4, 3, 4, 5, 2, 1]],
      [[0, 0, 0]],
    ]) {
      const cage = cageOf([[...positions]], faces);
      expect(checkCage(cage).map(({ code }) => code)).toContain('repeated-vertex');
      expectNear(distance(soundSurface(cage).pointAt(0), limitSurfaceOf(cage).limitOfVertex(0)), 0, 1e-14);
    }
  });
});

describe('caches', () => {
  it('keep apart two cages that differ only in their creases', () => {
    const smooth = cube();
    const creased = tagged(smooth, {
      creases: [
        [0, 1, Infinity],
        [1, 3, Infinity],
      ],
    });
    expect(creased.faceVertices).toBe(smooth.faceVertices);
    const [first, second, again] = [smooth, creased, smooth].map((cage) => soundSurface(cage).pointAt(1));
    expectNear([...first, ...second], [0.5, -0.5, -0.5, 2 / 3, -2 / 3, -1], 1e-14);
    expect(gap(first, again)).toBe(0);
  });
});
