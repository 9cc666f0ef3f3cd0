import type { Cage, SchemeName } from './cage';
import { BIQUARTIC_TRAITS } from './schemes/biquartic';
import { BUTTERFLY_TRAITS, FOUR_POINT_TRAITS, MODIFIED_BUTTERFLY_TRAITS, TEN_POINT_TRAITS } from './schemes/butterfly';
import { BLENDED_TRAITS, CATMULL_CLARK_TRAITS, SABIN_TRAITS } from './schemes/catmull-clark';
import { LOOP_TRAITS, PIECEWISE_LOOP_TRAITS } from './schemes/loop';
import { S_PATCH_TRAITS } from './schemes/s-patch';
import { type SchemeTraits, USUAL_TRAITS } from './schemes/traits';

const SCHEME_TRAITS: Record<SchemeName, SchemeTraits> = {
  catmull_clark: CATMULL_CLARK_TRAITS,
  loop: LOOP_TRAITS,
  bilinear: { ...USUAL_TRAITS, description: 'The faces themselves, without smoothing.', interpolating: true },
  piecewise_loop: PIECEWISE_LOOP_TRAITS,
  doo_sabin: {
    ...USUAL_TRAITS,
    description: 'Biquadratic surfaces from any polygons. They touch the centre of each face, so they shrink less.',
    dual: true,
    semiSharp: false,
  },
  sabin: SABIN_TRAITS,
  blended: BLENDED_TRAITS,
  biquartic: BIQUARTIC_TRAITS,
  butterfly: BUTTERFLY_TRAITS,
  modified_butterfly: MODIFIED_BUTTERFLY_TRAITS,
  ten_point: TEN_POINT_TRAITS,
  four_point: FOUR_POINT_TRAITS,
  s_patch: S_PATCH_TRAITS,
};

export function traitsOf({ scheme }: Pick<Cage, 'scheme'>): SchemeTraits {
  return SCHEME_TRAITS[scheme];
}

export function needsTriangles(cage: Pick<Cage, 'scheme'>): boolean {
  return traitsOf(cage).sides === 3;
}

/** The number of edges at an inner vertex that is not extraordinary. */
export function regularValenceOf(cage: Pick<Cage, 'scheme'>): number {
  return needsTriangles(cage) ? 6 : 4;
}
