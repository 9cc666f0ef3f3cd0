import { describe, expect, it } from 'vitest';
import { faceCountOf, vertexCountOf, verticesOfFace, withPositions } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { cross, distance, dot, pointAt, subtract } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator, defaultLevel, triangleCountAt } from '../../src/subdivision/tessellator';
import { expectClosed, expectNear, gap, volumeOf } from '../support/geometry';
import { forRandomCages } from '../support/random-cages';
import { bipyramid, cube, grid, jittered, moved, prism, range, torus } from '../support/shapes';

const exactly = (cage, level) => createTessellator(cage, { level }).tessellateExactly(cage.positions);

function expectExact(cage, level) {
  const tessellator = createTessellator(cage, { level });
  const { positions, normals, indices } = tessellator.tessellateExactly(cage.positions);
  const { patches, parameters } = tessellator.layout.locate();
  const surface = limitSurfaceOf(cage);
  patches.forEach((patch, vertex) => {
    const point = surface.evaluate(patch, parameters[2 * vertex], parameters[2 * vertex + 1]);
    expectNear(pointAt(positions, vertex), point.position, 1e-12);
    expectNear(pointAt(normals, vertex), point.normal, 1e-8);
  });
  expect(new Set(indices).size).toBe(patches.length);
  expect(indices.length).toBe(3 * triangleCountAt(cage, level));
}

describe('the samples', () => {
  it('are those of exact evaluation, for any cage and level', () => {
    forRandomCages(200, (cage, seed) => expectExact(cage, seed % 4), { fins: true });
  });

  it('are those of exact evaluation beside a straight semi-sharp crease, whichever way it runs', () => {
    for (const sharpness of [0.4, 1, 2.7, 6]) {
      const lines = [
        range(6).map((i) => [14 + i, 15 + i, sharpness]),
        range(6).map((j) => [4 + 7 * j, 11 + 7 * j, sharpness + 1]),
      ];
      for (const creases of [...lines, lines.flat()]) expectExact(grid(6, 6, undefined, { creases }), 3);
    }
  });

  it('are the same in single precision, for any cage', () => {
    forRandomCages(
      100,
      (cage, seed) => {
        const tessellator = createTessellator(cage, { level: seed % 5 });
        const [single, double] = [
          tessellator.tessellate(cage.positions),
          tessellator.tessellateExactly(cage.positions),
        ];
        expectNear(single.positions, double.positions, 2e-6);
        expectNear(single.normals, double.normals, 2e-4);
      },
      { fins: true },
    );
  });

  it.each([
    [1, 1e6],
    [1e17, 0],
    [1e-17, 0],
  ])('keep their normals in single precision at the scale %d and the offset %d', (factor, offset) => {
    const near = jittered(prism(5, { creases: [[0, 1, 2.5]] }), 0.1);
    const far = withPositions(
      near,
      near.positions.map((value) => factor * value + offset),
    );
    expectNear(createTessellator(far, { level: 5 }).tessellate(far.positions).normals, exactly(near, 5).normals, 1e-5);
  });

  it('stay apart when tessellators take turns', () => {
    const cages = [prism(5), torus(30, 20), bipyramid(5, { scheme: 'loop' })];
    const tessellators = cages.map((cage) => createTessellator(cage, { level: 3 }));
    const first = tessellators.map((tessellator, k) => tessellator.tessellateExactly(cages[k].positions));
    const copies = structuredClone(first);
    tessellators.forEach((tessellator, k) => {
      expect(gap(first[k].positions, copies[k].positions)).toBe(0);
      expect(gap(tessellator.tessellateExactly(cages[k].positions).normals, copies[k].normals)).toBe(0);
    });
  });

  it('survive any number of turns, in both precisions', () => {
    const cages = [jittered(prism(5), 0.1), bipyramid(5), torus(12, 8)];
    const expected = cages.map((cage) => exactly(cage, 3).positions);
    const tessellators = cages.map((cage) => createTessellator(cage, { level: 3 }));
    for (const k of [0, 1, 2, 0, 2, 1, 0, 0]) {
      expectNear(tessellators[k].tessellate(cages[k].positions).positions, expected[k], 1e-6);
      expect(tessellators[k].tessellateExactly(cages[k].positions).positions).toEqual(expected[k]);
    }
  });

  it.each(['catmull_clark', 'doo_sabin'])('go into given arrays under %s, and leave its own alone', (scheme) => {
    const cage = { ...cube(), scheme };
    const tessellator = createTessellator(cage, { level: 2 });
    const own = tessellator.tessellate(cage.positions);
    const [positions, normals] = [own.positions.slice(), own.normals.slice()];
    const into = { positions: new Float32Array(positions.length), normals: new Float32Array(positions.length) };
    const doubled = cage.positions.map((x) => 2 * x);
    expect(tessellator.tessellate(doubled, { into }).positions).toBe(into.positions);
    expect(into).toEqual({ positions: positions.map((x) => 2 * x), normals });
    expect(own.positions).toEqual(positions);
    expect(() => tessellator.tessellateExactly(doubled, { into })).toThrow(/each need a Float64Array of 294/);
  });

  it.each([3, 4, 7])('make the triangles of global refinement on a Loop bipyramid of %i sides', (n) => {
    const cage = bipyramid(n, { scheme: 'loop' });
    const fine = subdivide(cage, 3);
    const expected = range(faceCountOf(fine)).map((face) =>
      [...verticesOfFace(fine, face)].map((vertex) => limitSurfaceOf(fine).limitOfVertex(vertex)),
    );
    const { positions, indices } = exactly(cage, 3);
    for (let i = 0; i < indices.length; i += 3) {
      const corners = range(3).map((k) => pointAt(positions, indices[i + k]));
      const match = expected.findIndex((other) =>
        range(3).some((turn) => corners.every((corner, k) => distance(corner, other[(k + turn) % 3]) < 1e-12)),
      );
      expect(expected.splice(match, match < 0 ? 0 : 1)).toHaveLength(1);
    }
    expect(expected).toEqual([]);
  });

  it.each([
    [7, 0.765683704],
    [4, 0.3021894724],
  ])('enclose the known volume on a Loop bipyramid of %i sides', (n, volume) => {
    const { positions, indices } = exactly(bipyramid(n, { scheme: 'loop' }), 4);
    expectNear(volumeOf(positions, indices), volume, 1e-9);
  });

  it('follow the points when they move', () => {
    const cage = prism(5, { creases: [[0, 1, Infinity]] });
    const other = moved(cage, 3, [2, 2, -3]);
    const tessellator = createTessellator(cage, { level: 3 });
    const before = tessellator.tessellateExactly(cage.positions).positions.slice();
    expect(gap(tessellator.tessellateExactly(other.positions).positions, before)).toBeGreaterThan(0.5);
    expect(tessellator.tessellateExactly(other.positions)).toEqual(exactly(other, 3));
  });
});

describe('the layout', () => {
  it('closes a closed cage', () => {
    forRandomCages(
      60,
      (cage, seed) => {
        const euler = vertexCountOf(cage) - featuresOf(cage).edgeVertices.length / 2 + faceCountOf(cage);
        expectClosed(createTessellator(cage, { level: 1 + (seed % 3) }).layout, euler);
      },
      { closed: true },
    );
    expectClosed(createTessellator(prism(7), { level: 0 }).layout, 2);
  });

  it('splits normals at sharp edges, and nowhere else', () => {
    const { edgeVertices } = featuresOf(cube());
    const sharp = cube({
      creases: range(12).map((edge) => [edgeVertices[2 * edge], edgeVertices[2 * edge + 1], Infinity]),
    });
    const tessellator = createTessellator(sharp, { level: 2 });
    const { positions, normals, indices } = tessellator.tessellate(sharp.positions);
    expect([tessellator.layout.weldedCount, tessellator.layout.vertexCount]).toEqual([98, 150]);
    indices.forEach((vertex, i) => {
      const [a, b, c] = range(3).map((k) => pointAt(positions, indices[i - (i % 3) + k]));
      expectNear(dot(pointAt(normals, vertex), cross(subtract(b, a), subtract(c, a))), 0.25, 1e-6);
    });
    expect(createTessellator(cube({ creases: [[0, 1, 9]] }), { level: 2 }).layout.splitSources).toHaveLength(0);
  });

  it('traces vertices, edges and faces back to the cage', () => {
    const cage = jittered(prism(5, { holes: [1] }), 0.1);
    const tessellator = createTessellator(cage, { level: 2 });
    const { layout } = tessellator;
    const { positions, indices } = tessellator.tessellateExactly(cage.positions);
    const surface = limitSurfaceOf(cage);
    for (const vertex of range(10))
      expectNear(pointAt(positions, layout.vertexAt(vertex)), surface.limitOfVertex(vertex), 1e-13);
    const patch = surface.patchOf(3);
    const { edge, from } = surface.side(patch, 0);
    layout.verticesAlong(edge).forEach((vertex, i) => {
      expectNear(pointAt(positions, vertex), surface.evaluate(patch, Math.abs(from - i / 4), 0).position, 1e-13);
    });
    expect([...layout.faceTriangles]).toEqual([0, 40, 40, 72, 104, 136, 168, 200]);
    expect(Math.max(...Array.from(indices.subarray(0, 120), (vertex) => positions[3 * vertex + 2]))).toBeLessThan(-0.3);
  });
});

describe('sizes', () => {
  it('picks the highest level within the triangle budget', () => {
    expect(defaultLevel(torus(10, 10), 200 * 16)).toBe(2);
    expect(defaultLevel(torus(10, 10), 200 * 16 - 1)).toBe(1);
    expect(defaultLevel(torus(10, 10), 10)).toBe(0);
  });

  it('refuses a request past the limit with the size it would have had', () => {
    expect(() => createTessellator(torus(10, 10), { level: 9 })).toThrow(
      /52,428,800 triangles; the limit is 32,000,000/,
    );
    expect(() => createTessellator(cube(), { level: -1 })).toThrow(/whole number/);
  });

  it('refuses points that do not fit the cage', () => {
    const tessellator = createTessellator(grid(1, 1), { level: 1 });
    expect(() => tessellator.tessellate([0, 0, 0])).toThrow(/needs 12 numbers/);
    expect(() => tessellator.tessellate(moved(grid(1, 1), 2, [0, NaN, 0]).positions)).toThrow(
      /Vertex 2 .* not a number/,
    );
  });
});
