import { areaVectorOf } from '../../../src/numerics/directions';
import { pointAt } from '../../../src/numerics/vector';
import { createTessellator } from '../../../src/subdivision/tessellator';
import { range } from '../../support/shapes';

export function limitMesh(cage, level) {
  const tessellator = createTessellator(cage, { level });
  const mesh = tessellator.tessellateExactly(cage.positions);
  const { weldedCount, splitSources } = tessellator.layout;
  const points = range(mesh.positions.length / 3).map((vertex) => pointAt(mesh.positions, vertex));
  const facings = () =>
    range(mesh.indices.length / 3).map((face) =>
      areaVectorOf([0, 1, 2].map((k) => points[mesh.indices[3 * face + k]])),
    );
  return { ...mesh, weldedCount, splitSources, points, facings };
}

export const largest = (items, measure) => items.reduce((most, item) => Math.max(most, Math.abs(measure(item))), 0);
