import { changeByCutting, subdivideDual } from '../dual/cut';
import type { Family } from '../families';
import { ShapeSurface } from '../shape-surface';
import { quarticSampler } from './sampler';

export const BIQUARTIC_FAMILY: Family = {
  subdivide: subdivideDual,
  changeBySubdividing: changeByCutting,
  surface: (cage) => new ShapeSurface(cage),
  sampler: quarticSampler,
};
