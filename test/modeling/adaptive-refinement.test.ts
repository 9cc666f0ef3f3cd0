import { describe, expect, it } from 'vitest';
import { patchDepths } from '../../src/analysis/depth';
import { faceCountOf, vertexCountOf } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { topologyOf } from '../../src/mesh/topology';
import { refineAdaptively, refineByDepths } from '../../src/modeling/adaptive-refinement';
import { illegalEdge, vertexLabels } from '../../src/modeling/depth-labels';
import { UNWATCHED } from '../../src/numerics/task';
import { pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { farthestFrom, seededPoints } from '../support/mesh-distance';
import { forRandomCages } from '../support/random-cages';
import { cube, jittered, moved, randomNumbers, range, torus } from '../support/shapes';

function expectClosedQuads(cage, euler) {
  const { faceSize, edgeCount } = topologyOf(cage);
  expect([faceSize, featuresOf(cage).closed, vertexCountOf(cage) - edgeCount + faceCountOf(cage)]).toEqual([
    4,
    true,
    euler,
  ]);
}

describe('a torus with a spike, at 0.06', () => {
  const cage = moved(torus(32, 16), 0, [5, 0, 0]);

  it('has the reference labels', () => {
    const depths = patchDepths(cage, 0.06, UNWATCHED);
    expect([0, 2, 3].map((depth) => depths.filter((other) => other === depth).length)).toEqual([496, 4, 12]);
    const labels = vertexLabels(topologyOf(cage), depths);
    expect(
      range(512).filter((face) => illegalEdge(cage.faceVertices.subarray(4 * face, 4 * face + 4), labels)),
    ).toHaveLength(16);
    expect(refineByDepths(cage, depths, UNWATCHED).raised).toBe(8);
  });

  it('is met by few closed quads', () => {
    const fit = refineAdaptively(cage, 0.06);
    expect(faceCountOf(fit.cage)).toBe(1884);
    expectClosedQuads(fit.cage, 0);
    expect(fit.maxError).toBeLessThanOrEqual(0.06);
  });
});

it('is uniform subdivision when all labels are equal', () => {
  const cage = jittered(cube({ creases: [[0, 1, 1.5]] }), 0.2);
  const facesOf = (shape) =>
    range(faceCountOf(shape))
      .map((face) =>
        range(4)
          .map((k) => pointAt(shape.positions, shape.faceVertices[4 * face + k]).map((x) => x.toFixed(11)))
          .join(),
      )
      .sort();
  expect(facesOf(refineByDepths(cage, new Int32Array(6).fill(3), UNWATCHED).cage)).toEqual(facesOf(subdivide(cage, 3)));
});

it('stays closed under any labels', () => {
  const cage = subdivide(cube(), 3);
  for (const seed of range(30)) {
    const random = randomNumbers(seed);
    const depths = new Int32Array(384).map(() => (random() < 0.002 * (seed + 1) ? Math.ceil(3 * random()) : 0));
    expectClosedQuads(refineByDepths(cage, depths, UNWATCHED).cage, 2);
  }
});

it('meets the tolerance on open and creased cages', () => {
  forRandomCages(15, (random) => {
    const cage = { ...random, scheme: 'catmull_clark', boundary: 'edge_only' };
    const fit = refineAdaptively(cage, 0.05);
    expect(fit.shortfall).toBeUndefined();
    const mesh = createTessellator(fit.cage, { level: 2 }).tessellate(fit.cage.positions);
    expect(farthestFrom(mesh, seededPoints(limitSurfaceOf(cage), 300))).toBeLessThanOrEqual(0.05);
  });
});

it('refuses a tolerance that would take too many faces', () => {
  expect(() => refineAdaptively(cube(), 1e-9)).toThrow(/faces; the limit is/);
});
