import type { SchemeName } from '../../mesh/cage';
import { CATMULL_CLARK } from './catmull-clark';
import { LOOP } from './loop';
import type { Scheme } from './scheme';

export const SCHEMES: Record<SchemeName, Scheme> = {
  catmull_clark: CATMULL_CLARK,
  loop: LOOP,
  // The same split with everything sharp: midpoints and centroids.
  bilinear: { ...CATMULL_CLARK, linear: true },
};
