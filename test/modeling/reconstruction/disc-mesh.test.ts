import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fillAsHexagon, stripAlong } from '../../../src/modeling/reconstruction/disc-mesh';
import { flatten } from '../../../src/modeling/reconstruction/flatten';
import { fillAsLattice } from '../../../src/modeling/reconstruction/lattice-fill';
import { expectNear } from '../../support/geometry';
import { range } from '../../support/shapes';

const polygonMesh = (sides, points) =>
  fillAsHexagon(
    stripAlong(
      sides * (points - 1),
      range(sides).map((side) => side * (points - 1)),
    ),
  );

/** Checks that the mesh is an oriented disc within the given outline. Gives its valences and its count of edges. */
function inspect({ vertexCount, triangles }, size) {
  const halves = triangles.flatMap((triangle) => triangle.map((vertex, k) => [vertex, triangle[(k + 1) % 3]]));
  const keys = new Set(halves.map(String));
  expect(keys.size).toBe(halves.length);
  const open = halves.filter(([a, b]) => !keys.has(`${b},${a}`)).sort((p, q) => p[0] - q[0]);
  expect(open).toEqual(range(size).map((vertex) => [vertex, (vertex + 1) % size]));
  const edges = (halves.length + size) / 2;
  expect(vertexCount - edges + triangles.length).toBe(1);
  const valences = range(vertexCount).map((vertex) => Number(vertex < size));
  for (const [vertex] of halves) valences[vertex]++;
  return { valences, edges };
}

it.each([
  [3, 4, 16, 52],
  [4, 4, 21, 69],
  [5, 4, 32, 110],
  [8, 4, 59, 209],
  [4, 8, 89, 325],
])('fills %i sides of %i points with %i vertices, and %i once refined', (sides, points, vertices, refined) => {
  const mesh = polygonMesh(sides, points);
  const size = sides * (points - 1);
  const { valences, edges } = inspect(mesh, size);
  expect([mesh.vertexCount, mesh.vertexCount + edges]).toEqual([vertices, refined]);
  expect(valences.slice(0, size)).toEqual(range(size).map((vertex) => (vertex % (points - 1) ? 4 : 3)));
});

it('gives a triangle three vertices of valence 5, and a square a centre of valence 8', () => {
  expect(
    inspect(polygonMesh(3, 4), 9)
      .valences.slice(9)
      .filter((valence) => valence !== 6),
  ).toEqual([5, 5, 5]);
  expect(inspect(polygonMesh(4, 4), 12).valences.at(-1)).toBe(8);
});

it('makes a disc of any outline, with wide corners too', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 3, max: 12 }), fc.boolean()), { minLength: 2, maxLength: 6 }),
      (sides) => {
        const starts = sides.map((_, k) => sides.slice(0, k).reduce((sum, [spans]) => sum + spans, 0));
        const size = starts.at(-1) + sides.at(-1)[0];
        const strip = stripAlong(
          size,
          starts,
          starts.filter((_, k) => sides[k][1]),
        );
        const star = range(size)
          .map((k) => (2 * Math.PI * k) / size)
          .map((t) => [3 * Math.cos(t), (1 + 0.6 * Math.cos(4 * t)) * Math.sin(t), 0]);
        for (const mesh of [fillAsHexagon(strip), fillAsLattice(strip, flatten(star))]) {
          const { valences } = inspect(mesh, size);
          starts.forEach((corner, k) => expect(valences[corner]).toBe(sides[k][1] ? 5 : 3));
        }
      },
    ),
    { numRuns: 25 },
  );
});

it('unrolls a rolled-up band, and finds a concave corner', () => {
  const rail = (z) => range(21).map((k) => [Math.cos(k / 5), Math.sin(k / 5), z]);
  expectNear(flatten([...rail(0), ...rail(0.2).reverse()]).area, 20 * 2 * Math.sin(0.1) * 0.2, 1e-9);
  const { angles } = flatten([
    [0, 0, 0],
    [2, 0, 0],
    [2, 0, 1],
    [1, 0, 1],
    [1, 0, 2],
    [0, 0, 2],
  ]);
  expectNear(
    angles.map((angle) => angle / Math.PI),
    [0.5, 0.5, 0.5, 1.5, 0.5, 0.5],
    1e-12,
  );
});
