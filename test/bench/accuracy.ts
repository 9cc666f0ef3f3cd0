import { interpolate } from '../../src/modeling/interpolation/interpolate';
import { diagonalOf } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { createTessellator, triangleCountAt } from '../../src/subdivision/tessellator';
import { tessellateToTolerance } from '../../src/surface/adaptive';
import { farthestFrom, seededPoints } from '../support/mesh-distance';
import { torus } from '../support/shapes';
import { table, timeMs } from './timing';

/** The search for a uniform level stops here, for the memory's sake. */
const MOST_TRIANGLES = 15_000_000;

export function measureTolerances(cases) {
  const row = table('Tessellation to a tolerance, with distances as fractions of the diagonal', [
    'Cage',
    'Tolerance',
    'Triangles',
    'Time (ms)',
    'Bound',
    'Farthest of 10,000 points',
    'Uniform level as close',
    'Its triangles',
  ]);
  for (const { name, cage } of cases) {
    const diagonal = diagonalOf(cage.positions);
    const points = seededPoints(limitSurfaceOf(cage), 10_000);
    let level = 0;
    for (const fraction of [1e-3, 1e-4]) {
      let mesh;
      const ms = timeMs(
        () => (mesh = tessellateToTolerance(limitSurfaceOf(structuredClone(cage)), { tolerance: fraction * diagonal })),
      );
      const farthest = farthestFrom(mesh, points);
      const misses = () =>
        farthestFrom(createTessellator(cage, { level }).tessellate(cage.positions), points) > farthest;
      while (triangleCountAt(cage, level) <= MOST_TRIANGLES && misses()) level++;
      const distances = [mesh.maxError, farthest].map((value) => (value / diagonal).toExponential(2));
      const uniform = triangleCountAt(cage, level) <= MOST_TRIANGLES ? level : `${level} or more`;
      row(
        name,
        fraction.toExponential(),
        mesh.indices.length / 3,
        ms,
        ...distances,
        uniform,
        triangleCountAt(cage, level),
      );
    }
  }
}

export function measureFitting(cases) {
  const row = table('Interpolating the vertices', [
    'Cage',
    'Method',
    'Unknown points',
    'Time (ms)',
    'Greatest error / diagonal',
  ]);
  const large = { name: 'torus, 11,520 vertices', cage: torus(120, 96), methods: ['doo_sabin'] };
  for (const { name, cage, methods = ['fair', 'similar', 'exact', 'doo_sabin'] } of [...cases, large]) {
    for (const method of methods) {
      let fit;
      const ms = timeMs(() => (fit = interpolate(structuredClone(cage), { method })));
      row(
        name,
        method,
        fit.cage.positions.length / 3,
        ms,
        (fit.maxError / diagonalOf(cage.positions)).toExponential(1),
      );
    }
  }
}
