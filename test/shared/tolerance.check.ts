import { describe, expect, it } from 'vitest';
import { featuresOf } from '../../src/mesh/features';
import { diagonalOf, distance, pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { tessellateToTolerance } from '../../src/surface/adaptive';
import { closureOf, expectNear } from '../support/geometry';
import { farthestFrom, seededPoints } from '../support/mesh-distance';
import { loadCage } from './reference';

describe.each(['opensubdiv/catmark_car.obj', 'opensubdiv/catmark_rook.obj', 'scans/spot_control_mesh.obj'])(
  '%s',
  (path) => {
    const cage = loadCage(path);
    const surface = limitSurfaceOf(cage);
    const { boundaryEdges, creases } = featuresOf(cage);

    // The finer tolerance is slow along semi-sharp creases. THOROUGH=1 adds it.
    it.each(creases.length === 0 || process.env.THOROUGH ? [1e-3, 1e-4] : [1e-3])(
      'is met to %d of its diagonal, without cracks and along its creases',
      (fraction) => {
        const tolerance = fraction * diagonalOf(cage.positions);
        const mesh = tessellateToTolerance(surface, { tolerance });
        const { layout, positions } = mesh;
        expect(Math.max(mesh.maxError, farthestFrom(mesh, seededPoints(surface, 10_000)))).toBeLessThanOrEqual(
          tolerance,
        );

        const key = (a, b) => Math.min(a, b) * layout.weldedCount + Math.max(a, b);
        const segmentsOf = (edge) =>
          Array.from(layout.verticesAlong(edge)).flatMap((vertex, k, all) => (k > 0 ? [key(all[k - 1], vertex)] : []));
        expect(
          closureOf(layout)
            .open.map(([a, b]) => key(a, b))
            .sort(),
        ).toEqual(boundaryEdges.flatMap(segmentsOf).sort());

        // These creases are semi-sharp: they stay sharp if triangles' edges run along them, from limit point to limit point.
        const welded = Array.from(
          layout.indices,
          (vertex) => layout.splitSources[vertex - layout.weldedCount] ?? vertex,
        );
        const edges = new Set(welded.map((vertex, i) => key(vertex, welded[i % 3 === 2 ? i - 2 : i + 1])));
        for (const { edge, from } of creases) {
          expect(segmentsOf(edge).every((segment) => edges.has(segment))).toBe(true);
          expectNear(
            distance(pointAt(positions, layout.verticesAlong(edge)[0]), surface.limitOfVertex(from)),
            0,
            1e-12,
          );
        }
      },
    );
  },
);
