import type { Family } from './families';
import { kernelSampler } from './kernel-sampler';
import { ShapeSurface } from './shape-surface';
import { changeBySplitting, subdividePrimal } from './subdivide-primal';

/** The schemes that `refine` serves. */
export const PRIMAL: Family = {
  subdivide: subdividePrimal,
  changeBySubdividing: changeBySplitting,
  surface: (cage) => new ShapeSurface(cage),
  sampler: kernelSampler,
};
