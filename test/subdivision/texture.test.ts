import { expect, it } from 'vitest';
import { unwrap } from '../../src/modeling/unwrap';
import { pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { textureMesh, uvSurfaceOf } from '../../src/subdivision/texture';
import { tessellateToTolerance } from '../../src/surface/adaptive';
import { expectNear } from '../support/geometry';
import { forRandomCages, withRandomUvs } from '../support/random-cages';
import { cube, range } from '../support/shapes';

it('gives the x and y of the surface when those are the UVs, at any level or tolerance', () => {
  forRandomCages(30, (plain, seed) => {
    const uvs = { coordinates: plain.positions.filter((_, i) => i % 3 < 2), indices: plain.faceVertices };
    const cage = { ...plain, uvs, uvInterpolation: 'none' };
    const tessellator = createTessellator(cage, { level: seed % 3 });
    const uniform = { ...tessellator.tessellateExactly(cage.positions), layout: tessellator.layout };
    for (const { positions, indices, layout } of [
      uniform,
      tessellateToTolerance(limitSurfaceOf(cage), { tolerance: 0.1 }),
    ]) {
      const texture = textureMesh(cage, layout);
      expect(Array.from(texture.indices, (vertex) => texture.sources[vertex])).toEqual([...indices]);
      expect(texture.sources).toHaveLength(layout.vertexCount);
      expectNear(
        texture.uvs,
        [...texture.sources].flatMap((source) => pointAt(positions, source).slice(0, 2)),
        1e-12,
      );
    }
  });
});

it('has the same limit after subdivision, in every mode', () => {
  forRandomCages(60, (plain, seed) => {
    // Which side of a seam follows the other's semi-sharp edge is decided on the cage at hand, so those are left out.
    const creases = {
      ...plain.creases,
      sharpness: plain.creases.sharpness.map((value) => (value === Infinity ? value : 0)),
    };
    const cage = { ...withRandomUvs(plain, seed), creases, holes: new Int32Array(0), boundary: 'edge_only' };
    const [before, after] = [cage, subdivide(cage, 1)].map(uvSurfaceOf);
    const u = before.patch(0).corner === undefined ? 0.1 : 0.2;
    expectNear(after.evaluate(0, 0.2, 0.4).position, before.evaluate(0, u, 2 * u).position, 1e-12);
  });
});

it('splits vertices along seams only', () => {
  const { cage } = unwrap(cube());
  const { sources } = textureMesh(cage, createTessellator(cage, { level: 2 }).layout);
  expect([sources.length, [...new Set(sources)].sort((a, b) => a - b)]).toEqual([6 * 25, range(98)]);
});
