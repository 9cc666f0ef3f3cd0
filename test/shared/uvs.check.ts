import { expect, it } from 'vitest';
import { incidenceOf } from '../../src/mesh/incidence';
import { uvMeshOf } from '../../src/subdivision/face-varying';
import { baseLevelOf } from '../../src/subdivision/level';
import { subdivide } from '../../src/subdivision/subdivide';
import { UV_INTERPOLATIONS } from '../../src/mesh/cage';
import { expectNear } from '../support/geometry';
import { runOpenSubdiv } from '../support/opensubdiv/run';
import { forRandomCages, withRandomUvs } from '../support/random-cages';
import { range } from '../support/shapes';
import { loadCage, referenceCages } from './reference';

/** The two number their faces differently, so each face is reduced to one number and those are sorted. */
function expectSameUvs(cage) {
  const { uvs, faceOffsets } = subdivide(cage, 3);
  const theirs = runOpenSubdiv('uvs', cage, 3);
  const sides = faceOffsets[1];
  const digest = (uvAt) =>
    range(uvs.indices.length / sides)
      .map((face) =>
        range(sides)
          .map((k) => uvAt(sides * face + k))
          .reduce((sum, [u, v]) => sum + u + 1.37 * v, 0),
      )
      .sort((a, b) => a - b);
  expect(theirs).toHaveLength(uvs.indices.length);
  expectNear(
    digest((corner) => uvs.coordinates.subarray(2 * uvs.indices[corner], 2 * uvs.indices[corner] + 2)),
    digest((corner) => theirs[corner]),
    1e-5,
  );
}

it('subdivides the UVs of random cages as OpenSubdiv does', () => {
  forRandomCages(
    300,
    (plain, seed) => {
      const cage = { ...withRandomUvs(plain, seed), creaseMethod: 'uniform' };
      // Where faces that do not touch share a UV at a vertex, OpenSubdiv notices it or not by the order of the faces.
      const hasBowTie = incidenceOf(uvMeshOf(cage, cage.uvs, baseLevelOf(cage)).level.topology).nonManifold.includes(1);
      if (!hasBowTie || !['none', 'corners_only'].includes(cage.uvInterpolation)) expectSameUvs(cage);
    },
    { fins: true },
  );
});

it.each(UV_INTERPOLATIONS)(
  "subdivides the UVs of OpenSubdiv's own cages and of Spot in the mode %s",
  (uvInterpolation) => {
    const cages = [...referenceCages(/fvar/).values(), loadCage('scans/spot_control_mesh.obj')];
    expect(cages.length).toBeGreaterThan(5);
    for (const cage of cages) expectSameUvs({ ...cage, uvInterpolation });
  },
);
