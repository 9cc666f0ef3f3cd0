import { expect, it } from 'vitest';
import { faceCountOf } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { unwrap } from '../../src/modeling/unwrap';
import { subdivide } from '../../src/subdivision/subdivide';
import { uvSurfaceOf } from '../../src/subdivision/texture';
import { expectNear } from '../support/geometry';
import { forRandomCages } from '../support/random-cages';
import { cube, grid, range, tetrahedron, torus } from '../support/shapes';

function expectRegularDivision(original) {
  const { cage, blocks } = unwrap(original);
  expect(
    blocks
      .flat(2)
      .map((origin) => origin >> 2)
      .sort((a, b) => a - b),
  ).toEqual(range(faceCountOf(cage)));

  const { coordinates, indices } = cage.uvs;
  const irregular = new Set(featuresOf({ ...cage, scheme: 'catmull_clark' }).extraordinary.map(({ vertex }) => vertex));
  const boxes = blocks.map((block) => {
    const corners = block.flat().flatMap((origin) => range(4).map((k) => (origin & ~3) + k));
    // Continuous inside: a UV always stands for the same vertex, and one that four quads share is regular.
    const uses = new Map();
    for (const corner of corners)
      uses.set(indices[corner], [...(uses.get(indices[corner]) ?? []), cage.faceVertices[corner]]);
    expect(uses.size).toBe((block.length + 1) * (block[0].length + 1));
    for (const vertices of uses.values()) {
      expect(new Set(vertices).size).toBe(1);
      expect(vertices.length === 4 && irregular.has(vertices[0])).toBe(false);
    }
    const axis = (k) => corners.map((corner) => coordinates[2 * indices[corner] + k]);
    return [0, 1].map((k) => [Math.min(...axis(k)), Math.max(...axis(k))]);
  });
  boxes.forEach((box, k) => {
    expect(box.flat().every((value) => value > 0 && value < 1)).toBe(true);
    const overlaps = (other) => box.every(([low, high], axis) => low <= other[axis][1] && other[axis][0] <= high);
    expect(boxes.slice(0, k).some(overlaps)).toBe(false);
  });
  return { cage, blocks };
}

it('divides the once-refined cube into its six sides', () => {
  const { blocks } = expectRegularDivision(subdivide(cube(), 1));
  expect(blocks.map((block) => [block.length, block[0].length])).toEqual(Array(6).fill([2, 2]));
});

it('cuts a torus open into one block', () => {
  const { blocks } = expectRegularDivision(torus(8, 6));
  expect(blocks.map((block) => [block.length, block[0].length])).toEqual([[6, 8]]);
});

it('maps a flat sheet without distortion or mirroring', () => {
  const { du, dv } = uvSurfaceOf(unwrap(grid(5, 2, () => 0)).cage).evaluate(7, 0.3, 0.6);
  expect(du[0]).toBeGreaterThan(0.18);
  expectNear([...du, ...dv], [du[0], 0, 0, 0, du[0], 0], 1e-14);
});

it('divides any cage', () => {
  forRandomCages(60, (cage) => expectRegularDivision({ ...cage, scheme: 'catmull_clark' }), { fins: true });
});

it('refuses the Loop scheme', () => {
  expect(() => unwrap(tetrahedron({ scheme: 'loop' }))).toThrow(/needs quads/);
});
