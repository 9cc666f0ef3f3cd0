import { describe, expect, it } from 'vitest';
import { featuresOf } from '../../src/mesh/features';
import { parseScheme } from '../../src/mesh/scheme-options';
import { needsTriangles } from '../../src/mesh/scheme-traits';
import { triangulate } from '../../src/mesh/triangulate';
import { checkCage } from '../../src/mesh/validate';
import { diagonalOf, length, pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { changeBySubdividing, subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { expectNear } from '../support/geometry';
import { referenceCages } from './reference';

const SAMPLES = 12;
// The large cages and the poles take most of the time, and THOROUGH=1 adds them.
const CAGES = [...referenceCages()].filter(([, cage]) => process.env.THOROUGH || cage.faceVertices.length < 600);

describe.each(['piecewise_loop', 'doo_sabin', 'sabin', 'blended(delta: 0.5, delay: 0)', 'biquartic', 's_patch'])(
  "OpenSubdiv's cages under %s",
  (text) => {
    const choice = parseScheme(text);
    it.each(CAGES)('%s has unit normals, the points of exact evaluation, and a usable step', (_, polygons) => {
      const cage = { ...(needsTriangles(choice) ? triangulate(polygons) : polygons), ...choice };
      if (text === 'sabin' && checkCage(cage)[0]?.code === 'low-valence') {
        return expect(featuresOf(cage).valences).toContain(2);
      }
      const tessellator = createTessellator(cage, { level: 2 });
      const { positions, normals } = tessellator.tessellateExactly(cage.positions);
      const { patches, parameters } = tessellator.layout.locate();
      const lengths = Array.from(patches, (_, vertex) => length(pointAt(normals, vertex)));
      expectNear(
        lengths,
        lengths.map(() => 1),
        1e-12,
      );
      for (let vertex = 0; vertex < patches.length; vertex += Math.ceil(patches.length / SAMPLES)) {
        const point = limitSurfaceOf(cage).evaluate(
          patches[vertex],
          parameters[2 * vertex],
          parameters[2 * vertex + 1],
        );
        expectNear(pointAt(positions, vertex), point.position, 1e-12 * diagonalOf(cage.positions));
        expectNear(pointAt(normals, vertex), point.normal, 1e-6);
      }
      // A collapsed edge turns into an inner vertex of valence 2, which sabin refuses.
      const isExcused = ({ code }) => code === 'low-valence' && changeBySubdividing(cage);
      const errors = checkCage(subdivide(cage, 1)).filter(({ severity }) => severity === 'error');
      expect(errors.filter((error) => !isExcused(error))).toEqual([]);
    });
  },
);
