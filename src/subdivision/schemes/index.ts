import type { SchemeName } from '../../mesh/cage';
import type { SchemeChoice } from '../../mesh/scheme-options';
import { traitsOf } from '../../mesh/scheme-traits';
import { CATMULL_CLARK } from './catmull-clark';
import { DOO_SABIN } from './doo-sabin';
import { LOOP } from './loop';
import { PIECEWISE_LOOP } from './piecewise-loop';
import type { Scheme } from './scheme';

const SCHEMES: Partial<Record<SchemeName, Scheme>> = {
  catmull_clark: CATMULL_CLARK,
  loop: LOOP,
  // The same split with everything sharp: midpoints and centroids.
  bilinear: { ...CATMULL_CLARK, linear: true },
  piecewise_loop: PIECEWISE_LOOP,
  doo_sabin: DOO_SABIN,
};

/** The weights of a cage's levels. A family that has its own gets those of the scheme that splits faces as it does. */
export function schemeOf(choice: SchemeChoice): Scheme {
  const { sides, dual } = traitsOf(choice);
  return SCHEMES[choice.scheme] ?? (dual ? DOO_SABIN : sides === 3 ? LOOP : CATMULL_CLARK);
}
