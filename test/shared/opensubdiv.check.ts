import { expect, it } from 'vitest';
import { faceCountOf, vertexCountOf, verticesOfFace } from '../../src/mesh/cage';
import { distance, pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { expectNear } from '../support/geometry';
import { forRandomCages } from '../support/random-cages';
import { range } from '../support/shapes';
import { loadCage, openSubdiv } from './reference';

const RUNS = Number(process.env.RUNS ?? 100);

/** The greatest distance from a point of `from` to the nearest of `to`. */
function farthest(from, to) {
  const along = ([x, y, z]) => 0.6 * x + 0.64 * y + 0.48 * z;
  const [queries, sorted] = [from, to].map((points) => points.toSorted((a, b) => along(a) - along(b)));
  let start = 0;
  return queries.reduce((most, point) => {
    while (start < sorted.length && along(sorted[start]) < along(point) - 1e-3) start++;
    let least = Infinity;
    for (let i = start; i < sorted.length && along(sorted[i]) < along(point) + 1e-3; i++)
      least = Math.min(least, distance(point, sorted[i]));
    return Math.max(most, least);
  }, 0);
}

function expectSamePoints(ours, theirs, tolerance) {
  expect(ours.length).toBe(theirs.length);
  expectNear([farthest(ours, theirs), farthest(theirs, ours)], [0, 0], tolerance);
}

it('refines the control mesh of Spot into Spot', () => {
  const [ours, theirs] = [subdivide(loadCage('scans/spot_control_mesh.obj'), 2), loadCage('scans/spot.obj')].map(
    (cage) => range(vertexCountOf(cage)).map((vertex) => pointAt(cage.positions, vertex)),
  );
  console.log(`Spot: the farthest vertex is off by ${farthest(ours, theirs).toExponential(2)}`);
  expectSamePoints(ours, theirs, 2e-5);
});

it('refines random cages as OpenSubdiv does', () => {
  forRandomCages(
    RUNS,
    (cage) => {
      const fine = subdivide(cage, 3);
      const holes = new Set(fine.holes);
      const shown = new Set(
        range(faceCountOf(fine)).flatMap((face) => (holes.has(face) ? [] : [...verticesOfFace(fine, face)])),
      );
      expectSamePoints(
        [...shown].map((vertex) => pointAt(fine.positions, vertex)),
        openSubdiv('refine', cage, 3),
        1e-6,
      );
    },
    { fins: true },
  );
});

it('has the limit surface of OpenSubdiv on random cages, at the same parameters', () => {
  forRandomCages(
    RUNS,
    (random) => {
      // OpenSubdiv's evaluator sees only a face's own surroundings, so under Chaikin's rule it departs from its refiner.
      const cage = { ...random, creaseMethod: 'uniform' };
      const surface = limitSurfaceOf(cage);
      const patches = new Set();
      for (const [x, y, z, nx, ny, nz, face, corner, u, v] of openSubdiv('limit', cage, 2)) {
        const patch = surface.patchOf(face, Math.max(0, corner));
        const { position, normal, singular } = surface.evaluate(patch, u, v);
        // It stops refining at level 10, which shows at darts and irregular creases.
        expectNear(position, [x, y, z], singular ? 1e-3 : 2e-6);
        if (!singular) expectNear(normal, [nx, ny, nz], 1e-3);
        patches.add(patch);
      }
      expect(patches.size).toBe(surface.patchCount);
    },
    { fins: true },
  );
});
