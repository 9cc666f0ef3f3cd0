import { describe, expect, it } from 'vitest';
import { featuresOf } from '../../../src/mesh/features';
import { piecesOf } from '../../../src/mesh/incidence';
import { topologyOf } from '../../../src/mesh/topology';
import { triangulate } from '../../../src/mesh/triangulate';
import { checkCage } from '../../../src/mesh/validate';
import { cleanUp } from '../../../src/modeling/scans/cleanup';
import { EditableMesh } from '../../../src/modeling/scans/editable-mesh';
import { pairTriangles } from '../../../src/modeling/scans/quads';
import { regularize, splitNeediest } from '../../../src/modeling/scans/remesh';
import { SampledSurface } from '../../../src/modeling/scans/sampled-surface';
import { findSharpFeatures } from '../../../src/modeling/scans/sharp-edges';
import { Simplifier } from '../../../src/modeling/scans/simplify';
import { withoutCrumbs, withoutPinholes } from '../../../src/modeling/scans/specks';
import { times } from '../../../src/numerics/sparse';
import { UNWATCHED } from '../../../src/numerics/task';
import { axisOf, fromAxes, gatherPoints, pointAt } from '../../../src/numerics/vector';
import { subdivide } from '../../../src/subdivision/subdivide';
import { expectNear, volumeOf } from '../../support/geometry';
import { polygonsOf } from '../../support/scan-distance';
import { bipyramid, cube, grid, jittered, prism, range, torus } from '../../support/shapes';

const clean = (mesh) => cleanUp(mesh, UNWATCHED);
const eulerOf = ({ vertexCount, edgeCount, faceCount }) => vertexCount - edgeCount + faceCount;
const block = subdivide(cube({ scheme: 'bilinear' }), 3);

describe('cleaning', () => {
  it('makes a solid of loose, repeated, flipped and collapsed triangles', () => {
    const { positions, indices } = polygonsOf(cube());
    const loose = [...gatherPoints(positions, indices).map((value, i) => value + 1e-8 * (i % 7)), 9, 9, 9];
    const faces = [2, 1, 0, ...range(36).slice(3), 6, 7, 8, 4, 4, 5];
    const mesh = clean({ positions: Float64Array.from(loose), indices: Int32Array.from(faces) });
    expect(mesh.topology.twin).not.toContain(-1);
    expect(eulerOf(mesh.topology)).toBe(2);
    expect(volumeOf(mesh.positions, mesh.indices)).toBeCloseTo(8, 5);
  });

  it('cuts fins and bow ties apart', () => {
    const positions = Float64Array.from([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 2, 1, 1, 2, 2, 1]);
    const { topology } = clean({ positions, indices: Int32Array.of(0, 1, 2, 1, 0, 3, 0, 1, 4, 1, 5, 6) });
    expect(piecesOf(topology).map((piece) => piece.length)).toEqual([3, 3, 3, 3]);
  });

  it('closes pinholes and drops crumbs, and nothing larger', () => {
    const { positions, indices } = polygonsOf(block);
    const crumb = range(3).map((k) => positions.length / 3 + k);
    const mesh = clean({
      positions: Float64Array.from([...positions, 5, 5, 5, 5.1, 5, 5, 5, 5.1, 5]),
      indices: Int32Array.from([...indices.slice(3), ...crumb]),
    });
    expect([withoutCrumbs(mesh, 0.1).count, withoutPinholes(mesh, 0.1).count]).toEqual([0, 0]);
    const mended = withoutPinholes(withoutCrumbs(mesh, 0.5).mesh, 0.5).mesh;
    expect(mended.topology.twin).not.toContain(-1);
    expect(volumeOf(mended.positions, mended.indices)).toBeCloseTo(8, 12);
  });
});

describe('sharp features', () => {
  const sharpEnds = (cage) => {
    const mesh = clean(polygonsOf(cage));
    const { edges } = findSharpFeatures(mesh, 35, 0.5);
    return [...mesh.topology.edgeVertices.filter((_, end) => edges[end >> 1])].map((v) => pointAt(mesh.positions, v));
  };

  it.each([0, 0.01])('are the edges of a block with noise of %d', (noise) => {
    const ends = sharpEnds(jittered(block, noise));
    expect(ends).toHaveLength(2 * 12 * 8);
    for (const end of ends) expect(end.filter((value) => Math.abs(value) > 0.95).length).toBeGreaterThan(1);
  });

  it('are not found in noise', () => expect(sharpEnds(jittered(subdivide(cube(), 4), 0.03))).toEqual([]));

  it('include the corners of a sheet', () => {
    const mesh = clean(polygonsOf(grid(6, 6, () => 0)));
    const { corners } = findSharpFeatures(mesh, 35, 2);
    expect(
      range(corners.length)
        .filter((vertex) => corners[vertex])
        .map((vertex) => pointAt(mesh.positions, vertex))
        .sort(),
    ).toEqual([
      [0, 0, 0],
      [0, 6, 0],
      [6, 0, 0],
      [6, 6, 0],
    ]);
  });
});

describe('simplifying', () => {
  const reduced = (cage, count) => {
    const source = clean(polygonsOf(cage));
    const mesh = new EditableMesh(source, findSharpFeatures(source, 35, 1));
    new Simplifier(mesh, 1).reduce(count, Infinity, UNWATCHED);
    return mesh;
  };

  it('takes a block back to its corners and edges', () => {
    const { cage } = reduced(block, 8).toCage();
    expectNear([...cage.positions.map(Math.abs)], Array(24).fill(1), 0.01);
    expect(featuresOf(cage).creases).toHaveLength(12);
  });

  it.each([
    ['a torus', subdivide(torus(6, 4), 2), 0],
    ['a sheet', subdivide(grid(3, 3), 2), 1],
    ['a block', block, 2],
  ])('keeps %s a manifold of its genus through collapses, flips, splits and pairing', (_, source, euler) => {
    for (const count of [1, 30]) {
      const mesh = reduced(source, count);
      regularize(mesh);
      for (let round = 0; round < 3; round++)
        splitNeediest(mesh, new Float64Array(mesh.vertices.length / 3).fill(1), 20, []);
      const { cage } = mesh.toCage();
      for (const result of [cage, pairTriangles(cage, (a, b) => 1000 * a + b, new Set()).cage]) {
        expect(checkCage(result)).toEqual([]);
        expect(eulerOf(topologyOf(result))).toBe(euler);
      }
    }
  });
});

it.each([
  ['catmull_clark', prism(5, { creases: [[0, 1, 1.5]] })],
  ['doo_sabin', grid(4, 4)],
  ['bilinear', prism(5)],
  ['loop', triangulate(torus(6, 5))],
  ['piecewise_loop', bipyramid(7, { creases: [[0, 1, Infinity]] })],
])('the sampled weights of a %s cage give its surface for other points too', (scheme, shape) => {
  const cage = { ...shape, scheme };
  const surface = new SampledSurface(cage, 2, UNWATCHED);
  const weights = surface.weights(UNWATCHED);
  const { positions } = jittered(cage, 0.3);
  surface.moveTo(positions);
  expectNear([...fromAxes((axis) => times(weights, axisOf(positions, axis)))], [...surface.positions], 1e-8);
});
