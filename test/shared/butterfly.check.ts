import { describe, it } from 'vitest';
import { triangulate } from '../../src/mesh/triangulate';
import { expectOneSurface, expectSameAfterStep, under } from '../support/interpolating';
import { loadCage, referenceCages } from './reference';

const SPOT = triangulate(loadCage('scans/spot_control_mesh.obj'));
const SMALL = [...referenceCages()].filter(
  ([, cage]) => cage.faceVertices.length < (process.env.THOROUGH ? 3000 : 200),
);
const SCHEMES = ['butterfly', 'modified_butterfly', 'ten_point'];

describe('the butterfly schemes', () => {
  it.each(SCHEMES)("%s gives Spot's cage one surface, and its UVs too", (scheme) => {
    expectOneSurface(under(scheme, SPOT), 2, 61);
    if (scheme === 'modified_butterfly') expectSameAfterStep(under(scheme, SPOT));
  });

  it.each(SMALL.map(([name, cage], k) => [name, SCHEMES[k % 3], cage]))(
    '%s has one surface under %s',
    (_, scheme, cage) => {
      expectOneSurface(under(scheme, triangulate(cage)), 1, 7);
    },
  );
});
