import type { Cage, SchemeName, Uvs } from '../mesh/cage';
import type { Task } from '../numerics/task';
import type { Vector } from '../numerics/vector';
import type { GridLayout } from '../surface/grid-layout';
import type { Sampler } from '../surface/sampler';
import type { Surface } from '../surface/surface';
import { BIQUARTIC_FAMILY } from './biquartic/family';
import { BLENDED_FAMILY } from './blended-family';
import { BUTTERFLY_FAMILY } from './butterfly/family';
import { COMBINED_FAMILY } from './combined/family';
import { changeByCutting, subdivideDual } from './dual/cut';
import { dualSampler } from './dual/sampler';
import { FOUR_POINT_FAMILY } from './four-point/family';
import type { LimitWeights } from './limit-weights';
import { LOFTED_FAMILY } from './lofted/family';
import { PRIMAL } from './primal-family';
import { S_PATCH_FAMILY } from './s-patch/family';
import { ShapeSurface } from './shape-surface';

/** The exact limit surface of a cage. */
export interface LimitSurface extends Surface {
  readonly cage: Cage;
  /** The patch of a face. A face that is not a quad has one at each corner, except under a scheme for triangles. */
  patchOf(face: number, corner?: number): number;
  /** What `evaluate` gives, as weights on the cage's vertices. It throws where exact curves have a part too. */
  weightsAt(patch: number, u: number, v: number): LimitWeights;
  limitOfVertex(vertex: number): Vector;
}

/** The way from a usable cage to all that its scheme makes of it. Schemes that differ only in weights share one. */
export interface Family {
  /** See `subdivide`. There is at least one step, and the number of faces has been checked. */
  subdivide(cage: Cage, levels: number, task: Task): Cage;
  /** One step by the rule that repeats for ever, if the first of `subdivide` is another. It is numbered alike. */
  steadyStep?(cage: Cage): Cage;
  /** Why the subdivided cage has another surface, as a sentence, if it has. */
  changeBySubdividing(cage: Cage): string | undefined;
  surface(cage: Cage): LimitSurface;
  /** See `uvSurfaceOf`. Without it, UVs follow the weights of the cage's levels. */
  uvSurface?(cage: Cage, uvs: Uvs): LimitSurface;
  /** Fills a uniform tessellation. `evaluatingSampler` serves where there is no faster way. */
  sampler(cage: Cage, layout: GridLayout, task: Task): Sampler;
}

const DUAL: Family = {
  subdivide: subdivideDual,
  changeBySubdividing: changeByCutting,
  surface: (cage) => new ShapeSurface(cage),
  sampler: dualSampler,
};

const FAMILIES: Record<SchemeName, Family> = {
  catmull_clark: PRIMAL,
  loop: PRIMAL,
  bilinear: PRIMAL,
  piecewise_loop: PRIMAL,
  doo_sabin: DUAL,
  sabin: PRIMAL,
  blended: BLENDED_FAMILY,
  biquartic: BIQUARTIC_FAMILY,
  butterfly: BUTTERFLY_FAMILY,
  modified_butterfly: BUTTERFLY_FAMILY,
  ten_point: BUTTERFLY_FAMILY,
  four_point: FOUR_POINT_FAMILY,
  s_patch: S_PATCH_FAMILY,
  lofted: LOFTED_FAMILY,
  combined: COMBINED_FAMILY,
};

export function familyOf({ scheme }: Pick<Cage, 'scheme'>): Family {
  return FAMILIES[scheme];
}
