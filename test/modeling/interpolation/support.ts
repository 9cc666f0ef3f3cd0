import { needsTriangles } from '../../../src/mesh/scheme-traits';
import { pointAt } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { expectNear } from '../../support/geometry';

/** By exact evaluation of the patches of a refined cage, which shares no mask with the fit. */
export function expectThrough(fitted, cage, vertices = [...new Set(cage.faceVertices)], tolerance = 1e-10) {
  const surface = limitSurfaceOf({ ...fitted, holes: new Int32Array(0) });
  for (const vertex of vertices) {
    const patch = fitted.faceVertices.indexOf(vertex) / (needsTriangles(cage) ? 3 : 4);
    expectNear(surface.evaluate(patch, 1e-28, 1e-28).position, pointAt(cage.positions, vertex), tolerance);
  }
}
