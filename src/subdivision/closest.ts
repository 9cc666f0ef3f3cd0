import type { Cage } from '../mesh/cage';
import { ClosestOnSurface } from '../surface/closest-surface';
import type { SurfaceMesh } from '../surface/tessellation';
import { limitSurfaceOf } from './limit-surface';
import { createTessellator, defaultLevel } from './tessellator';

const TRIANGLE_BUDGET = 40_000;

/** A tessellation to measure with: every triangle lies in one patch. */
export function measuringMeshOf(cage: Cage, triangleBudget = TRIANGLE_BUDGET): SurfaceMesh<Float64Array> {
  const tessellator = createTessellator(cage, { level: Math.max(1, defaultLevel(cage, triangleBudget)) });
  const { positions, normals, indices } = tessellator.tessellateExactly(cage.positions);
  return { positions: positions.slice(), normals: normals.slice(), indices, layout: tessellator.layout };
}

/** Finds closest points on a cage's limit surface. */
export function closestOnCage(cage: Cage): ClosestOnSurface {
  return new ClosestOnSurface(limitSurfaceOf(cage), measuringMeshOf(cage));
}
