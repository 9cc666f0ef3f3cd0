import type { Points } from '../numerics/vector';

/** Points in no order and without faces, as a scanner gives them. */
export interface PointCloud {
  readonly kind: 'points';
  readonly positions: Points;
}
