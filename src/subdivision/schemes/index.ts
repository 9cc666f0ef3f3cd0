import type { SchemeName } from '../../mesh/cage';
import { CATMULL_CLARK } from './catmull-clark';
import { DOO_SABIN } from './doo-sabin';
import { LOOP } from './loop';
import { PIECEWISE_LOOP } from './piecewise-loop';
import type { Scheme } from './scheme';

export const SCHEMES: Record<SchemeName, Scheme> = {
  catmull_clark: CATMULL_CLARK,
  loop: LOOP,
  // The same split with everything sharp: midpoints and centroids.
  bilinear: { ...CATMULL_CLARK, linear: true },
  piecewise_loop: PIECEWISE_LOOP,
  doo_sabin: DOO_SABIN,
};
